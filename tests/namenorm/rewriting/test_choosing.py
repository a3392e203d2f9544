"""What a list of names makes of a text."""

import pytest

import namenorm
from tests.conftest import run, srt


@pytest.mark.parametrize(
    ("names", "before", "after"),
    [
        ("Vercel", "we deploy on Verscell", "we deploy on Vercel"),
        ("Gaddafi", "They met Colonel Qaddafi's son.", "They met Colonel Gaddafi's son."),
        ("Gaddafi", "Then the Qaddafis left Tripoli.", "Then the Gaddafis left Tripoli."),
        ("Gaddafi", "THEY MET COLONEL QADDAFI THERE", "THEY MET COLONEL GADDAFI THERE"),
        ("gaddafi", "We met Qaddafi, yes, Gaddafi.", "We met Gaddafi, yes, Gaddafi."),
        ("Dan Harmon", "Here is Dan Harman now.", "Here is Dan Harmon now."),
        ("Mailchimp", "We send it with Mail Chimp, daily.", "We send it with Mailchimp, daily."),
        ("Saoirse Ronan\nRonan", "It stars Sersha Ronan now.", "It stars Saoirse Ronan now."),
        ("Lovelace, Ada", "We read Ada Lovelase today.", "We read Ada Lovelace today."),
        ("GPT-4\nAWS", "We run GPT four on A.W.S. today.", "We run GPT-4 on AWS today."),
        ("C#\nC++", "I write C plus plus, not C sharp or C.", "I write C++, not C# or C."),
        ("GitHub\nDvořák", "We put Dvorak on Github or github.", "We put Dvořák on GitHub or GitHub."),
        ("git hub -> GitHub\nGit", "push to git hub with Git", "push to GitHub with Git"),
        ("C sharp -> C#\nC plus plus -> C++", "in C plus plus", "in C++"),
        ("cloud -> Claude\nVercel", "Ask cloud about Verscell.", "Ask Claude about Vercel."),
        ("Oltman -> Sam Altman", "Sam Oltman, or Oltman.", "Sam Altman, or Sam Altman."),
        ("git hub -> GitHub", "we use git\nhub\ndaily", "we use GitHub\n\ndaily"),
        ("Ack me ink -> Acme Inc.", "We sued Ack me ink.", "We sued Acme Inc."),
        ("Зеленский", "Он говорил с Зеленскым о войне.", "Он говорил с Зеленским о войне."),
        ("깃헙 -> GitHub", "코드는 깃헙에서 받으세요", "코드는 GitHub에서 받으세요"),
    ],
)
def test_names_are_spelt_right(corrected, names, before, after):
    assert corrected(before, names) == after


@pytest.mark.parametrize(
    ("names", "text"),
    [
        ("OpenAI", "Ada: Is the shop open\nBo: AI says so\nAda: Fine\nBo: Yes"),
        ("git hub -> GitHub", srt("- I use git\n- Hub is nice", ">> git", ">> hub")),
        ("git hub -> GitHub", "start,end,text\n1,2,I use git\n300,301,hub is nice\n"),
        ("Libya\nSomalia\nKenyan", "The Libyan army met a Somali and two Libyans in Kenya."),
        ("Eric Jones", "I saw Eric Jones and Erica Jones today."),
        ("Tensorflows", "We train it with tensorflow."),
        ("Roberts", "It is Robert's book."),
        ("George W. Bush\nGPT-4", "We asked GPT-4o about George H. W. Bush."),
        ("cloud -> Claude", "See [it](cloud), cloud_id, .cloud and cloud:8080."),
        ("York", "it will never work"),
        ("Jon\nJohn", "I met Jon and John. Then John met Jon."),
        ("Jon Stewart\nJohn", "I met John Stewart."),
        ("Jon -> John\nJon", "I met Jon."),
        ("Apple\nWill\nIT", "It is an apple that I will eat, and it is Will's."),
        ("cloud -> Claude", "Write to me@cloud.com, @cloud or https://cloud.example/x about cloud.json."),
        ("Gaddafi", "See qaddafi@example.org and www.example.org/Qaddafi for more."),
        ("monster rat -> Montserrat", "I saw a monster. Rat poison is no use."),
        ("Dr. Jane Goodall", "We spoke to Jane Goodall."),
        ("Ada Lovelace", "It is filed under Lovelace, Ada."),
        ("Nicaragua\nNicaraguan", "All Nicaraguans must join."),
        ("Donald Tusk\nWarszawa", "Rozmawiał z Donaldem Tuskiem w Warszawie i nie było to łatwe."),
        ("Putin", "Вчера Путин говорил о войне."),
    ],
)
def test_right_text_is_left(corrected, names, text):
    assert corrected(text, names) == text


def test_the_best_of_competing_names_wins(write):
    talk, names = write("talk.txt", "We met Andrei Tarkofski there."), ["Tarnowski", "Tarkovsky"]
    assert all(namenorm.normalize(talk, names=[name], min_score=0.01) for name in names)
    (first,), (second,) = (namenorm.normalize(talk, names=order) for order in (names, names[::-1]))
    assert (first.after, first.score) == ("Tarkovsky", second.score)
    assert second.after == "Tarkovsky"


@pytest.mark.parametrize(
    ("names", "text"),
    [
        ("Nakamura", "Yesterday I spoke with Mr. Takemura about the lease, and he said that it was fine."),
        ("Kowalski", "I spoke with Dr. Kowalik."),
        ("Lindstrom", "I spoke with Mr. Lindstedt."),
        ("Ceftazidime", "The patient was given cefazolin."),
    ],
)
def test_a_rare_word_is_not_thereby_a_wrong_one(corrected, names, text):
    assert corrected(text, names) == text


def test_a_hit_below_the_least_score_is_doubtful(write):
    talk = write("talk.txt", "We deploy on Verscell.")
    (change,) = namenorm.normalize(talk, names=["Vercel"])
    assert change.score <= namenorm.search("Vercel", talk)[0].score
    for threshold, counts in ((change.score, (1, 0)), (change.score + 0.001, (0, 1))):
        changes = namenorm.normalize(talk, names=["Vercel"], min_score=threshold)
        assert (len(changes), len(changes.doubtful)) == counts


def test_decisions_overrule_the_score_and_the_glossary(corrected):
    text, names = "We met Qaddafi on the old rock near Verscell.", "Gaddafi\nMontserrat\nVerscell -> Vercel"
    for decision in (
        ["apart", "Gaddafi", "Qaddafi"],
        ["apart", "Vercel", "Verscell"],
        ["join", "Montserrat", "old rock"],
    ):
        assert run("decide", *decision).status == 0
    assert corrected(text, names, "--min-score", 1) == "We met Qaddafi on the Montserrat near Verscell."
    assert corrected(text, names, "--min-score", 0.1) == "We met Qaddafi on the Montserrat near Verscell."


def test_python_takes_a_mapping(write):
    talk = write("talk.txt", "Ask cloud about k8s on Verscell.")
    changes = namenorm.normalize(talk, names={"Claude": ["cloud"], "Kubernetes": ["k8s"], "Vercel": None})
    assert [change[2:] for change in changes] == [
        ("cloud", "Claude"),
        ("k8s", "Kubernetes"),
        ("Verscell", "Vercel"),
    ]


def test_a_spelling_cannot_be_wrong_for_two_names(write):
    arguments = write("talk.txt", "cloud"), "--names", write("names", "cloud -> Claude\ncloud -> Clyde")
    assert run("normalize", *arguments, "--dry-run").is_refusal("names", "'Claude' and 'Clyde'")


@pytest.mark.parametrize(
    "given", [{"names": [("Verscell", "Vercel")]}, {"names": {"Verscell": "Vercel"}}, {"classes": ["Vercel"]}]
)
def test_python_refuses_lists_of_no_clear_direction(write, given):
    with pytest.raises(namenorm.InputError, match="is no list of spellings"):
        namenorm.normalize(write("talk.txt", "on Verscell"), **given)
