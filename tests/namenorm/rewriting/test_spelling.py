"""What is written for a name: its endings, capitals and marks, which a second pass leaves alone."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import namenorm
from tests.conftest import DEMO, srt


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("Kubernetes", "Kubernetess", "Kubernetes"),
        ("Postgres", "Postgress", "Postgres"),
        ("Alban", "Albens", "Albans"),
        ("Alban", "Albans", "Albans"),
        ("Gorbach", "Gorbaches", "Gorbaches"),
        ("Mailchimp", "Mail Chimps", "Mailchimps"),
        ("Mettius", "Medius' army", "Mettius' army"),
        ("Mettius", "Mettia's army", "Mettius' army"),
        ("Agrigentum", "Aggregantum's army", "Agrigentum's army"),
        ("Agrigentum", "Aggregantus' army", "Agrigentum's army"),
        ("Agrigentum", "'Aggregantus' today", "'Agrigentum' today"),
        ("Kubernetes", "Kubernetti's for that", "Kubernetes for that"),
        ("McDonald's", "MacDonald's food", "McDonald's food"),
    ],
)
def test_an_ending_is_neither_invented_nor_lost(corrected, name, before, after):
    assert f" {after} " in corrected(f"Yesterday {before} happened.", name, "--min-score", 0.05)


@pytest.mark.parametrize(
    ("names", "text"),
    [
        ("Best Buy\nWhite House", "It was the best buy, a white house."),
        ("WoW\nMoM", "Oh wow, my mom."),
        ("SAM\nRam\nWho", "We told Sam that the WHO needs RAM."),
        ("VCS\nVMs", "The VCs never ran VMS."),
        ("I.D.\nI.M.", "Then I'd say that I'm done."),
        ("Kuehne Nagel\nProcter Gamble", "We met Kuehne + Nagel and Procter & Gamble."),
        ("Munoz\nBeyonce", "We met Muñoz and Beyoncé."),
    ],
)
def test_right_words_are_not_restyled(corrected, names, text):
    assert corrected(text, names, "--min-score", 1) == text


@pytest.mark.parametrize(
    ("names", "before", "after"),
    [
        ("NASA\nEBIT", "We told Nasa about ebit.", "We told NASA about EBIT."),
        ("Michael Kennedy", "this is michael kennedy", "this is Michael Kennedy"),
        ("New York\nDentsply Sirona", "in New york, dentsply sirona", "in New York, Dentsply Sirona"),
        ("YouTube\nKPIs", "the kpis of youtube", "the KPIs of YouTube"),
        ("O'Keeffe", "by O Keeffe", "by O'Keeffe"),
    ],
)
def test_a_names_own_words_are_restyled(corrected, names, before, after):
    assert corrected(before, names, "--min-score", 1) == after


@pytest.mark.parametrize(
    ("rules", "before", "after"),
    [
        ("get -> Git\ngit hub -> GitHub", "on get hub now", "on GitHub now"),
        ("Stuart -> Stewart\nJon Stewart", "met jon Stuart", "met Jon Stewart"),
        ("knew -> New\nYorke -> York\nNew York City -> NYC", "in knew Yorke city", "in NYC"),
        ("Nikkee -> Nike", "we wore NIKKEE shoes", "we wore Nike shoes"),
    ],
)
def test_what_a_correction_completes_is_corrected_too(replaced, rules, before, after):
    assert replaced(before, rules) == after
    assert replaced(after, rules) == after


RULES = [
    "get -> Git",
    "git hub -> GitHub",
    "Oltman -> Sam Altman",
    "Sam Altman junior -> Sam Altman Jr.",
    "Kinte -> Kunta",
    "Kunte -> Kunta",
    "Kunta Kinte -> Kunta Kinté",
    "Nikkee -> Nike",
    "see -> C",
    "C sharp -> C#",
    "a w s -> AWS",
    "Yorke -> New York",
    "ink -> Acme Inc.",
    "polar -> Polars",
    "hub cap -> hubcap",
]
PHRASES = sorted({*" ".join(RULES).replace("->", "").split(), *(rule.split(" ->")[0] for rule in RULES)})
SPOKEN = st.builds(
    lambda phrase, case, gap: case(phrase) + gap,
    st.sampled_from(PHRASES),
    st.sampled_from([str, str, str.lower, str.upper, str.title]),
    st.sampled_from([" ", " ", " ", " ", ". ", ", ", "-", "'s ", "\n"]),
)


@settings(max_examples=300)
@given(st.sets(st.sampled_from(RULES), min_size=6), st.lists(SPOKEN, min_size=1, max_size=12), st.booleans())
def test_a_second_pass_changes_nothing(tmp_path_factory, rules, spoken, is_timed):
    folder, text = tmp_path_factory.mktemp("twice"), "".join(spoken)
    (glossary := folder / "glossary").write_text("\n".join(sorted(rules)), "utf-8")
    (folder / "talk").write_text(srt(*text.splitlines()) if is_timed else text, "utf-8")
    namenorm.normalize(folder / "talk", glossary, folder / "once")
    assert namenorm.normalize(folder / "once" / "talk", glossary) == []


def test_a_second_pass_leaves_what_search_corrected(tmp_path):
    names = ["Tchaikovsky", "Gaddafi", "Kwame Nkrumah", "Nkrumah"]
    assert namenorm.normalize(DEMO, names=names, folder=tmp_path / "once")
    assert namenorm.normalize(tmp_path / "once", names=names, min_score=1) == []
