"""Two recordings have one misspelling, and each one's notes spell the name in their own way."""

import pytest

import namenorm
from tests.conftest import srt
from tests.namenorm.notes import documents
from tests.namenorm.notes.documents import HEARD, LINE, NAME, SPEECH

OTHER = LINE.replace(NAME, "Annelise Vanderslote")


@pytest.mark.parametrize(
    ("recordings", "notes"),
    [
        (["north.txt", "south.txt"], ["north.md", "south.md"]),
        (["north.txt", "south.txt"], ["2020/North/agenda.md", "2020/South/agenda.md"]),
        (["ep1.en.txt", "ep11.mp3.txt"], ["EP01-slides.md", "ep11 slides.md"]),
        (["ep12-transcript.txt", "ep13-in-america.txt"], ["Episode 12.md", "slides-ep-13 (1).md"]),
        (["2024-03-12-standup.txt", "2024-03-19-standup.txt"], ["2024-03-12-agenda.md", "2024-03-19.md"]),
        (["s1/ep01.txt", "s2/ep01.txt"], ["s1/ep01.md", "s2/ep01.md"]),
        (["alice/transcript.txt", "bob/transcript.txt"], ["alice/notes.md", "bob/notes.md"]),
    ],
)
def test_notes_go_to_the_recording_that_they_are_named_after(recordings, notes, write, sources, caplog):
    for recording, name, text in zip(recordings, notes, (LINE, OTHER), strict=True):
        write(f"heard/{recording}", SPEECH)
        write(f"notes/{name}", text)
    assert sources() == {one: f"notes/{name}, line 1" for one, name in zip(recordings, notes, strict=True)}
    assert not caplog.records


@pytest.mark.parametrize(
    ("recording", "entry"),
    [
        ("show 7.txt", '<title>Any</title><enclosure url="https://example.org/a/show%207.mp3?from=rss"/>'),
        ("2020-01-02 The_spring_results.txt", "<title>The spring results!</title>"),
        ("7.txt", '<title>Any</title><enclosure url="https://example.org/7.mp3"/>'),
        ("002 - Spring.txt", "<title>Spring</title>"),
        ("2024-03-05 The long road home.txt", "<title>Ep. 3: The long road home</title>"),
        ("S01E04.txt", "<title>A</title><itunes:season>1</itunes:season><itunes:episode>4</itunes:episode>"),
        (
            "show-ep4.txt",
            "<title>A</title><itunes:season>1</itunes:season><itunes:episode>4</itunes:episode>",
        ),
        ("2020 The autumn results part 2.txt", "<title>The autumn results, part 2</title>"),
        ("007.txt", "<title>#7: Results</title>"),
        ("ep7.txt", "<title>Results</title><itunes:episode>7</itunes:episode>"),
    ],
)
def test_a_feeds_entries_go_to_their_episodes(recording, entry, write, sources, caplog):
    write(f"heard/{recording}", SPEECH)
    other = (
        f"<title>#8: The autumn results</title><link>x/2024/03/07</link><description>{OTHER}</description>"
    )
    write("feed.xml", documents.feed(other, f"{entry}<description><![CDATA[<p>{LINE}</p>]]></description>"))
    assert sources("feed.xml") == {recording: "feed.xml, entry 2"}
    assert "no recording matches 1 of its entries, such as '#8: The autumn results'" in caplog.text


def test_a_videos_description_is_found_beside_its_captions(write, sources, caplog):
    for name, text in (("One [aaaaaaaaaaa]", LINE), ("Two [bbbbbbbbbbb]", OTHER)):
        write(f"heard/{name}.en.txt", SPEECH)
        write(f"heard/{name}.info.json", documents.video_info(description=text))
    found = sources("heard")
    assert len(found) == 2 and not caplog.records
    assert all(
        source == f"heard/{one[:-7]}.info.json, the video's description" for one, source in found.items()
    )


def test_a_video_is_not_taken_for_another_whose_title_its_own_starts_with(write, sources, caplog):
    write("heard/Q&A [aaaaaaaaaaa].en.txt", "Nothing much was said.")
    write("notes/Q&A with Bob [bbbbbbbbbbb].info.json", documents.video_info(title="Q&A with Bob"))
    sources()
    assert "matches none" in caplog.text


def test_another_format_of_the_recording_does_not_vouch_for_its_mistakes(write):
    talk, twin = write("talk.srt", srt(SPEECH)), write("talk.txt", SPEECH)
    write("talk.md", LINE)
    changes = namenorm.normalize(talk, notes=twin.parent)
    assert " ".join(change.after for change in changes) == NAME


def test_notes_inside_the_transcripts_folder_are_no_transcripts(write, talk, tmp_path):
    notes = write("heard/notes/talk.txt", LINE).parent
    assert namenorm.normalize(talk.parent, notes=notes, folder=tmp_path / "out")
    assert [path.name for path in (tmp_path / "out").rglob("*.txt")] == ["talk.txt"]
    namenorm.index(talk.parent, tmp_path / "index")
    namenorm.index([], tmp_path / "index", notes=notes)
    namenorm.index([], tmp_path / "index")
    with namenorm.Index(tmp_path / "index") as index:
        assert {mention.file for mention in index.search(NAME)} == {str(talk)}


def test_any_other_document_holds_for_all(write, sources, caplog):
    for name in ("ep1.txt", "ep2.txt"):
        write(f"heard/{name}", SPEECH)
    write("notes/staff.txt", LINE)
    write("notes/3M glossary.txt", "Nothing much.")
    assert sources() == dict.fromkeys(["ep1.txt", "ep2.txt"], "notes/staff.txt, line 1")
    assert not caplog.records


@pytest.mark.parametrize("name", ["ep3.txt", "ep30/slides.txt", "boardmeting.txt", "video.info.json"])
def test_notes_for_a_recording_that_is_not_there_are_named(name, write, sources, caplog):
    for recording in ("ep1.txt", "boardmeeting.txt"):
        write(f"heard/{recording}", "Nothing much was said.")
    notes = write(f"notes/{name}", documents.video_info())
    sources()
    assert f"{notes}: seems meant for one recording, and matches none" in caplog.text


def test_a_name_is_less_likely_in_another_recording(write, tmp_path):
    def scores(**settings):
        with namenorm.Index.of(tmp_path / "heard", **settings) as index:
            return {one.recording: one.score for one in index.search("Cytiva") if one.text == "Sativa"}

    for name in ("north.txt", "south.txt"):
        write(f"heard/{name}", documents.CALL)
    noted = scores(notes=write("north.md", documents.RELEASE))
    assert noted["north"] > noted["south"] >= scores()["south"]


def test_the_recordings_of_one_file_have_their_own_notes(write, tmp_path):
    write("all.jsonl", "".join(f'{{"recording": "{one}", "text": "{SPEECH.strip()}"}}\n' for one in "ab"))
    notes = [write("a.txt", LINE), write("b.txt", OTHER)]
    changes = namenorm.normalize(tmp_path / "all.jsonl", notes=notes)
    assert {(one.line, one.source) for one in changes} == {
        (n, f"{one}, line 1") for n, one in enumerate(notes, 1)
    }


CUE = f"00:00.000 --> 00:05.000\n{SPEECH}"


@pytest.mark.parametrize(
    ("name", "text", "part"),
    [
        ("12_Anneliese_Vandersloot.txt", SPEECH, "its name"),
        ("a.vtt", f"WEBVTT - Results with {NAME}\n\n{CUE}", "its title"),
        ("a.html", f"<html><title>Results with {NAME}</title><p>{SPEECH}</p></html>", "its title"),
        ("a.json", f'{{"title": "Results with {NAME}", "text": "{SPEECH.strip()}"}}', "its title"),
        ("a.vtt", f"WEBVTT\n\n{CUE}\n00:05.000 --> 00:09.000\n<v {NAME}>Sales rose.\n", "its speakers"),
    ],
)
def test_a_transcripts_own_labels_count_unasked(name, text, part, write):
    labelled, bare = write(f"one/{name}", text), write("other/a.txt", SPEECH)
    changes = namenorm.normalize(labelled, auto=True)
    assert [(one.before, one.after, one.source) for one in changes] == [(HEARD, NAME, f"{name}, {part}")]
    assert namenorm.normalize(bare, auto=True) == []
    assert namenorm.normalize(labelled, names=["Tchaikovsky"]) == []
