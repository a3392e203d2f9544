"""The audio or video that lies beside a transcript."""

from contextlib import suppress
from pathlib import Path

from indexer.formats.media import MEDIA_SUFFIXES, VIDEO_SUFFIXES
from indexer.update.duplicates import family

_WIDELY_PLAYED = (".mp4", ".webm", ".mp3", ".m4a", ".ogg", ".opus", ".wav", ".flac")


def media_beside(transcript: Path, recording: str) -> Path | None:
    """Named after the recording, or else the file. A link counts only if it leads to media too."""
    found = []
    with suppress(OSError):
        stems = [recording, family(transcript)[1]]
        found = [
            (stems.index(path.stem), path.suffix.lower() not in _WIDELY_PLAYED, path)
            for path in transcript.parent.iterdir()
            if path.stem in stems
            and {path.suffix.lower(), path.resolve().suffix.lower()} <= MEDIA_SUFFIXES
            and path.is_file()
        ]
    return min(found)[-1] if found else None


def kind_of(media: Path) -> str:
    return "video" if media.suffix.lower() in VIDEO_SUFFIXES else "audio"
