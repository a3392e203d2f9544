"""Endings, particles and clitics."""

import pytest

import namenorm


@pytest.mark.parametrize(
    ("name", "text", "found"),
    [
        ("Путин", "Он встретился с Путиным и написал Путину.", ["Путиным", "Путину"]),
        ("Москва", "в Москве", ["Москве"]),
        ("Алексей Толстой", "Мы читали письма Алексея Толстого к жене.", ["Алексея Толстого"]),
        ("Анна Ахматова", "Это стихи Анны Ахматовой.", ["Анны Ахматовой"]),
        ("Київ", "Вони живуть у Києві вже давно.", ["Києві"]),
        ("Donald Tusk", "z Donaldem Tuskiem", ["Donaldem Tuskiem"]),
        ("Warszawa", "w Warszawie", ["Warszawie"]),
        ("Praha", "Včera jsme byli v Praze na koncertě.", ["Praze"]),
        ("Helsinki", "Hän asuu nyt Helsingissä ja on siellä töissä.", ["Helsingissä"]),
        ("Budapest", "Tegnap este Budapesten voltam a barátommal.", ["Budapesten"]),
        ("İstanbul", "Dün akşam İstanbul'da bir konser vardı.", ["İstanbul"]),
        ("Orléans", "Il vient d'Orléans et il y retourne.", ["Orléans"]),
        ("서울", "저는 서울에서 왔습니다", ["서울"]),
        ("GitHub", "코드는 GitHub에서 받으세요", ["GitHub"]),
        ("مصر", "سافر إلى لبنان وبمصر أقام", ["مصر"]),
        ("مصر", "سافر إلى لبنان وَمِصْرَ", ["مِصْرَ"]),
        ("ירושלים", "הוא גר בירושלים כבר שנים", ["ירושלים"]),
    ],
)
def test_an_inflected_name_is_found_and_marked_without_its_clitics(write, name, text, found):
    hits = sorted(namenorm.search(name, write("talk.txt", text)), key=lambda hit: hit.offset)
    assert [hit.text for hit in hits] == found
    assert all(text[hit.offset :].startswith(hit.text) for hit in hits)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Dan", "I think that Dana was there with the others."),
        ("Anders", "Fu sostituito da Anderson."),
        ("Вера", "Он потерял веру в людей и в себя."),
    ],
)
def test_an_ending_makes_no_name_of_another_word(write, name, text):
    hits = namenorm.search(name, write("talk.txt", text), explain=True)
    assert [hit.text for hit in hits if "ending" in hit.explanation.reason] == []


def test_an_inflected_name_is_explained_and_is_not_exact(write):
    talk = write("talk.txt", "Он встретился с Путиным.")
    (hit,) = namenorm.search("Путин", talk, explain=True)
    assert hit.explanation.reason == "the name with a case ending"
    assert namenorm.search("Путин", talk, exact=True) == []
