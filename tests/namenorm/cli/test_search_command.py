import csv
import io
import subprocess
import sys

import pytest

from tests.conftest import run, srt


@pytest.fixture
def talk(write):
    return write(
        "talk.srt",
        srt("Good evening.", "ANNA: Colonel Gaddafi has spoken.", "Qaddafi denied it, and Qaddafi left."),
    )


def test_text_opens_with_the_spellings_and_their_counts(talk):
    status, out, _ = run("search", "Gaddafi", talk)
    lines = out.splitlines()
    assert status == 0
    assert lines[0] == "Gaddafi: 3 mentions in 1 recording; an exact search finds 1"
    assert [line.split()[:2] for line in lines[1:3]] == [["Gaddafi", "1×"], ["Qaddafi", "2×"]]
    assert "0:05  exact  ANNA: Good evening. Colonel «Gaddafi» has spoken." in out


def test_json_lines_have_the_documented_fields(talk):
    first, second, _ = run("search", "Gaddafi", talk, "--format", "jsonl").records
    expected = {"query": "Gaddafi", "file": str(talk), "recording": "talk", "passage": "talk.srt#1"}
    assert (
        first.items()
        >= {**expected, "text": "Gaddafi", "start": 5.0, "speaker": "ANNA", "score": 1.0}.items()
    )
    assert second.items() >= {**expected, "text": "Qaddafi", "start": 10.0}.items()
    assert 0.3 <= second["score"] < 1


def test_trec_gives_each_passage_once_under_its_own_id(write):
    records = write(
        "calls.jsonl", '{"id": "a 1", "text": "Gaddafi and Qaddafi"}\n{"id": "b", "text": "only Qaddafi"}\n'
    )
    queries = write("queries.tsv", "q1\tGaddafi\nq2\tSibelius\n")
    status, out, _ = run("search", "--queries", queries, records, "--format", "trec")
    assert status == 0
    assert [line.split()[:4] for line in out.splitlines()] == [
        ["q1", "Q0", "a%201", "1"],
        ["q1", "Q0", "b", "2"],
    ]


def test_exact_limit_and_min_score_narrow_the_hits(talk):
    for flags in (["--exact"], ["--limit", 1], ["--min-score", 1]):
        rows = list(
            csv.DictReader(io.StringIO(run("search", "Gaddafi", talk, "--format", "csv", *flags).out))
        )
        assert [row["text"] for row in rows] == ["Gaddafi"]


def test_explain_shows_the_letters_that_changed(talk):
    assert "g→q" in run("search", "Gaddafi", talk, "--explain").out
    why = run("search", "Gaddafi", talk, "--explain", "--format", "jsonl").records[1]["explanation"]
    assert why["alignment"] == [["g", "q"], ["addafi", "addafi"]]
    assert why["evidence"]["spelling and sound"] > 0


def test_no_hit_exits_1_and_offers_the_nearest_spellings(write):
    status, out, _ = run("search", "Gaddafi", write("talk.txt", "They saw Khadafy."), "--min-score", 0.999)
    assert status == 1
    assert "no mentions" in out
    assert "Khadafy" in out


def test_mistakes_get_one_line_and_status_2(talk, write, tmp_path):
    assert run("search", "", talk).is_refusal("empty")
    assert run("search", "?!", talk).is_refusal("no letters")
    assert run("search", "a" * 500, talk).is_refusal("at most 200")
    assert run("search", "Gaddafi", tmp_path / "absent").is_refusal("absent", "no such file")
    assert run("search", "Gaddafi", write("song.bin", bytes(range(256)))).is_refusal("song.bin", "not text")
    assert run("search", "Gaddafi", "--index", tmp_path).is_refusal(tmp_path, "not a namenorm index")
    assert run("search", "Gaddafi").is_refusal("--index")
    assert run("search", "Gaddafi", talk, "--format", "xml").is_refusal("--format")
    assert run("search", "Gaddafi", talk, "--model", talk).is_refusal("not a namenorm model")


def test_expand_generates_freely_or_from_an_index(demo_index):
    rows = run("expand", "Gaddafi", "-n", 8).rows
    probabilities = [float(probability) for _, probability in rows]
    assert len({variant for variant, _ in rows} - {"Gaddafi"}) == 8
    assert "Gadafi" in dict(rows)
    assert probabilities == sorted(probabilities, reverse=True)
    assert 0 < sum(probabilities) <= 1
    assert "Chikovsky" in dict(run("expand", "Tchaikovsky", "--index", demo_index).rows)


def test_help_loads_nothing_heavy():
    check = (
        "import sys, namenorm.cli; sys.exit(bool({'numpy', 'numba', 'whoosh', 'rich'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


def test_a_real_process_prints_no_warnings(demo_index):
    command = [sys.executable, "-m", "namenorm", "search", "Gaddafi", "--exact", "--index", demo_index]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    assert "«Gaddafi»" in done.stdout


def test_spellings_just_below_the_threshold_are_named(demo_index):
    hits = run("search", "Tchaikovsky", "--index", demo_index, "--format", "jsonl").records
    weakest = min(hits, key=lambda hit: hit["score"])["text"]
    scores = [hit["score"] for hit in hits if hit["text"] == weakest]
    out = run("search", "Tchaikovsky", "--index", demo_index, "--min-score", max(scores) + 0.001).out
    assert f"Below --min-score: {weakest} ({len(scores)}×" in out
    assert f"«{weakest}»" not in out


def test_results_go_to_a_file_but_never_over_a_transcript(write, tmp_path):
    talk = write("talks/talk.txt", "so Nehru said")
    assert run("search", "Nehru", talk.parent, "-o", tmp_path / "hits.txt").status == 0
    assert "«Nehru»" in (tmp_path / "hits.txt").read_text("utf-8")
    assert run("search", "Nehru", talk.parent, "-o", talk).is_refusal("one of the transcripts")
    assert talk.read_text() == "so Nehru said"


def test_common_slips_get_their_own_remedy(demo_index, write, tmp_path):
    talk = write("talk.srt", srt("so Nehru said"))
    table = write("table.txt", run("cluster", "--index", demo_index, "--format", "table").out)
    classes, pdf = write("classes.tsv", "Nehru\tNero\n"), write("talk.pdf", "%PDF-1.4 Nero")
    slips = {
        "in quotes": ["search", "Kwame", "Nkrumah", talk],
        "put --index before": ["search", "Nehru", demo_index],
        "put http://": ["index", talk, "--index", "localhost:9200/talks"],
        "one script to another": ["search", "Nehru", talk, "--model", "en-ru"],
        "only for reading": ["index", talk, "--index", tmp_path / "index", "--classes", table],
        "not a list": ["cluster", talk],
        "is a folder": ["cluster", tmp_path],
        "it is a PDF": ["normalize", pdf, "--classes", classes, "--dry-run"],
        "looks like a file": ["normalize", talk, "--classes", classes, "-o", tmp_path / "fixed.srt"],
    }
    assert [remedy for remedy, command in slips.items() if not run(*command).is_refusal(remedy)] == []


def test_a_long_result_is_grouped_by_spelling_and_closes_with_its_summary(write):
    talk = write(
        "talk.txt", "Then Colonel Qaddafi spoke. So Gaddafi left. They asked Gadhafi about it. " * 15
    )
    opening, *groups = run("search", "Gaddafi", talk).out.split("\n== ")
    spellings = [group.partition(":")[0] for group in groups]
    assert (spellings[0], set(spellings)) == ("Gaddafi", {"Gaddafi", "Qaddafi", "Gadhafi"})
    assert [group.count(f"«{text}»") for text, group in zip(spellings, groups, strict=True)] == [15] * 3
    assert opening.strip() in groups[-1]


def test_a_cut_off_is_always_stated(talk, write):
    assert "and 2 more mentions" in run("search", "Gaddafi", talk, "--limit", 1).out
    for form in ("jsonl", "csv", "trec"):
        assert "the best 1 of 3 hits" in run("search", "Gaddafi", talk, "--limit", 1, "--format", form).err
        assert run("search", "Gaddafi", talk, "--limit", 3, "--format", form).err == ""
    spellings = ["Qaddafi", "Gadhafi", "Kadafi", "Gadafi", "Gaddafy", "Khadafy", "Qadhafi"]
    many = [write(f"{text}.txt", f"So Gaddafi met Colonel {text} there.") for text in spellings]
    assert ", and 2 more" in run("search", "Gaddafi", *many, "--min-score", 1).out
    assert "only the best 2 passages" in run("search", "--topic", "Colonel", *many, "--limit", 2).err


def test_many_queries_in_workers_give_what_a_few_give(demo_index, write):
    names = ["Gaddafi", "Tchaikovsky", "Kwame Nkrumah"]
    barred = write("decisions.txt", "apart\tTchaikovsky\tChikovsky\n")
    options = ["--index", demo_index, "--decisions", barred, "--with", "Blair", "--within", "500"]
    for chosen in (options, options[:4]):
        few = run("search", "--queries", write("few.txt", "\n".join(names)), *chosen).out
        assert all(f"{name}: " in few for name in names) and "Chikovsky  " not in few
        queries = write("names.txt", "".join(f"{n}\t{name}\n" for n, name in enumerate(names * 34)))
        assert run("search", "--queries", queries, *chosen).out == "\n".join([few] * 34)
