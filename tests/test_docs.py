"""The manual is true: its examples print what it shows, its links work, its reference is current."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import namenorm
from docs import make_commands
from tests.conftest import ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("*/**/README.md"))]
PAGES = [page for page in PAGES if not page.relative_to(ROOT).parts[0].startswith(".")]
EXAMPLE = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
MEASUREMENTS = ROOT / "docs" / "measurements.md"
DECIMAL = re.compile(r"\d+\.\d+")


def examples(page):
    """Each command, with the output that the page shows for it."""
    for language, block in EXAMPLE.findall(page.read_text("utf-8")):
        if language == "python":
            yield [sys.executable, "-c", block], ""
        else:
            for command, _, shown in (part.partition("\n") for part in re.split(r"(?m)^\$ ", block)[1:]):
                yield ["bash", "-c", command], shown


def output_of(command, folder):
    for name in ("corpora", "queries"):
        if not (folder / name).exists():
            (folder / name).symlink_to(ROOT / name)
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    outcome = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert outcome.returncode == 0, f"{command[-1]}\n{outcome.stderr}"
    return outcome.stdout


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run_and_print_what_is_shown(page, tmp_path, request):
    """Three dots stand for the rest. Processors round differently, so decimals may be a little off."""
    for command, shown in examples(page):
        if re.search("second.opinion", command[-1]):
            request.getfixturevalue("language_model")
        lines, wanted = output_of(command, tmp_path).splitlines(), shown.removesuffix("...\n").splitlines()
        printed = "\n".join(lines if shown and not shown.endswith("...\n") else lines[: len(wanted)])
        assert DECIMAL.split(printed) == DECIMAL.split("\n".join(wanted)), command[-1]
        assert list(map(float, DECIMAL.findall(printed))) == pytest.approx(
            list(map(float, DECIMAL.findall(shown))), abs=0.011
        )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files_and_headings(page):
    for path, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((?!http)(\S+?)\)", page.read_text("utf-8"))
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_the_command_reference_is_the_help_text():
    assert make_commands.PAGE.read_text("utf-8") == make_commands.reference(), (
        "run python -m docs.make_commands"
    )


def test_every_public_name_exists_and_is_documented():
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    methods = [name for name in vars(namenorm.Index) if not name.startswith("_")]
    assert all(getattr(namenorm, name) for name in namenorm.__all__)
    assert [name for name in (*namenorm.__all__, *methods) if not re.search(rf"[`.]{name}[`(]", page)] == []


def tables(page):
    """Every row of the page's tables, by the names of its columns."""
    for table in re.findall(r"(?m)(?:^\|.*\n)+", page.read_text("utf-8").replace("*", "")):
        header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
        yield from (dict(zip(header, row, strict=True)) for row in rows)


def test_the_readmes_accuracy_is_that_of_the_measurements():
    measured = {
        (row["Task"], row["Method"]): row for row in tables(MEASUREMENTS) if {"Task", "Method"} < row.keys()
    }
    repeated = [row for row in tables(ROOT / "README.md") if "False alarms" in row]
    assert len(repeated) == 5
    for row in repeated:
        method, alarms = row.pop("Method"), row.pop("False alarms")
        assert row == {task: measured[task, method]["F1"].split()[0] for task in row}
        shares = sorted(
            {round(100 * float(measured[task, method]["False alarms"].split()[0])) for task in row}
        )
        assert alarms == (f"{shares[0]}–{shares[-1]}%" if len(shares) > 1 else f"{shares[0]}%")


def test_the_readmes_headline_is_that_of_the_whole_archives():
    measured = [row for row in tables(MEASUREMENTS) if row.pop("Archive", None) == "All"]
    repeated = [row for row in tables(ROOT / "README.md") if "Hits: F1" in row]
    assert len(repeated) == 2 and repeated == measured[::-1]


def test_the_readmes_speed_and_transliteration_are_those_of_the_measurements():
    readme, rows = " ".join((ROOT / "README.md").read_text("utf-8").split()), list(tables(MEASUREMENTS))
    tools = {row.pop("Tool"): list(row.values()) for row in rows if "Tool" in row}
    (indexing, searching, *_), (_, theirs, *_) = tools["namenorm"], tools["tantivy, fuzzy terms"]
    assert f"in {indexing} s, and a search from the shell took {searching} s;" in readme
    assert f"take {theirs} s." in readme
    ranks = {(row["Set"], row["System"]): float(row["MRR"]) for row in rows if {"Set", "System"} < row.keys()}
    assert all(rank <= ranks[name, "namenorm"] for (name, _), rank in ranks.items())
    assert f"on all {len({name.split('/')[0] for name, _ in ranks})} sets" in readme


def test_the_readmes_second_opinion_is_that_of_the_measurements():
    (mean,) = (row for row in tables(MEASUREMENTS) if row.get("Task") == "Mean" and "F1 with" in row)
    assert f"from {mean['F1 without']} to {mean['F1 with']}." in (ROOT / "README.md").read_text("utf-8")
