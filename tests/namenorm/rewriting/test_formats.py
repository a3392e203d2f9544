"""Every format is corrected in its own syntax, and all else stays."""

import csv
import gzip
import io
import json
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pycaption import SCCReader

import namenorm
from indexer.formats.transcript import read_transcript
from indexer.text.words import words_of
from tests.conftest import srt

FIXES = "Qaddafi -> Gaddafi\nmonster rat -> Montserrat\nATNT -> AT&T\nAckme -> Acme, Inc\nDvorzak -> Dvořák\n"


def timed_words(path):
    return [(word, cue.start) for cue in read_transcript(path).cues for word in words_of(cue.text)]


def both(template):
    """The texts before and after, from one with `‹old|new›` wherever they differ."""
    return [re.sub(r"‹([^|]*)\|([^›]*)›", rf"\{side}", template) for side in (1, 2)]


@pytest.mark.parametrize(
    "template",
    [
        srt("on ‹monster|Montserrat,›", "‹rat, |›which is far"),
        srt("on ‹monster|Montserrat's.›", "‹rat's.|...›", "Yes."),
        srt("on ‹monster|Montserrat›\n‹rat |›we <i>‹Qad|Gaddafi›</i>‹dafi|›").replace("\n", "\r\n"),
        srt("Ada: on ‹monster|Montserrat›", "Ada: ‹rat |›now", "Qaddafi: I am ‹Qaddafi|Gaddafi›"),
        srt(
            "we flew",
            "we flew\nto ‹monster|Montserrat,›",
            "to ‹monster|Montserrat,›",
            "to ‹monster|Montserrat,›\n‹rat, |›with a rat",
            "‹rat, |›with a rat\nand a monster",
        ),
        "WEBVTT\n\n00:01.000 --> 00:03.000\non<00:01.200><c>"
        " ‹monster|Montserrat›</c><00:01.800><c>‹ rat|›</c>"
        "<00:02.100><c> ‹ATNT|AT&amp;T›</c>\n",
        "[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,Qaddafi,Qaddafi,0,0,0,,{\\i1}‹Qaddafi|Gaddafi›,\\Non\n"
        "Comment: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,Qaddafi\n",
        '<tt><head><metadata><title>Qaddafi</title></metadata></head><body><div><p begin="1s" id="Qaddafi">'
        "‹ATNT|AT&amp;T› <span>‹Q&#97;ddafi|G›‹|›‹|›‹|addafi›</span><!-- Qaddafi --></p>"
        '<p begin="2s"><![CDATA[‹ATNT|AT&T›]]></p></div></body></tt>',
        "<html><title>Qaddafi</title><cite>Qaddafi:</cite><time>0:01</time>"
        '<p><a href="Qaddafi">‹Qaddafi|Gaddafi›</a> on ‹monster&nbsp;rat|Montserrat›</p></html>',
        'start,speaker,text,note\n1,Qaddafi,‹at Ackme|"at Acme, Inc"›,Qaddafi\n2,Bo,"""‹Ackme|Acme,'
        ' Inc›""",\n',
        'start\tend\ttext\n1\t2\t‹Ackme|Acme, Inc› and "‹Qaddafi|Gaddafi›\n',
        ";; Qaddafi\r\nq A 1.00 ‹0.30|0.80› ‹MONSTER|MONTSERRAT› 0.9\r\nq B 1.10 0.30 YES\r\n‹q A"
        " 1.40 0.40 RAT 0.8\r\n|›"
        "q A 2.00 0.50 ‹ACKME|ACME,\r\nq A 2.00 0.50 INC›\r\n",
        "word,start,end\nto,0,1\n‹monster,1,2\nrat,2,3|Montserrat,1,3›\nnow,3,4\n",
        "Qaddafi 1 Qaddafi 1.0 2.0 <o,Qaddafi> so (‹Qaddafi|Gaddafi›) { ‹ATNT|AT&T› / uh }\n",
        "<DOC><DOCNO>Qaddafi</DOCNO><TEXT>\n‹Qaddafi|Gaddafi› of ‹ATNT|AT&amp;T›</TEXT></DOC>",
        "[00:00:01] **Qaddafi:** I am ‹Qaddafi|Gaddafi›.\n\n[00:00:05] **Ada:** Of ‹ATNT|AT&T›?\n",
        '{"text": " To ‹monster rat|Montserrat›, ‹Dvorzak|Dvo\\u0159\\u00e1k› caf\\u00e9", "words": [\n'
        ' {"word": " To", "start": 0, "end": 1},\n {"word": " ‹monster|Montserrat,›", "start": 1,'
        ' "end": ‹2|3.50›}‹,\n'
        ' {"word": " rat,", "start": 2, "end": 3.50}|›,\n {"word": " ‹Dvorzak|Dvo\\u0159\\u00e1k›",'
        ' "start": 4, "end": 5}]}',
        '{"recognizedPhrases": [{"offsetInTicks": 0, "nBest": [{"lexical": "to ‹monster rat|montserrat›",'
        ' "display": "To ‹Monster Rat|Montserrat›.", "words": [{"word": "‹monster|montserrat›",'
        ' "offset": "PT59.5S",'
        ' "duration": "‹PT0.5S|PT0.75S›", "offsetInTicks": 595000000, "durationInTicks": ‹5000000|7500000›}‹,'
        ' {"word": "rat", "offset": "PT1M", "duration": "PT0.25S", "offsetInTicks": 600000000,'
        ' "durationInTicks": 2500000}|›]}]}]}',
        '{"transcription": [{"offsets": {"from": 0, "to": 900}, "text": " ‹Qaddafi|Gaddafi› left",'
        ' "tokens": ['
        '{"text": " ‹Q|Gaddafi›", "offsets": {"from": 0, "to": ‹100|500›}}‹, {"text": "addafi",'
        ' "offsets": {"from": 100,'
        ' "to": 500}}|›, {"text": " left", "offsets": {"from": 500, "to": 900}}]}]}',
        '{"text": "‹monster rat|Montserrat› now", "chunks": [{"text": " ‹monster|Montserrat›",'
        ' "timestamp": [1, ‹2|3›]}‹,'
        ' {"text": " rat", "timestamp": [2, 3]}|›, {"text": " now", "timestamp": [3, 4]}]}',
        '{"results": [{"alternatives": [{"transcript": "‹monster rat|Montserrat› now", "timestamps":'
        ' [["‹monster|Montserrat›", 1, ‹2|3›]‹, ["rat", 2, 3]|›, ["now", 3, 4]]}]}]}',
        '{"segments": [{"start": 0, "end": 2, "text": " To ‹monster|Montserrat›", "words":'
        ' [{"word": " To", "start": 0},'
        ' {"word": " ‹monster|Montserrat›", "start": 1, "end": ‹2|3›}]}, {"start": 2, "end": 4,'
        ' "text": " ‹rat |›now",'
        ' "words": [‹{"word": " rat", "start": 2, "end": 3}, |›{"word": " now", "start": 3, "end": 4}]}]}',
        '{"audio_filepath": "Qaddafi.wav", "text": "so Qaddafi", "pred_text": "so'
        ' ‹Qaddafi|Gaddafi›"}\nbroken\n'
        '{"pred_text": "and \\"‹Qaddafi|Gaddafi›\\""}\n',
    ],
)
def test_only_the_names_change(replaced, template):
    before, after = both(template)
    assert replaced(before, FIXES) == after


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1250"])
def test_the_encoding_and_stray_bytes_stay(replaced, encoding):
    before, after = both("Žluťoučký kůň\r\npříliš ‹Dvorzak|Dvořák›\rúpěl\n")
    stray = b"\xff" * (encoding == "utf-8-sig")
    assert replaced(before.encode(encoding) + stray, FIXES) == after.encode(encoding) + stray


def test_a_zipped_file_stays_zipped(replaced):
    assert gzip.decompress(replaced(gzip.compress(b"so Qaddafi"), FIXES, "talk.txt.gz")) == b"so Gaddafi"
    assert replaced(content := gzip.compress(b"so what", mtime=7), FIXES, "talk.txt.gz") == content


def test_a_word_document_keeps_its_runs(replaced):
    before, after = both(
        "<w:document><w:p><w:r><w:t>To ‹mon|Montserrat›</w:t></w:r><w:del><w:t>Qaddafi</w:t></w:del>"
        '<w:r><w:b/><w:t‹| xml:space="preserve"›>‹ster rat|› with'
        " ‹ATNT|AT&amp;T›</w:t></w:r></w:p></w:document>"
    )
    with zipfile.ZipFile(content := io.BytesIO(), "w") as document:
        document.writestr("word/document.xml", before)
        document.writestr("word/styles.xml", "<Qaddafi/>")
    with zipfile.ZipFile(io.BytesIO(replaced(content.getvalue(), FIXES, "talk.docx"))) as copy:
        assert [copy.read(name).decode() for name in copy.namelist()] == [after, "<Qaddafi/>"]


def test_a_document_with_a_damaged_part_is_refused(replaced):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as document:
        document.writestr("word/document.xml", "<w:p><w:t>so Qaddafi</w:t></w:p>")
        document.writestr("word/styles.xml", "<styles/>")
    with pytest.raises(namenorm.InputError, match=r"talk\.docx.*save it again"):
        replaced(content.getvalue().replace(b"<styles/>", b"<spoilt/>"), FIXES, "talk.docx")


def test_a_workbook_keeps_its_other_cells(replaced):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    rows = [
        ("start", "text", "note"),
        (1.5, 'Say "Qaddafi"\nof ATNT', "Qaddafi"),
        (3, "Ackme", "=1+1"),
        (4, "Ackme"),
    ]
    for row in rows:
        workbook.active.append(row)
    workbook.save(content)
    copy = openpyxl.load_workbook(io.BytesIO(replaced(content.getvalue(), FIXES, "talk.xlsx")))
    assert list(copy.active.values)[1:] == [
        (1.5, 'Say "Gaddafi"\nof AT&T', "Qaddafi"),
        (3, "Acme, Inc", "=1+1"),
        (4, "Acme, Inc", None),
    ]


@pytest.mark.parametrize("name", ["Al", "Gaddafi", "Gaddafiyeh", "Müller", "Tèa"])
def test_scc_captions_appear_at_the_same_frame(replaced, name):
    before = "Scenarist_SCC V1.0\n\n00:00:02;00\t94ae 94ae 9420 9420 9470 9470 d3ef 2051 6164 6461"
    before += " e6e9 20e9 7380 942f 942f\n"
    before += "\n00:00:05;00\t942c 942c\n"
    old, new = (
        SCCReader().read(text).get_captions("en-US")[0]
        for text in (before, replaced(before, f"Qaddafi -> {name}"))
    )
    assert (new.get_text(), new.start, new.end) == (f"So {name} is", old.start, old.end)


@pytest.mark.parametrize(
    "template",
    [
        srt("‹Qaddafi|Gaddafi›: I am ‹Qaddafi|Gaddafi›", "Ada: Yes", "‹Qaddafi|Gaddafi›: No"),
        "WEBVTT\n\n00:01.000 --> 00:02.000\n<v Mr ‹ATNT|AT&amp;T›>Hello\n",
        '{"file": "Qaddafi.wav", "segments": [{"start": 1, "speaker": "‹Qaddafi|Gaddafi›", "text":'
        ' "Hello"}]}',
        "start,speaker,text\n1,‹Qaddafi|Gaddafi›,Hello\n",
    ],
)
def test_speakers_are_corrected_on_request(replaced, template):
    before, after = both(template)
    assert replaced(before, FIXES, speakers=True) == after


def test_a_name_that_the_file_cuts_up_is_left_and_reported(write, caplog):
    talk = write("talk.srt", srt("a monster [door slams] rat met Qaddafi"))
    changes = namenorm.normalize(talk, write("glossary", FIXES))
    assert ([one.after for one in changes], [one.after for one in changes.doubtful]) == (
        ["Gaddafi"],
        ["Montserrat"],
    )
    assert "by hand" in caplog.text


def test_a_correction_that_would_move_a_time_is_left_and_the_rest_are_made(write):
    talk = write(
        "talk.scc", "Scenarist_SCC V1.0\n\n00:00:02;00\t9420 9470 d3ef 2051 6164 6461 e6e9 20e9 7380 942f\n"
    )
    changes = namenorm.normalize(talk, write("glossary", "Qaddafi -> Muammar al-Gaddafi\nis -> it"))
    assert ([one.after for one in changes], [one.before for one in changes.doubtful]) == (["it"], ["Qaddafi"])


def _as_json(cues):
    def segment(number, words):
        timed = [{"word": f" {word}", "start": number * 5 + n / 2} for n, word in enumerate(words)]
        return {"start": number * 5, "text": " " + " ".join(words), "words": timed}

    return json.dumps({"segments": [segment(*cue) for cue in enumerate(cues)]}, indent=1)


def _as_csv(cues):
    csv.writer(text := io.StringIO()).writerows(
        [("text", "start"), *((" ".join(cue), n) for n, cue in enumerate(cues))]
    )
    return text.getvalue()


def _as_rolling(cues):
    lines = [f"n{number} {' '.join(cue)}" for number, cue in enumerate(cues)]
    return srt(*("\n".join(lines[max(number - 1, 0) : number + 1]) for number in range(len(lines))))


@pytest.mark.parametrize("render", [_as_json, _as_csv, _as_rolling, lambda cues: srt(*map(" ".join, cues))])
@given(
    cues=st.lists(
        st.lists(st.sampled_from(["monster", "rat", "rat,", "Ackme", '"so"', "é"]), min_size=1, max_size=5),
        min_size=1,
        max_size=6,
    )
)
def test_a_copy_reads_as_the_replaced_speech(replaced, tmp_path, render, cues):
    replaced(render(cues), FIXES)
    old, new = (timed_words(tmp_path / folder / "talk") for folder in ("in", "out"))
    speech = " ".join(cue.text for cue in read_transcript(tmp_path / "in" / "talk").cues)
    expected = re.sub(r"monster\s+rat", "Montserrat", speech).replace("Ackme", "Acme Inc")
    assert [word for word, _ in new] == words_of(expected)
    assert {time for word, time in new if word == "montserrat"} <= {
        time for word, time in old if word == "monster"
    }


def _samples(data):
    for folder in (data / "transcripts", data / "reported"):
        for row in csv.DictReader((folder / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t"):
            yield folder / row["path"], max(words_of(row.get("phrase", "Qaddafi")), key=len)


def test_real_files_have_the_new_name_at_the_old_times(data, tmp_path):
    for number, (path, old) in enumerate(_samples(data)):
        assert namenorm.normalize(path, [["Zyxwar", old]], tmp_path / str(number)), path
        expected = [("zyxwar" if word == old else word, time) for word, time in timed_words(path)]
        assert timed_words(tmp_path / str(number) / path.name) == expected, path
        if old == "qaddafi" and path.suffix != ".docx":
            assert old not in (tmp_path / str(number) / path.name).read_text("utf-8").lower(), path


def test_a_list_that_matches_nothing_copies_real_files_exactly(data, tmp_path):
    for folder in (data / "transcripts", data / "reported"):
        paths = [path for path, _ in _samples(data) if path.is_relative_to(folder)]
        assert not namenorm.normalize(folder, names=["Zyxwarquoj"], folder=tmp_path)
        assert all((tmp_path / path.relative_to(folder)).read_bytes() == path.read_bytes() for path in paths)
