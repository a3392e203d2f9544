"""Files as recognisers, editors and meeting tools write them: one mention, at its time, by its speaker."""

import csv
import json
from pathlib import Path

import pytest

import namenorm
from indexer.errors import InputError
from indexer.formats.source import Source
from indexer.formats.speech import label_length
from indexer.formats.transcript import detect, parse_transcript
from indexer.text.words import words_of

TURNS = [("Bo Li", 5, "good morning all"), ("Cy Ray", 70, "we met Ada there"), ("Bo Li", 80, "so you did")]
SAID = " ".join(text for _, _, text in TURNS)


def passages(content, name="talk"):
    text = content if isinstance(content, str | bytes) else json.dumps(content)
    return parse_transcript(text if isinstance(text, bytes) else text.encode(), Path(name)).passages()


def mentions(content, word="ada", name="talk"):
    return [
        passage.mark_at(passage.words.starts[place])[1:]
        for passage in passages(content, name)
        for place in passage.occurrences([word])
    ]


def speech(content):
    return " ".join(words_of(" ".join(passage.text for passage in passages(content))))


def words(shape, turns=TURNS):
    """Half a second for each word, which puts Ada at 71 seconds."""
    return [
        shape(word, start + n / 2, start + n / 2 + 0.4, speaker)
        for speaker, start, text in turns
        for n, word in enumerate(text.split())
    ]


def word(text, start, end, speaker):
    return {"word": text, "start": start, "end": end}


def segments(shape):
    return [shape(text, start, speaker, [(speaker, start, text)]) for speaker, start, text in TURNS]


def lines(values, indent=None):
    return "".join(json.dumps(value, indent=indent) + "\n" for value in values)


def test_reported_files_give_their_one_mention(data):
    with (data / "reported" / "expected.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    for row in rows:
        ((start, speaker),) = mentions((data / "reported" / row["path"]).read_bytes(), "qaddafi", row["path"])
        assert not row["start"] or start == pytest.approx(float(row["start"]), abs=0.01), row["path"]
        assert row["speaker"] in ("", speaker), row["path"]


PLAIN = segments(lambda text, start, who, _: {"text": text, "start": start, "end": start + 2, "speaker": who})
VOSK = segments(lambda text, start, who, turn: {"result": words(word, turn), "text": text})
WATSON = {
    "results": segments(
        lambda text, start, who, turn: {
            "final": True,
            "alternatives": [
                {"transcript": text, "timestamps": words(lambda *timed: list(timed[:3]), turn)},
                {"transcript": "Ada Ada"},
            ],
            "word_alternatives": [{"start_time": start, "alternatives": [{"word": "Ada"}]}],
        }
    )
}
WATSON_SPEAKERS = {
    "speaker_labels": words(lambda _, a, b, who: {"from": a, "to": b, "speaker": who, "final": False})
}
JSON_SHAPES = {
    "unknown keys": ({"data": {"job": {"lines": PLAIN}}}, 70, "Cy Ray"),
    "words beside segments": ({"text": SAID, "segments": PLAIN, "words": words(word)}, 71, "Cy Ray"),
    "words beside segments, no text": ({"segments": PLAIN, "words": words(word)}, 71, "Cy Ray"),
    "a list of words": (words(word), 71, None),
    "a word on each line": (lines(words(word)), 71, None),
    "results": (VOSK, 71, None),
    "results as printed": (lines([{"partial": "Ada"}, *VOSK, {"text": ""}], indent=2), 71, None),
    "speakers apart": (WATSON | WATSON_SPEAKERS, 71, "Cy Ray"),
    "speakers in a later message": (lines([WATSON, WATSON_SPEAKERS], indent=1), 71, "Cy Ray"),
    "interim results": (lines([{"is_final": False, "text": "Ada", "start": 1}, *PLAIN]), 70, "Cy Ray"),
    "translations and analyses": (
        {"transcription": {"utterances": PLAIN}, "translation": {"results": PLAIN}, "quotes": PLAIN[1:2]},
        70,
        "Cy Ray",
    ),
    "a list for each side": ({"agent": PLAIN[:2], "caller": PLAIN[2:]}, 70, "Cy Ray"),
    "spacing and sounds": (
        {
            "words": [
                {"text": "(Ada hums)", "start": 1.0, "end": 2.0, "type": "audio_event"},
                *words(
                    lambda w, a, b, who: {"text": w, "start": a, "end": b, "type": "word", "speaker_id": who}
                ),
            ]
        },
        71,
        "Cy Ray",
    ),
    "tokens": (
        {
            "tokens": [
                {"text": piece, "start_ms": start * 1000, "speaker": who}
                for text, start, _, who in words(lambda *timed: timed)
                for piece in (f" {text[:1]}", text[1:])
            ]
        },
        71,
        "Cy Ray",
    ),
    "milliseconds": (words(lambda w, a, b, _: word(w, round(a * 1000), round(b * 1000), None)), 71, None),
    "ticks": (
        segments(
            lambda text, start, *_: {"DisplayText": text, "Offset": start * 10**7, "Duration": 2 * 10**7}
        ),
        70,
        None,
    ),
    "ranges": ({"chunks": segments(lambda text, at, *_: {"text": text, "timestamp": [at, None]})}, 70, None),
    "clips": (
        lines(
            segments(
                lambda text, start, who, _: {
                    "offset": start,
                    "duration": 3,
                    "text": "Ada, as a person heard it",
                    "pred_text": text,
                    "word": words(word, [(who, 0, text)]),
                    "char": [{"char": "A", "start": 0.1}],
                }
            )
        ),
        71,
        None,
    ),
    "ends only": (
        {
            "results": segments(
                lambda t, at, *_: {"alternatives": [{"transcript": t}], "resultEndTime": f"{at}s"}
            )
        },
        5,
        None,
    ),
    "batch": ({"results": {"gs://b/summary.wav": {"transcript": {"results": VOSK}}}}, 71, None),
    "the same on two channels": ([{**one, "channel": n} for n in (0, 1) for one in VOSK], 71, None),
    "a side on each channel": (
        {
            "channels": [
                {"alternatives": []},
                {"alternatives": [{"words": words(word, TURNS[::2])}]},
                {"alternatives": [{"words": words(word, TURNS[1:2])}]},
            ]
        },
        71,
        "channel 2",
    ),
    "code fence": (f"```json\n{json.dumps(PLAIN, indent=1)}\n```\n", 70, "Cy Ray"),
    "lines in a code fence": (f"```\n{lines(PLAIN)}```", 70, "Cy Ray"),
}


@pytest.mark.parametrize("shape", JSON_SHAPES)
def test_speech_is_found_in_json_by_its_structure(shape, caplog):
    content, start, speaker = JSON_SHAPES[shape]
    assert speech(content) == SAID.lower()
    assert mentions(content) == [(start, speaker)]
    assert not caplog.records


def test_a_long_text_that_its_words_leave_behind_keeps_their_times():
    timed = words(word, [("", 0, "la " * 400 + "Ada")])
    assert mentions({"text": "la " * 200 + "x " * 50 + "la " * 200 + "Ada", "words": timed}) == [(200, None)]


def test_each_audio_file_of_a_manifest_is_a_recording():
    found = passages(lines({"audio_filepath": name, "pred_text": "Ada"} for name in "ab"))
    assert [passage.recording for passage in found] == ["a", "b"]


@pytest.mark.parametrize(
    "content",
    [{"name": "x", "about": {"text": "Ada"}}, [{"time": 1, "value": "12"}], [[1, 2]], '{"a": 1}\n{"a": 2}'],
)
def test_other_json_is_refused(content):
    with pytest.raises(InputError, match="holds no speech"):
        passages(content)


def test_json_after_a_comment_is_not_read_as_prose():
    with pytest.raises(InputError, match="other text before its JSON"):
        passages(f"// exported today\n{json.dumps(PLAIN)}", "talk.json")


def laid_out(layout, turns=TURNS):
    return "\n".join(
        layout.format(
            who=who,
            lower=who.lower(),
            initials="".join(part[0] for part in who.split()),
            text=text,
            short=f"{at // 60}:{at % 60:02}",
            long=f"00:{at // 60:02}:{at % 60:02}",
            spelled=f"{at // 60} minutes {at % 60} seconds",
        )
        for who, at, text in turns
    )


LAYOUTS = [
    "[{long}] **{who}:** {text}",
    "**[{long}] {who}:** {text}",
    "- **{long}** __{who}__: {text}",
    "**{who}** ({short}): {text}",
    "**{who}:** [{long}] {text}",
    "**{who} [{long}]:** {text}",
    "### {who} ({short})\n\n{text}\n",
    "[{short}](https://example.com/?t=1) {who}: {text}",
    "{long}:00 - {long}:00\n{who}\n{text}\n",
    "{long};00 - {long};15\n{who}\n{text}\n",
    "{long}.0 --> {long}.9\n{who}\n{text}",
    "{who}\n{short}\n{text}",
    "{long} {who}\n{text}",
    "{short} - {who}\n  {text}",
    "{short} {who}: {text}",
    "{who} - {short}\n{text}",
    "{who}: {short}\n{text}",
    "{lower}   {short}\n{text}",
    "{lower}: [{long}] {text}",
    "[{long}] {lower}: {text}",
    "[{who}] {long}\n{text}\n",
    "{initials}\n\n{who}\n{spelled}{short}\n{who} {spelled}\n{text}",
    "{who}\n{spelled}\n{short}\n{who} {spelled}\n{text}",
    "{who} {spelled}\n{text}",
    "{long}.000 --> {long}.900\n{lower}: {text}\n",
    "{long}.000 --> {long}.900\n<v {who}><ruby>{text}<rp>(<rt>Ada</ruby>\n",
]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_times_and_speakers_are_found_in_any_layout(layout, caplog):
    content = laid_out(layout)
    assert speech(content) == SAID.lower()
    assert mentions(content) == [(70, "cy ray" if "lower" in layout else "Cy Ray")]
    assert not caplog.records


@pytest.mark.parametrize(
    "name", ["Cy Ray she/her", "cy", "Ray, Cy (Guest)", "Cy's iPhone", "Cy | ACME", "+1 555"]
)
@pytest.mark.parametrize(
    "layout", ["{long}.0 --> {long}.9\n{who}: {text}\n", "{long}.0 --> {long}.9\n{who}\n{text}\n"]
)
def test_a_meetings_display_names_are_speakers(name, layout):
    assert mentions(laid_out(layout, [TURNS[0], (name, 70, "Ada"), TURNS[2]])) == [(70, name)]


@pytest.mark.parametrize(
    "content",
    [
        "we meet at 10:30\nTake 10 minutes\nthen lunch\n12:30 suits me",
        "0:01\nGood Morning\nall of you\n0:05\nwe met\nAda there\n0:09\nso you did\nin Rome",
        "0:01\n早上好\n各位\n0:05\n我们见面了\n在那里\n0:09\n是的\n没错",
    ],
)
def test_speech_that_looks_like_a_heading_is_kept(content):
    kept = [line for line in content.split("\n") if not line.startswith("0:")]
    assert speech(content) == " ".join(words_of(" ".join(kept)))


def test_a_clause_before_a_colon_is_speech_among_labels():
    content = "Bo: a\nCy: b\nBo: c\nCy: d\nso here is the thing about Ada: she left"
    assert mentions(content) == [(None, "Cy")]


SAMI = (
    "<SAMI><BODY><SYNC Start=0><P Class=EN ID=Source>Cy Ray<SYNC start='70000'><P Class=EN>we met<br>Ada"
    "<P Class=FR>voici Ada<SYNC Start=72000><P Class=EN>&nbsp;</BODY></SAMI>"
)
FRAMES = words(
    lambda w, a, b, _: {"word": w, "start_offset": int(a * 12.5), "end_offset": int(b * 12.5)}, TURNS * 2
)


@pytest.mark.parametrize(
    ("content", "start", "warning"),
    [
        ("start,text\n00:01:10:12,Ada\n00:01:12:24,left", 70.48, "25 a second is assumed"),
        ("start,text\n00;01;10;15,Ada\n00;01;12;02,left", 70.5, ""),
        ("start,text\n00:00:12,Hello there\n00:10:00,Ada left", 600, ""),
        ("start_s,text\n12,Hello there\n6000,Ada left", 6000, ""),
        ("Start (ms),End (ms),Word\n10,20,Hello\n20,30,Ada", 0.02, ""),
        ("time,text\n00:01:10 - 00:01:12,Ada", 70, ""),
        (
            "start,text\n12,Welcome to the room\n290,Ada left the summit\n600,The page is missing",
            290,
            "could be",
        ),
        ("start_frame,text\n250,Ada", None, "frames of an unknown length"),
        ({"word": FRAMES[:13]}, None, "neither seconds nor milliseconds"),
        ("[Bo] 23:59:30\nhello\n[Cy] 00:00:40\nAda", 70, "times of day"),
        (SAMI, 70, "several languages"),
        (
            {"segments": [{"text": "Ada", "start": 7}], "notes": [{"text": "Ada who?", "start": 9}]},
            7,
            "'notes'",
        ),
        ('Here is the transcript:\n```json\n[{"text": "Ada", "start": 7}]\n```', 7, "around its code fence"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_what_cannot_be_told_draws_a_warning(content, start, warning, caplog):
    assert [time for time, _ in mentions(content)] == [start]
    assert warning in caplog.text
    assert bool(warning) == bool(caplog.text)


def test_sami_names_its_speaker_once():
    assert mentions(SAMI) == [(70, "Cy Ray")]


def test_ttml_inherits_time_and_speaker_and_hides_ruby():
    content = (
        '<tt><body begin="60s" agent="Cy"><div><p begin="10s"><span ruby="base">Ada</span> '
        '<span ruby="text">Ada</span></p></div></body></tt>'
    )
    assert mentions(content) == [(70, "Cy")]


@pytest.mark.parametrize(
    "layout", ["{initials}\n{who}\n{spelled}{short}\n{who} {spelled}\n {text}", LAYOUTS[10]]
)
def test_places_hold_only_speech(layout):
    source = Source(Path("talk"), laid_out(layout))
    (strand,) = detect(source).places(source)
    assert [field.content.text for field in strand.fields] == [text for _, _, text in TURNS]


@pytest.mark.parametrize(
    ("line", "rest"), [(" >> Bo: hi", "hi"), ("**Bo:** hi", "hi"), ("[Bo]: hi", "hi"), ("Ada: hi", "Ada: hi")]
)
def test_a_label_is_measured_only_for_a_known_speaker(line, rest):
    assert line[label_length(line, {"Bo"}) :] == rest


def test_sentences_without_spaces_are_not_taken_for_words():
    said = [{"text": "我们明天去北京开会", "start": 3.0 * n, "end": 3.0 * n + 3} for n in range(20)]
    assert mentions({"segments": [*said, {"text": "Ada", "start": 60.0}]}) == [(60, None)]


@pytest.mark.parametrize(
    ("written", "seconds"),
    [
        (["980.5", "1,275.25"], [980.5, 1275.25]),
        (["980,5", "1.275,25"], [980.5, 1275.25]),
        (["1'272.5", "1'275.25"], [1272.5, 1275.25]),
        (["1 272 500", "1 275 250"], [1272.5, 1275.25]),
        (["998,500", "1,001,250"], [998.5, 1001.25]),
        (["998", "1,001"], [998, 1001]),
        (["1,275", "4,500"], [1.275, 4.5]),
    ],
)
def test_a_tables_times_may_have_a_thousands_separator(write, written, seconds):
    table = write(
        "talk.tsv", "start\ttext\n" + "".join(f"{time}\tand so Marco said that\n" for time in written)
    )
    assert [mention.start for mention in namenorm.search("Marco", table, exact=True)] == seconds


@pytest.mark.parametrize("line", ["<v\xa0Ada\xa0King>so Marco said", "Ada\xa0King:\xa0so Marco said"])
def test_a_speakers_name_may_have_no_break_spaces(write, line):
    cues = "".join(f"\n00:0{n}.000 --> 00:0{n + 1}.000\n{line} {n}\n" for n in range(2))
    mentions = namenorm.search("Marco", write("talk.vtt", f"WEBVTT\n{cues}"), exact=True)
    assert [(mention.speaker, "Ada" in mention.context) for mention in mentions] == [("Ada King", False)] * 2


def test_words_keep_their_times_where_the_text_has_other_apostrophes(write):
    words = [
        {"word": word, "start": n + 0.5, "end": n + 1.0} for n, word in enumerate(["so", "Marco's", "boat"])
    ]
    segment = {"text": "so Marco’s boat", "start": 0.5, "end": 3.0, "speaker": 1.0, "words": words}
    (mention,) = namenorm.search("Marco", write("talk.json", json.dumps({"segments": [segment]})), exact=True)
    assert (mention.start, mention.speaker) == (1.5, "1")


SPAN = {"start": 64.0, "end": 66.0}


@pytest.mark.parametrize(
    "messages",
    [
        [
            {"type": "partial", "text": "so Marco", **SPAN},
            {"type": "final", "text": "So Marco said.", **SPAN},
        ],
        [
            {"turn_order": 0, "end_of_turn": ends, "transcript": text, **SPAN}
            for ends, text in ((False, "so Marco"), (True, "so Marco said"), (True, "So Marco said."))
        ],
        [
            {"turn_index": 0, "audio_window_start": 64.0, "audio_window_end": 66.0, "transcript": text}
            for text in ("so Marco", "So Marco said.")
        ],
        [{"text": "So Marco said.", **SPAN}, {"type": "transcript.text.done", "text": "So Marco said."}],
        [{"turn_index": 0, "text": "So Marco", **SPAN}, {"turn_index": 0, "text": "said.", "start": 66.0}],
    ],
)
def test_a_live_stream_is_read_once(write, caplog, messages):
    stream = write("live.jsonl", "\n".join(map(json.dumps, [{"message": "RecognitionStarted"}, *messages])))
    mentions = namenorm.search("Marco", stream, exact=True)
    assert [(mention.context, mention.start) for mention in mentions] == [("So Marco said.", 64.0)]
    assert caplog.text == ""


def test_each_file_of_a_batch_is_a_recording(write):
    def result(name):
        text = f"Thank you for calling the help desk, Marco {name}"
        words = [{"word": word, "startOffset": f"{n + 1}s"} for n, word in enumerate(text.split())]
        return {"transcript": {"results": [{"alternatives": [{"transcript": text, "words": words}]}]}}

    batch = write(
        "batch.json", json.dumps({"results": {f"gs://calls/{name}.wav": result(name) for name in "ab"}})
    )
    mentions = namenorm.search("Marco", batch, exact=True)
    assert [(mention.recording, mention.start) for mention in mentions] == [("a.wav", 8.0), ("b.wav", 8.0)]


@pytest.mark.parametrize("label", ["[SPEAKER_01]: ", "<v SPEAKER_01>"])
def test_highlighted_words_keep_their_speaker(write, label):
    lines = ["<u>so</u> Marco said", "so <u>Marco</u> said", "so Marco <u>said</u>"]
    cues = "".join(f"\n00:0{n}.000 --> 00:0{n + 1}.000\n{label}{line}\n" for n, line in enumerate(lines))
    (mention,) = namenorm.search("Marco", write("talk.vtt", f"WEBVTT\n{cues}"), exact=True)
    assert (mention.context, mention.start, mention.speaker) == ("so Marco said", 1.0, "SPEAKER_01")


def test_a_rolling_line_is_a_repeat_whatever_its_apostrophes(write):
    lines = ["so it's Marco", "so it’s Marco\nwho came", "who came\nand left"]
    cues = "".join(f"\n00:0{n}.000 --> 00:0{n + 1}.000\n{line}\n" for n, line in enumerate(lines))
    assert len(namenorm.search("Marco", write("talk.vtt", f"WEBVTT\n{cues}"), exact=True)) == 1
