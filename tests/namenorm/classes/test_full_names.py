"""Names of people, companies and products, compared part by part."""

import json
import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import namenorm
from namenorm.evaluation.paice import paice
from tests.conftest import ROOT, run

TOGETHER = [
    "Doe, John | John Doe | Dr. John Doe | JOHN DOE",
    "J. Sibelius | Jean Sibelius",
    "Joe Biden | Joseph Biden",
    "Bill Gates | William Gates",
    "Acme | Acme Inc. | ACME, Inc",
    "Anton Chekhov | Anton Tschechow",
    "Tolkien, J. R. R. | JRR Tolkien | John Ronald Reuel Tolkien | Tolkien JRR",
    "King, Martin Luther, Jr. | Martin Luther King Jr | Rev. Dr. Martin Luther King, Junior",
    "Smith, John, III | John Smith III | John Smith 3rd",
    "Woolf, Virginia, 1882-1941 | Virginia Woolf",
    'Edwin "Buzz" Aldrin | Edwin Aldrin',
    "Jean-Paul Sartre | J.-P. Sartre | Jean Paul Sartre",
    "Kim Jong-un | Kim Jong Un | Kim Jongun",
    "Muammar al-Gaddafi | Muammar Qaddafi | Gaddafi, Muammar",
    "Georgia O'Keeffe | Georgia OKeefe",
    "Kuzma Petrov-Vodkin | Kusma Sergejewitsch Petrow-Wodkin",
    "Mohammed Salah | Muhammad Salah",
    "Michael Jordan | Micheal Jordan",
    "Microsoft Corp. | Microsft Corporation | microsoft",
    "Procter & Gamble Co. | Procter and Gamble | The Procter & Gamble Company",
    "Nestlé S.A. | Nestle SA",
    "ООО Газпром | Газпром",
    "Michigan, University of | Univ. of Michigan",
    "A.W.S. | AWS",
    "Target Corporation | Target Corp. | Target Inc | Target",
    "Fauci AS | Anthony S. Fauci",
    "FEYNMAN RP | RICHARD P. FEYNMAN",
    "Park Ji-sung | Ji-sung Park",
    "Hope Davis | Hope A. Davis",
    "Doyle, Arthur Conan, Sir | Arthur Conan Doyle",
    "Siemens | Siemens AG | Siemens Aktiengesellschaft",
    "Boeing 737 | Boing 737",
]
APART = [
    "John Doe | Jane Doe | John Roe",
    "Mario Rossi | Maria Rossi",
    "Boeing 737 | Boeing 747",
    "GPT-4 | GPT-5 | GPT-4o | GPT",
    "Henry VII | Henry VIII",
    "Anton Chekhov | Mikhail Chekhov",
    "Daniel Smith | Danielle Smith",
    "Louis Martin | Louise Martin",
    "Sasha Ivanov | Sasha Ivanova",
    "Tim Cook | Tom Cook",
    "Ann Johnson | Ann Johnston",
    "George W. Bush | George H. W. Bush",
    "Sergei Ivanovich Makarov | Sergei Nikolayevich Makarov",
    "John Smith II | John Smith III",
    "John Doe | John and Jane Doe | Doe",
    "Henry James | J. Henry",
    "General Electric | General Motors | Electric",
    "Bank of America | Bank of Armenia",
    "American Airlines | American Eagle Airlines",
    "Jennifer Teo | Jennifer | Jennifer Sá",
    "Fast Company | Fast",
    "Vitamin C | Vitamin D",
    "Rajesh Kumar | Rakesh Kumar | Ramesh Kumar",
    "Michele Rossi | Michela Rossi",
    "Nguyen Van Minh | Nguyen Thi Minh",
    "Mohammed bin Salman | Salman bin Mohammed",
    "University of Washington | Washington University",
    "Smith AB | Smith AG",
    "UBS | UPS | Acme",
    "Sony WF-1000XM4 | Sony WH-1000XM4",
    "C | C++ | C#",
    "王伟 | 王薇",
    "김민수 | 김민서",
]
AMBIGUOUS = [
    ("J. Doe", "John Doe", "Jane Doe"),
    ("T. Woods", "Tiger Woods", "Tom Woods"),
    ("Chris Evans", "Christopher Evans", "Christine Evans"),
    ("John Doe", "John A. Doe", "John B. Doe"),
    ("John Doe", "J. A. Doe", "J. B. Doe"),
    ("Henry Ford", "Henry Ford Jr.", "Henry Ford Sr."),
    ("Mercury", "Mercury (planet)", "Mercury (element)"),
]


def documented(column):
    rows = re.findall(
        r"(?m)^\| [^|]+ \| (`.*`) \| (`.*`) \|$", (ROOT / "docs" / "full-names.md").read_text("utf-8")
    )
    return [" | ".join(re.findall("`(.*?)`", case)) for row in rows for case in row[column].split("; ")]


def partition(names, **settings):
    return {frozenset(found) for found in namenorm.cluster(names, **settings)}


@pytest.mark.parametrize("case", sorted({*TOGETHER, *documented(0)}))
def test_names_that_belong_together(case):
    assert partition(case.split(" | ")) == {frozenset(case.split(" | "))}


@pytest.mark.parametrize("case", sorted({*APART, *documented(1)}))
def test_names_that_stay_apart(case):
    assert partition(case.split(" | ")) == {frozenset([name]) for name in case.split(" | ")}


@pytest.mark.parametrize(("short", "one", "other"), AMBIGUOUS)
def test_an_ambiguous_short_form_chains_nothing_and_is_flagged(short, one, other):
    assert partition([short, one]) == {frozenset([short, one])}
    for linkage in ("average", "single"):
        classes = namenorm.cluster([short, one, other], linkage=linkage)
        assert {found.root: set(found.could_be) for found in classes} == {
            short: {one, other},
            one: set(),
            other: set(),
        }


def test_no_class_holds_two_people_however_they_are_shortened():
    chance = random.Random(0)
    people = [(given, middle) for given in ("John", "Jane", "Paul") for middle in ("Adam", "Alice", "Bruce")]
    shapes = [
        "{0} {1} Doe",
        "{0} {1[0]}. Doe",
        "{0[0]}. {1} Doe",
        "{0[0]}. {1[0]}. Doe",
        "{0} Doe",
        "{0[0]}. Doe",
    ]
    forms = [{shape.format(*person) for shape in shapes} for person in people]
    for _ in range(60):
        for found in namenorm.cluster(chance.sample(sorted(set().union(*forms)), chance.randint(2, 9))):
            assert any(own.issuperset(found) for own in forms), found.spellings


def test_the_command_flags_an_ambiguous_name_until_it_is_decided(write):
    names = write("names.txt", "J. Doe\nJohn Doe\nJohn Doe\nJane Doe\n")
    assert "“J. Doe” is ambiguous" in run("cluster", names).err
    assert "ambiguous: “John Doe” or “Jane Doe”" in run("cluster", names, "--format", "table").out
    classes = json.loads(run("cluster", names, "--format", "json").out)["classes"]
    assert [found.get("could_be") for found in classes] == [None, ["John Doe", "Jane Doe"], None]
    decided = run("cluster", names, "--decisions", write("decisions.txt", "join\tJ. Doe\tJane Doe\n"))
    assert (sorted(decided.rows), decided.err) == ([["Jane Doe", "J. Doe"], ["John Doe"]], "")


def test_the_order_of_the_list_makes_no_difference():
    names, chance = (
        sorted({name for case in TOGETHER + APART for name in case.split(" | ")}),
        random.Random(0),
    )
    first = namenorm.cluster(names)
    assert all(namenorm.cluster(chance.sample(names, len(names))) == first for _ in range(3))


def test_of_equally_common_spellings_the_plainest_is_the_root():
    names = ["A. Zed", "Dr. Ann Zed", "ANN ZED", "Zed, Ann", "Ann Zed"]
    assert [found.root for found in namenorm.cluster(names)] == ["Ann Zed"]
    assert [found.root for found in namenorm.cluster([*names, "Zed, Ann", "Zed, Ann"])] == ["Zed, Ann"]


def test_a_written_out_name_is_the_root():
    names = ["Dick Feynman", "Richard Feynman", "Gen. Motors", "General Motors"]
    assert [found.root for found in namenorm.cluster(names)] == ["General Motors", "Richard Feynman"]


@pytest.mark.parametrize("names", ["John Doe", ["John Doe", None], ["John Doe", float("nan")]])
def test_what_is_no_list_of_names_is_refused(names):
    with pytest.raises(namenorm.InputError):
        namenorm.cluster(names)


PIECES = [
    "Dr",
    "J",
    "Jr",
    "Inc",
    "the",
    "van",
    "and",
    "II",
    "V",
    "4",
    "٣",
    "Ann",
    "JA",
    "ß",
    "王",
    "Ч",
    "’",
    "n't",
]


@given(st.lists(st.lists(st.sampled_from([*PIECES, *'    ,.-()"&+']), max_size=9).map("".join), max_size=6))
def test_every_name_is_in_one_class_whatever_it_holds(names):
    assert sorted(name for found in namenorm.cluster(names) for name in found) == sorted(set(names))


def test_thousands_of_names_with_the_same_ends_are_not_all_compared():
    chance = random.Random(0)
    middles = ["".join(chance.choices("abdefgiklmoprstuz", k=9)).title() for _ in range(4000)]
    classes = namenorm.cluster(["Ann Zed", *(f"Ann {middle} Zed" for middle in middles)])
    (short,) = (found for found in classes if "Ann Zed" in found.spellings)
    assert short.spellings == ["Ann Zed"]
    assert 1 < len(short.could_be) < 100


@pytest.mark.parametrize(
    ("first", "second", "together", "reason"),
    [
        ("Doe, John", "Dr. John Doe", True, "is read as “John Doe”"),
        ("Acme", "Acme Inc.", True, "legal form “Inc”"),
        ("Bill Gates", "William Gates", True, "a nickname of William"),
        ("Anton Chekhov", "Anton Tschechow", True, "“chekhov” and “tschechow”"),
        ("Abe Shinzo", "Shinzo Abe", True, "surname first"),
        ("Gaddafi", "Qaddafi", True, "the threshold is"),
        ("Mario Rossi", "Maria Rossi", False, "a woman's"),
        ("GPT-4", "GPT-5", False, "numbers differ"),
        ("J. Doe", "John Doe", False, "is ambiguous"),
        ("Iran", "Iraq", False, "well attested"),
        ("John Doe", "Anton Chekhov", False, "no link between them was proposed"),
        ("C++", "C#", False, "symbols differ"),
        ("1984", "George Orwell", False, "numbers differ"),
    ],
)
def test_why_two_names_are_joined_or_kept_apart(write, first, second, together, reason):
    comparison = namenorm.compare(first, second, ["Jane Doe"])
    assert comparison.together is together
    assert reason in " ".join(comparison.reasons)
    verdict, *reasons = run(
        "cluster", write("names.txt", "Jane Doe\n"), "--why", first, second
    ).out.splitlines()
    assert verdict.endswith("joined." if together else "kept apart.")
    assert [line.strip() for line in reasons] == list(comparison.reasons)


def test_a_decision_is_given_as_the_reason(write):
    decisions = write("decisions.txt", "apart\tBill Gates\tWilliam Gates\n")
    comparison = namenorm.compare("Bill Gates", "William Gates", decisions=decisions)
    assert (comparison.together, comparison.reasons) == (False, ("You decided so.",))


def test_peoples_names_as_four_wikipedias_spell_them(data):
    people = [line.split("\t") for line in (data / "classes/people/dev.tsv").read_text("utf-8").splitlines()]
    assert paice(people, namenorm.cluster(name for own in people for name in own))["f1"] > 0.97
