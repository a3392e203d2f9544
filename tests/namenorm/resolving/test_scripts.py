"""A name is found in whatever script the transcript has it."""

import pytest

import namenorm

PAIRS = [
    ("Smolensk", "Смоленск"),
    ("Chekhov", "Чехов"),
    ("Gorbachev", "Горбачёв"),
    ("Mubarak", "مبارك"),
    ("Sokrates", "Σωκράτης"),
    ("Narendra Modi", "नरेंद्र मोदी"),
    ("Toyota", "トヨタ"),
    ("Beijing", "北京"),
    ("Samsung", "삼성"),
    ("Мубарак", "مبارك"),
]


def texts(write, name, text, **options):
    return [hit.text for hit in namenorm.search(name, write("talk.txt", text), **options)]


@pytest.mark.parametrize(("name", "written"), [*PAIRS, *(pair[::-1] for pair in PAIRS)])
def test_names_are_found_across_scripts_both_ways(write, name, written):
    assert texts(write, name, f"они говорили, they spoke of {written} at length") == [written]


@pytest.mark.parametrize(
    ("name", "text", "found"),
    [
        ("Putin", "Он встретился с Путиным вчера.", ["Путиным"]),
        ("Seoul", "저는 서울에서 왔습니다", ["서울"]),
        ("Toyota", "昨日トヨタの車を買いました。", ["トヨタ"]),
        ("Чехов", "We read Checkov at school.", ["Checkov"]),
        ("Ana", "Он был там, и она была там.", []),
        ("Smolensk", "Они приехали в Саратов вчера вечером.", []),
    ],
)
def test_another_script_in_running_text(write, name, text, found):
    assert texts(write, name, text) == found


@pytest.mark.parametrize("exact", [False, True])
def test_no_hit_lies_inside_a_longer_katakana_word(write, exact):
    assert texts(write, "クロード", "新しいバイクロードを走った。", exact=exact) == []
    assert texts(write, "クロード", "クロード・モネの絵を見た。", exact=exact) == ["クロード"]


def test_a_stray_character_in_much_other_text_is_no_name(write):
    assert texts(write, "Deng", "We asked the minister what had changed since then. " * 3000 + "冷") == []
