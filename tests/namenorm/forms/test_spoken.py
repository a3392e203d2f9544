"""A name's written form is not its spoken form."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import namenorm

SAME = [
    ("GPT-4", "GPT four"),
    ("GPT-4", "G P T 4"),
    ("GPT-4", "GPT4"),
    ("GPT-3.5", "GPT three point five"),
    ("n8n", "n eight n"),
    ("3M", "three M"),
    ("7-Eleven", "Seven Eleven"),
    ("Boeing 747", "Boeing seven forty seven"),
    ("Blade Runner 2049", "Blade Runner twenty forty nine"),
    ("20th Century Fox", "Twentieth Century Fox"),
    ("AT&T", "AT and T"),
    ("S&P 500", "S and P five hundred"),
    ("R&D", "R and D"),
    ("Procter & Gamble", "Procter and Gamble"),
    ("AWS", "A W S"),
    ("AWS", "A.W.S"),
    ("St. Louis", "Saint Louis"),
    ("Ft. Worth", "Fort Worth"),
    ("Dr. Seuss", "Doctor Seuss"),
    ("Warner Bros", "Warner Brothers"),
    ("Henry VIII", "Henry the Eighth"),
    ("Henry VIII", "Henry the 8th"),
    ("World War II", "World War Two"),
    ("World War II", "World War 2"),
    ("C++", "C plus plus"),
    ("C#", "C sharp"),
    (".NET", "dot net"),
    ("Node.js", "Node dot js"),
    ("Lovelace, Ada", "Ada Lovelace"),
]


def texts(write, name, text, **options):
    return [hit.text for hit in namenorm.search(name, write("talk.txt", text), **options)]


@pytest.mark.parametrize(("name", "written"), [*SAME, *(pair[::-1] for pair in SAME)])
def test_each_form_finds_the_whole_of_the_other(write, name, written):
    assert texts(write, name, f"They talked about {written} for an hour.") == [written]


@pytest.mark.parametrize(("name", "said"), [pair for pair in SAME if pair[1].replace(" ", "").isalnum()])
def test_a_spoken_form_needs_no_capitals(write, name, said):
    assert texts(write, name, f"they talked about {said.lower()} for an hour") == [said.lower()]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("GPT-4", "They talked about GPT five for an hour."),
        ("GPT-4", "They talked about GPT four point five for an hour."),
        ("GPT four", "They talked about GPT 5 for an hour."),
        ("Henry VIII", "They talked about Henry the Seventh for an hour."),
        ("Henry the Eighth", "They talked about Henry VII for an hour."),
        ("Boeing 747", "They flew a Boeing seven thirty seven."),
        ("3M", "The rope is twenty three m long."),
        ("C++", "Take vitamin C every day."),
        ("C#", "Take vitamin C every day."),
        ("C#", "We write C plus plus and C++ here."),
        ("C++", "We write C sharp and C# here."),
        (".NET", "The ball hit the net again."),
        ("I.T.", "I think it was there."),
        ("SA", "well it's a long way"),
    ],
)
def test_another_number_or_symbol_is_another_name(write, name, text):
    assert texts(write, name, text) == []


def test_exact_means_the_same_words_and_the_symbols_at_their_ends(write):
    text = "We moved from C to C++, or C plus plus. AT&T, or AT and T, did too."
    assert texts(write, "C++", text, exact=True) == ["C++"]
    assert texts(write, "at t", text, exact=True) == ["AT&T"]


def test_a_spoken_form_may_be_misheard_too(write):
    assert texts(write, "Apollo 13", "They flew on Appolo thirteen that year.") == ["Appolo thirteen"]


def test_a_title_may_be_left_out(write):
    assert texts(write, "Dr. Jane Goodall", "We met Jane Goodall there.") == ["Jane Goodall"]


@pytest.mark.parametrize(
    ("name", "text", "found"),
    [
        ("Louis XIV", "Il a vécu dans le château de Louis quatorze pendant des années.", "Louis quatorze"),
        ("Canale 5", "Lo abbiamo visto ieri sera su Canale cinque con gli amici.", "Canale cinque"),
        ("H&M", "Wir haben das gestern bei H und M in der Stadt gekauft.", "H und M"),
        ("GPT-4", "Wir haben das gestern mit GPT four in der Schule gemacht.", "GPT four"),
    ],
)
def test_the_rules_are_those_of_the_transcript_and_of_english(write, name, text, found):
    assert texts(write, name, text) == [found]


@pytest.mark.parametrize(
    ("name", "written", "rule"),
    [
        ("GPT-4", "GPT four", "a number in another form"),
        ("AWS", "A W S", "letters spelt out"),
        ("AT&T", "AT and T", "a symbol"),
        ("St. Louis", "Saint Louis", "an abbreviation"),
        ("Lovelace, Ada", "Ada Lovelace", "the surname at the other end"),
    ],
)
def test_the_explanation_names_the_rule(write, name, written, rule):
    (hit,) = namenorm.search(name, write("talk.txt", f"We spoke of {written} today."), explain=True)
    assert hit.explanation.reason.startswith(rule)
    assert not hit.exact


UNITS = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen"
BELOW_TWENTY = [*UNITS.split(), "sixteen", "seventeen", "eighteen", "nineteen"]
TENS = ["", "", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"]


def in_words(number):
    if number < 20:
        return BELOW_TWENTY[number]
    size, word = (10, "") if number < 100 else (100, "hundred")
    opening = f"{BELOW_TWENTY[number // size]} {word}" if word else TENS[number // size]
    return f"{opening} {in_words(number % size)}" if number % size else opening


@pytest.fixture(scope="module")
def flights(tmp_path_factory):
    path = tmp_path_factory.mktemp("flights") / "talk.txt"
    path.write_text("\n".join(f"We took Flight {in_words(number)} home." for number in range(1, 300)))
    namenorm.index(path, path.parent / "index")
    return namenorm.Index(path.parent / "index")


@given(st.integers(1, 299))
def test_a_number_finds_its_own_words_among_all_the_others(flights, number):
    assert [hit.text for hit in flights.search(f"Flight {number}")] == [f"Flight {in_words(number)}"]
