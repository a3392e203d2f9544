"""A table comes back as it was, with a column of roots."""

import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Font

import namenorm
from tests.conftest import run

ROWS = [
    ["id", "Guest", "fee"],
    ["007", "Muñoz, José", "1,5"],
    ["008", "José Muñoz", 'a "b";\nc'],
    ["009", "", "=1+1"],
    ["010", " <b>Dr. José&nbsp;Muñoz</b> ", ""],
    ["011", "Jane Doe", " 2 "],
]
ROOTS = ["root", "José Muñoz", "José Muñoz", "", "José Muñoz", "Jane Doe"]
EXPECTED = [[*row, root] for row, root in zip(ROWS, ROOTS, strict=True)]


def saved(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


def parsed(text, delimiter=","):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


def rows_of(path, *options):
    return run("cluster", path, "--column", "Guest", "--format", "rows", *options)


def workbook_of(rows, path):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.save(path)
    return workbook


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_tables_keep_their_cells_delimiter_and_encoding(write, tmp_path, delimiter, encoding):
    table = write("guests.csv", saved(ROWS, delimiter=delimiter).encode(encoding))
    assert parsed(rows_of(table).out, delimiter) == EXPECTED
    assert namenorm.cluster_table(table, "guest", output=tmp_path / "tidy.csv") == EXPECTED
    assert (tmp_path / "tidy.csv").read_bytes() == saved(EXPECTED, delimiter=delimiter).encode(encoding)


def test_titles_empty_rows_and_short_rows_stay(write):
    table = write("guests.csv", 'sep=;\nGuest\n\nid;Guest;root\n"1";Ann Zed;x\n;;\n\n2;Zed, Ann')
    assert rows_of(table).out == (
        'sep=;\nGuest\n\nid;Guest;root;root 2\n"1";Ann Zed;x;Ann Zed\n;;;\n\n2;Zed, Ann;;Ann Zed'
    )


@pytest.mark.parametrize("options", [["--column", "Guest"], []])
def test_the_commas_of_a_single_column_are_part_of_its_names(write, options):
    outcome = run(
        "cluster", write("guests.csv", "Guest\nZed, Ann\nDoe, Jo\nAnn Zed\n"), "--format", "rows", *options
    )
    assert parsed(outcome.out, ";") == [
        ["Guest", "root"],
        ["Zed, Ann", "Ann Zed"],
        ["Doe, Jo", "Doe, Jo"],
        ["Ann Zed"] * 2,
    ]


def test_a_title_may_hold_the_heading(write):
    table = write("guests.csv", "Guest,list\nDate,today\n\nid,Guest,fee\n1,Ann Zed,3\n2,#N/A,3\n")
    assert rows_of(table).out.endswith("id,Guest,fee,root\n1,Ann Zed,3,Ann Zed\n2,#N/A,3,\n")


@pytest.mark.parametrize("form", ["rows", "tsv"])
def test_text_is_not_saved_as_a_workbook(write, tmp_path, form):
    table = write("guests.csv", "Guest\nAnn\n")
    assert run("cluster", table, "--format", form, "-o", tmp_path / "tidy.xlsx").is_refusal(
        "this output is text"
    )


def test_a_row_with_too_many_cells_is_reported(write):
    outcome = rows_of(write("guests.csv", "id,Guest\n1,Ann Zed\n2,Zed, Ann\n3,Jo Doe\n"))
    assert "row 3: it has more cells than the header" in outcome.err


@given(st.lists(st.tuples(*[st.text('ab ,;"\n=é', max_size=5)] * 3), max_size=4), st.sampled_from(",;\t"))
def test_any_cells_come_back(tmp_path_factory, cells, delimiter):
    rows, table = [["id", "Guest", "fee"], *map(list, cells)], tmp_path_factory.mktemp("table") / "guests.csv"
    table.write_bytes(saved(rows, delimiter=delimiter).encode())
    assert [row[:-1] for row in parsed(rows_of(table).out, delimiter)] == rows


@pytest.mark.parametrize("name", ["=SUM(A1)", "+cmd|x!A0", "-2+3", "@Ann", "\t=1+1", "Ann;=1+1"])
def test_a_root_is_never_a_formula(write, tmp_path, name):
    out = rows_of(write("guests.csv", saved([["id", "Guest"], ["1", name]]))).out
    assert parsed(out)[1][1] == name
    assert parsed(out)[1][2] == ("'" if name[0] != "A" else "") + name.strip()
    assert out.rstrip().endswith('"') == (";" in name)
    workbook = workbook_of([["Guest"], [name]], tmp_path / "guests.xlsx")
    workbook.active["A2"].data_type = "s"
    workbook.save(tmp_path / "guests.xlsx")
    rows_of(tmp_path / "guests.xlsx", "-o", tmp_path / "tidy.xlsx")
    root = openpyxl.load_workbook(tmp_path / "tidy.xlsx").active["B2"]
    assert (root.data_type, root.value.lstrip("'")) == ("s", name.strip())


def test_a_workbook_keeps_its_sheets_styles_and_formulas(tmp_path):
    source, copy = tmp_path / "guests.xlsx", tmp_path / "tidy.xlsx"
    workbook = workbook_of([["About these guests"]], source)
    sheet = workbook.create_sheet("List")
    for row in (["Guests"], [], ["id", "Guest", "sum"], [7, "Zed, Ann", "=A4*2"], [], ["008", "Ann Zed"]):
        sheet.append(row)
    sheet["A4"].number_format, sheet.auto_filter.ref = "000", "A3:C6"
    sheet["A3"].font = sheet["D4"].font = sheet["F6"].font = Font(bold=True)
    workbook.save(source)
    assert rows_of(source, "-o", copy).status == 0
    for is_streamed in (True, False):
        tidy = openpyxl.load_workbook(copy, read_only=is_streamed)["List"]
        assert [row[:4] for row in tidy.iter_rows(min_row=3, values_only=True) if any(row)] == [
            ("id", "Guest", "sum", "root"),
            (7, "Zed, Ann", "=A4*2", "Ann Zed"),
            ("008", "Ann Zed", None, "Ann Zed"),
        ]
    assert tidy.auto_filter.ref == "A3:D6"
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(copy) as new:
        assert [name for name in old.namelist() if old.read(name) != new.read(name)] == [
            "xl/worksheets/sheet2.xml"
        ]


def test_a_workbook_is_printed_as_it_is_shown(tmp_path):
    cells = [7, "007", 1.5, 0.25, datetime.date(2024, 2, 1), True, "-", "=1+1", "Ann Zed"]
    workbook = workbook_of([[*"abcdefgh", "Guest"], cells], path := tmp_path / "guests.xlsx")
    sheet = workbook.active
    sheet["A2"].number_format, sheet["D2"].number_format, sheet["H2"].data_type = "000", "0.0%", "s"
    workbook.save(path)
    assert rows_of(path).out.splitlines()[1] == "007,007,1.5,25.0%,2024-02-01,TRUE,-,'=1+1,Ann Zed,Ann Zed"


def test_a_formula_with_no_saved_value_is_reported(tmp_path):
    workbook_of([["first", "Guest"], ["Ann", '=A2&" Zed"']], tmp_path / "guests.xlsx")
    assert "no saved value" in rows_of(tmp_path / "guests.xlsx").err


def test_each_row_counts_in_the_other_formats(write):
    table = write("guests.csv", "id,Guest\n1,Ann Zed\n2,A. Zed\n3,A. Zed\n")
    assert run("cluster", table, "--column", "Guest").rows == [["A. Zed", "Ann Zed"]]


@pytest.mark.parametrize(
    ("content", "options", "complaint"),
    [
        (
            "Our list\n\nid;Host;fee\n1;Ann;2\n",
            ["--column", "Guest"],
            "no column 'Guest'; give --column one of 'id', 'Host', 'fee'",
        ),
        ("id,Host\n1,Ann\n", [], "give --column one of 'id', 'Host'"),
        ("id,Host,Role\n1,Ann,Host\n2,Jo,Guest\n", ["--column", "Guest"], "one of 'id', 'Host', 'Role'"),
        ("Guest,Guest\nAnn,Jo\n", ["--column", "Guest"], "2 columns are headed"),
        ("\n", ["--column", "Guest"], "it is empty"),
        (f"Guest\n{'a ' * 200}\n", [], "row 2"),
        (b"\xd0\xcf\x11\xe0" + bytes(range(32)) * 9, ["--column", "Guest"], "save it as .xlsx"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused(write, content, options, complaint):
    table = write("guests.csv", content)
    assert run("cluster", table, "--format", "rows", *options).is_refusal(table, complaint)


def test_the_table_itself_is_never_written(write):
    table = write("guests.csv", "Guest\nAnn\n")
    assert rows_of(table, "-o", table).is_refusal("also an input")
    with pytest.raises(namenorm.InputError, match="also an input"):
        namenorm.cluster_table(table, output=table)
    assert table.read_text() == "Guest\nAnn\n"
