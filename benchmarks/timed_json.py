"""The podcast's words as plain text, and as Whisper's JSON with a time for each."""

import json

from indexer.formats.transcript import read_transcript


def write_both(episodes, folder, words):
    """Returns the folders of the two. Each segment's time is shared evenly among its words."""
    plain, timed = folder / "plain", folder / "timed"
    plain.mkdir(parents=True), timed.mkdir()
    for episode in sorted(episodes.iterdir()):
        segments = [
            _segment(number, cue) for number, cue in enumerate(read_transcript(episode).cues) if cue.text
        ]
        name, text = episode.name.partition(".")[0], "".join(segment["text"] for segment in segments)
        (plain / f"{name}.txt").write_text(
            "\n".join(segment["text"].strip() for segment in segments), "utf-8"
        )
        (timed / f"{name}.json").write_text(
            json.dumps({"text": text, "segments": segments, "language": "en"})
        )
        if (words := words - len(text.split())) <= 0:
            break
    return plain, timed


def _segment(number, cue):
    words = cue.text.split()
    times = [round(cue.start + (cue.end - cue.start) * n / len(words), 2) for n in range(len(words) + 1)]
    return {
        "id": number,
        "start": cue.start,
        "end": cue.end,
        "text": f" {cue.text}",
        "tokens": [len(word) for word in words],
        "words": [
            {"word": f" {word}", "start": start, "end": end, "probability": 0.9}
            for word, start, end in zip(words, times, times[1:], strict=False)
        ],
    }
