"""The real server, asked by plain HTTP."""

from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode, urlsplit

import pytest

import namenorm
from tests.conftest import run, srt
from tests.namenorm.web.browsing import ask, serving, unzipped


def judge(site, verdict, name, *spellings):
    status, reply = ask(site, "/api/review", {"verdict": verdict, "name": name, "spellings": spellings})
    assert status == 200
    return reply


def glossary(site):
    return {entry["right"]: entry["wrong"] for entry in ask(site, "/api/glossary")[1]["glossary"]}


def test_the_directory_is_the_command_lines_before_and_after_each_verdict(site, archive):
    for verdict in [
        ("different", "Gaddafi", "Gadhafi"),
        ("right", "Kruschev", "Khrushchev"),
        ("same", "Berlin", "said no"),
    ]:
        printed = run("names", "--index", archive / "index", "--format", "jsonl").records
        assert ask(site, "/api/names")[1]["names"] == printed
        judge(site, *verdict)
        assert ask(site, "/api/names")[1]["names"] != printed


def test_the_directory_is_filtered_by_any_spelling(site):
    def names(typed):
        return [one["name"] for one in ask(site, f"/api/names?{urlencode({'filter': typed})}")[1]["names"]]

    assert names("GADH") == ["Gaddafi"]
    assert names("n")[0] == "Nehru" and "Berlin" in names("n")
    assert names("zzz") == names("?") == []


def test_the_directory_comes_in_pages_with_progress_and_follows_an_update(write, tmp_path):
    names = [
        f"Zab{first}{second}{first}ski"
        for first in "bcdfgklmnp"
        for second in ("ora", "iu", "ethe", "anty", "ulve", "esso")
    ]
    talk = write("talks/a.txt", " ".join(f"We met {name} there." for name in names))
    namenorm.index(talk.parent, tmp_path / "index", classes=[])
    with serving("--index", tmp_path / "index") as site:
        while (reply := ask(site, "/api/names", Prefer="respond-async"))[0] == 202:
            assert reply[1].keys() == {"task", "done", "total"}
        first, second = reply[1], ask(site, "/api/names?page=2")[1]
        assert (first["total"], first["pages"], len(first["names"])) == (60, 2, 50)
        assert sorted(one["name"] for one in first["names"] + second["names"]) == sorted(names)
        namenorm.index(write("talks/b.txt", "We met Nehru there.").parent, tmp_path / "index")
        assert ask(site, "/api/names?filter=nehru")[1]["total"] == 1


def test_the_queue_puts_the_most_at_stake_first_and_drops_what_is_decided(site):
    queue = ask(site, "/api/review")[1]["questions"]
    are_listed = [one["text"] in [own["text"] for own in one["name"]["spellings"]] for one in queue]
    stakes = [
        one["count"] * abs(is_listed - one["score"]) for one, is_listed in zip(queue, are_listed, strict=True)
    ]
    assert stakes == sorted(stakes, reverse=True)
    assert {one["text"] for one in queue} == {"Kruschev", "Qaddafi", "Gadhafi"}
    judge(site, "same", "Khrushchev", "Kruschev")
    judge(site, "different", "Gaddafi", "Qaddafi")
    assert [one["text"] for one in ask(site, "/api/review")[1]["questions"]] == ["Gadhafi"]


def test_an_accepted_spelling_never_displaces_the_name_that_was_typed(site):
    judge(site, "same", "Chruschtschow", "Khrushchev")
    assert glossary(site) == {"Chruschtschow": ["Khrushchev"]}
    judge(site, "same", "Kruschev", "Chruschtschow")
    assert list(glossary(site)) == ["Chruschtschow"]


def test_a_search_in_lower_case_a_refusal_and_another_script_spoil_no_copy(site):
    judge(site, "different", "Khrushchev", "Kruschev")
    assert glossary(site) == {}
    judge(site, "same", "gaddafi", "Qaddafi")
    judge(site, "same", "mubarak", "مبارك")
    assert glossary(site) == {"Gaddafi": ["Qaddafi"], "Mubarak": []}
    assert "مبارك" in unzipped(ask(site, "/api/copies.zip")[1])["many.txt"].decode()


def test_undo_takes_back_a_whole_verdict_and_no_one_elses(site, archive):
    made = judge(site, "right", "Qaddafi", "Gaddafi")
    run("decide", "apart", "Nehru", "Nero", "--index", archive / "index")
    assert ask(site, "/api/review/undo", made) == (200, made)
    assert run("decide", "list", "--index", archive / "index").rows == [["apart", "Nehru", "Nero"]]
    assert ask(site, "/api/review/undo", made)[0] == 400


def test_a_verdict_survives_a_killed_server(write, tmp_path):
    namenorm.index(write("a.txt", "Then Gaddafi met us, and Qaddafi left."), tmp_path / "index")
    with serving("--index", tmp_path / "index") as site:
        judge(site, "right", "Qaddafi", "Gaddafi")
    assert run("decide", "list", "--index", tmp_path / "index").rows == [
        ["join", "Qaddafi", "Gaddafi"],
        ["root", "Qaddafi"],
    ]


def test_the_copies_are_what_normalize_makes_of_the_downloaded_glossary(site, archive, tmp_path):
    judge(site, "same", "Gaddafi", "Qaddafi")
    judge(site, "right", "Khrushchev")
    (tmp_path / "glossary.csv").write_bytes(ask(site, "/api/glossary.csv")[1])
    assert run("normalize", archive, "--names", tmp_path / "glossary.csv", "-o", tmp_path / "out").status == 0
    written = {
        path.relative_to(tmp_path / "out").as_posix(): path for path in (tmp_path / "out").rglob("*.*")
    }
    copies = unzipped(ask(site, "/api/copies.zip")[1])
    assert copies.keys() == written.keys() > {"talks/talk 4.srt", "namenorm-changes.csv"}
    assert all(copies[name] == path.read_bytes() for name, path in written.items() if path.suffix != ".csv")
    assert b"Mr Khrushchev" in copies["talks/talk 4.srt"]
    assert b"Mr Kruschev" in unzipped(ask(site, "/api/copies.zip?accepted_only=1")[1])["talks/talk 4.srt"]


def test_a_download_is_what_was_previewed_or_is_refused(site):
    judge(site, "same", "Gaddafi", "Qaddafi")
    previewed = f"/api/copies.zip?id={ask(site, '/api/copies')[1]['id']}"
    assert ask(site, previewed)[0] == 200
    judge(site, "different", "Gaddafi", "Gadhafi")
    assert ask(site, previewed)[0] == 409


def test_every_format_of_a_recording_is_corrected_and_a_lost_file_is_named(write, tmp_path):
    said = "Today in Tripoli Colonel Qaddafi spoke to the crowd for an hour about the price of oil."
    write("talks/a.srt", srt(said)), write("talks/a.txt", said)
    lost = write("talks/b.txt", "Then Qaddafi left.")
    assert namenorm.index(lost.parent, tmp_path / "index").duplicates == 1
    lost.unlink()
    with serving("--index", tmp_path / "index") as site:
        judge(site, "right", "Gaddafi")
        (failure,) = ask(site, "/api/copies")[1]["failed"]
        copies = unzipped(ask(site, "/api/copies.zip")[1])
        write("talks/a.txt", f"{said} Goodbye.")
        assert unzipped(ask(site, "/api/copies.zip")[1])["a.txt"].endswith(b"Goodbye.")
    assert str(lost) in failure
    assert b"Gaddafi" in copies["a.srt"] and b"Gaddafi" in copies["a.txt"]


def test_eight_clients_get_the_same_answers_as_one(site):
    paths = [
        f"/api/search?q={name}&min_score=0.01&explain=1" for name in ("Gaddafi", "Nehru", "Mubarak", "Kadafi")
    ]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda path: ask(site, path), paths * 12))
    assert together == [ask(site, path) for path in paths] * 12
    assert all(status == 200 and found["total"] for status, found in together)


def test_decisions_made_together_are_all_kept(site):
    made = [{"action": "join", "spellings": ["Nehru", f"Nero {number:02}"]} for number in range(24)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda decision: ask(site, "/api/decisions", decision), made))
    assert sorted(ask(site, "/api/decisions")[1]["decisions"], key=str) == made


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/api/search", None),
        ("/api/search?q=A&min_score=nan", None),
        ("/api/search?q=A&page=two", None),
        ("/api/export?format=pdf", None),
        ("/api/decisions", ["join"]),
        ("/api/decisions", {"action": "join", "spellings": ["A", 1]}),
        ("/api/decisions", {"action": "join", "spellings": ["A", "B\ud800"]}),
        ("/api/decisions", {"action": "undo"}),
        ("/api/search?q=Gaddafi&with=%3F", None),
        ("/api/search?q=Gaddafi&within=0", None),
        ("/api/examples", None),
        ("/api/review", {"verdict": "maybe", "name": "A", "spellings": ["B"]}),
        ("/api/review", {"verdict": "same", "spellings": ["B"]}),
        ("/api/review", {"verdict": "different", "name": "A", "spellings": ["a"]}),
        ("/api/review/undo", ["join"]),
        ("/api/review/undo", {"decisions": [{"action": "root", "spellings": ["A"]}]}),
    ],
)
def test_a_bad_request_gets_its_cause_and_remedy(site, path, body):
    status, reply = ask(site, path, body)
    assert status == 400
    assert "; " in reply["error"]


def test_a_port_that_is_taken_is_refused(site, archive):
    assert run("serve", archive, "--port", urlsplit(site).port).is_refusal("cannot listen", "--port")


def test_any_engine_can_be_served(new_index, archive):
    namenorm.index(archive / "news.srt", where := new_index())
    with serving("--index", where) as address:
        ask(address, "/api/decisions", {"action": "apart", "spellings": ["Gaddafi", "Qaddafi"]})
        assert ask(address, "/api/search?q=Gaddafi")[1]["total"] == 1
        assert ask(address, "/api/names?filter=gad")[1]["names"][0]["mentions"] == 1
        judge(address, "same", "Gaddafi", "Qaddafi")
        assert ask(address, "/api/search?q=Gaddafi&speaker=guest")[1]["total"] == 1
        assert b"Colonel Gaddafi" in unzipped(ask(address, "/api/copies.zip")[1])["news.srt"]
        assert ask(address, f"/api/media?{urlencode({'file': archive / 'news.srt'})}")[0] == 200
