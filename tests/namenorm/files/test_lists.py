"""Lists are read as people save them."""

import openpyxl
import pytest

import namenorm
from namenorm.files.glossaries import read_classes
from namenorm.files.lists import read_names, read_pairs, read_queries

LISTS = [
    (read_names, ["Name", "Count"], [["Muñoz", "1200"], ["King, Jr.", "2"]], {"Muñoz": 1200, "King, Jr.": 2}),
    (read_names, ["NAME"], [["Muñoz"], ["King, Jr."], ["Ng"]], {"Muñoz": 1, "King, Jr.": 1, "Ng": 1}),
    (
        read_queries,
        ["id", "name"],
        [["q1", "Muñoz"], ["q2", "King, Jr."]],
        [("q1", "Muñoz"), ("q2", "King, Jr.")],
    ),
    (
        read_pairs,
        ["Source", "Target"],
        [["Muñoz", "Munoz"], ["King, Jr.", "King"]],
        [("Muñoz", "Munoz"), ("King, Jr.", "King")],
    ),
    (
        read_classes,
        ["root", "variant 1"],
        [["Muñoz", "Munoz"], ["King, Jr.", "King", "Kin"]],
        [["Muñoz", "Munoz"], ["King, Jr.", "King", "Kin"]],
    ),
]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("delimiter", "\t;,")
@pytest.mark.parametrize("top", [0, 1, 2], ids=["bare", "header", "title"])
@pytest.mark.parametrize(("read", "header", "rows", "expected"), LISTS)
def test_saved_forms_give_the_same_list(write, read, header, rows, expected, top, delimiter, encoding):
    table = [*[["My list of things"], []] * (top > 1), *[header] * (top > 0), rows[0], ["", ""], *rows[1:]]
    lines = (
        delimiter.join(f'"{cell}"' if delimiter in cell else f" {cell} " for cell in row) for row in table
    )
    assert read(write("list.csv", "\r\n".join(lines).encode(encoding))) == expected


@pytest.mark.parametrize(("read", "header", "rows", "expected"), LISTS)
def test_workbooks(tmp_path, read, header, rows, expected):
    workbook = openpyxl.Workbook()
    for row in (header, *rows):
        workbook.active.append([int(cell) if cell.isdigit() else cell for cell in row])
    workbook.save(tmp_path / "list.xlsx")
    assert read(tmp_path / "list.xlsx") == expected


def test_a_header_puts_columns_in_order(write):
    assert read_queries(write("list.csv", "name,notes,id\nAda,first,7\n")) == [("7", "Ada")]
    assert read_names(write("list.csv", 'count,name\n"1,200",Ada\n')) == {"Ada": 1200}


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_names, "Ada\t3\nBo\tmany\n", "line 2.*not a name and a count"),
        (read_names, "Ada,Adah\nBo,Beau\n", "line 1.*not a name and a count"),
        (read_queries, "q1\tAda\nq1\tBo\n", "line 2.*used twice"),
        (read_queries, "q1\tAda\nq2\t?\n", "line 2.*no letters"),
        (read_pairs, "a\tb\nc\n", "line 2.*not a pair"),
        (read_pairs, "King, Jr.,King\n", "line 1.*not a pair"),
        (read_pairs, "\n\n", "no entries"),
    ],
)
def test_an_unclear_list_is_refused_with_its_cause(write, read, text, cause):
    with pytest.raises(namenorm.InputError, match=f"list.txt.*{cause}"):
        read(write("list.txt", text))


@pytest.mark.parametrize(
    "text",
    [
        "name,count\nAda,1200\nBo Ng,3\nTotal,1203\n",
        "Ada\t1.200E+03\nBo Ng\t3\n",
        "Ada;1,2E+03\nBo Ng;3\n",
        "<b>Ada</b>,1200\nBo&nbsp;Ng,3\n",
        "name,count\n,-\nAda,1200\nBo\tNg,3\n",
        "Details,Values\nname,count\nAda,1200\nBo Ng,3\n",
    ],
)
def test_what_spreadsheets_do_to_a_list_of_names(write, text):
    assert read_names(write("list.csv", text)) == {"Ada": 1200, "Bo Ng": 3}


def test_total_may_be_a_name(write):
    assert read_names(write("list.csv", "Shell,12\nTotal,7\n")) == {"Shell": 12, "Total": 7}


@pytest.mark.parametrize("count", ["n/a", "#DIV/0!", ""])
@pytest.mark.parametrize("header", ["", "name,count\n"])
def test_a_missing_count_is_reported(write, caplog, header, count):
    assert read_names(write("list.csv", f"{header}Ada,{count}\nBo,3\nCy,4\n")) == {"Ada": 1, "Bo": 3, "Cy": 4}
    assert f"line {1 + bool(header)}: it has no count" in caplog.text


def test_html_is_no_part_of_any_lists_names(write):
    path = write("list.csv", "<b>Ada</b>&nbsp;,<i>Aida</i>\n")
    assert read_pairs(path) == [("Ada", "Aida")]
    assert read_classes(path) == [["Ada", "Aida"]]


def test_remarks_beside_queries_are_left_out_with_a_warning(write, caplog):
    assert read_queries(write("queries.tsv", "q1\tAda\tchecked\nq2\tBo\n")) == [("q1", "Ada"), ("q2", "Bo")]
    assert "are left out" in caplog.text
