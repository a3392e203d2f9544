"""Audio and video, which are played beside a transcript and never read."""

from pathlib import Path

from indexer.errors import InputError

_AUDIO = ".aac .aif .aiff .amr .flac .m4a .m4b .mp3 .oga .ogg .opus .wav .wma"
_VIDEO = ".3gp .avi .m4v .mkv .mov .mp4 .mpeg .mpg .ogv .webm .wmv"
VIDEO_SUFFIXES = frozenset(_VIDEO.split())
MEDIA_SUFFIXES = VIDEO_SUFFIXES.union(_AUDIO.split())


def no_transcripts(where: Path) -> InputError:
    """The error for recordings that were given in place of their transcripts."""
    return InputError(
        f"{where}: only audio or video is there, and namenorm needs transcripts; make them with a speech"
        " recogniser, as in `whisper talk.mp3 --output_format srt`, and keep them beside the recordings"
    )
