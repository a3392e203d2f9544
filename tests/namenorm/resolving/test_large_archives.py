"""A recogniser repeats its mistakes. Each case is tried alone, and beside real news and earnings calls."""

import json
import random
import shutil

import pytest

import namenorm

PEOPLE = [
    "Later that week {} spoke to reporters about the plan.",
    "We asked {} what had changed since the spring.",
    "The interview with {} will be broadcast tonight.",
    "I think {} was right about that.",
    "There was no comment from {} on Tuesday.",
    "Critics say that {} has waited too long.",
    "It is not the first time {} has been in the news.",
]
THINGS = [
    "This episode is brought to you by {} once again.",
    "We moved the newsletter to {} last year.",
    "I have been using {} for a while now.",
    "They compared {} with the others.",
]
PLACES = [
    "She flew to {} in the autumn.",
    "The election in {} was held on Sunday.",
    "Exports from {} have doubled.",
    "He has lived in {} for years.",
]


@pytest.fixture(scope="module")
def real_index(data, tmp_path_factory):
    task, folder = data / "newshour" / "dev", tmp_path_factory.mktemp("real") / "index"
    namenorm.index([task / "whisper-large.jsonl", task / "haystack.jsonl"], folder)
    return folder


@pytest.fixture(params=["alone", "beside real speech"])
def found(request, write, tmp_path):
    """Writes each spelling so many times, each in its own recording, and gives the hits among those."""
    if request.param != "alone":
        shutil.copytree(request.getfixturevalue("real_index"), tmp_path / "index")

    def found(name, sentences, counts):
        chance = random.Random(0)
        texts = [
            chance.choice(sentences).format(text) for text, count in counts.items() for _ in range(count)
        ]
        lines = (
            json.dumps({"id": f"p{n}", "recording": f"r{n}", "text": text}) for n, text in enumerate(texts)
        )
        namenorm.index(path := write("talks.jsonl", "\n".join(lines)), tmp_path / "index")
        with namenorm.Index(tmp_path / "index") as index:
            return sorted(hit.text for hit in index.search(name) if hit.file == str(path))

    return found


@pytest.mark.parametrize(
    ("name", "sentences", "counts"),
    [
        ("Netanyahu", PEOPLE, {"Netanyahoo": 150, "Netanyahu": 2}),
        ("Saoirse Ronan", PEOPLE, {"Sersha Ronan": 60}),
        ("Mailchimp", THINGS, {"Mail Chimp": 40}),
        ("Qadhafi", PEOPLE, {"Gaddafi": 30, "Qadhafi": 1}),
        ("Stewart", ["Thank you, Mr. {}, for coming in today."], {"Stuart": 1}),
        ("Sean", PEOPLE, {"Shawn": 1}),
        ("Phillips", PEOPLE, {"Philips": 1}),
        ("Kissinger", PEOPLE, {"Kissing Er": 1}),
        ("Aotearoa", ["They came from across {}, including the far north."], {"Outer Roa": 1}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_every_mention_is_found_whole(found, name, sentences, counts):
    assert found(name, sentences, counts) == sorted(
        text for text, count in counts.items() for _ in range(count)
    )


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("Austria", {"Austria": 30, "Australia": 30}),
        ("Algeria", {"Nigeria": 20}),
        ("Algeria", {"Nigeria": 1}),
    ],
    ids=str,
)
def test_a_well_known_name_is_no_misspelling_of_another(found, name, counts):
    assert found(name, PLACES, counts) == [name] * counts.get(name, 0)


def test_a_mistake_is_a_confident_hit_however_often_it_is_made(write):
    def score(times):
        text = "\n".join(PEOPLE[n % len(PEOPLE)].format("Tarkofski") for n in range(times))
        return namenorm.search("Tarkovsky", write(f"{times}.txt", text), min_score=0)[0].score

    assert min(map(score, (1, 30, 300, 3000))) > 0.6
