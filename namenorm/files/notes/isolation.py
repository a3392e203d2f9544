"""Read documents in a process of their own, so that one which exhausts memory or time costs only itself."""

import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from indexer.errors import InputError, describe
from indexer.progress import collected_warnings, log
from indexer.update.workers import start_module
from namenorm.files.notes.document import Document, RefusalError

MOST_MEMORY, MOST_SECONDS = 1 << 30, 30
_TOO_MUCH = f"it takes more than {MOST_MEMORY >> 30} GB or {MOST_SECONDS} seconds to read; save just its text"

_Reply = tuple[list[Document], list[str]]
"""What a file holds, and the warnings about it."""


class Reader:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def documents_in(self, path: Path) -> list[Document]:
        """None, with a warning, if the file cannot be read."""
        documents, warnings = self._asked(path)
        for warning in warnings:
            log.warning("%s", warning)
        return documents

    def close(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            with suppress(OSError):
                process.communicate()

    def _asked(self, path: Path) -> _Reply:
        pipe = subprocess.PIPE
        process = self._process = self._process or start_module(
            __name__, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
        )
        assert process.stdin and process.stdout
        (alarm := threading.Timer(MOST_SECONDS, process.kill)).start()
        try:
            pickle.dump(path, process.stdin)
            process.stdin.flush()
            reply: _Reply = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.close()
            return _refused(f"{path}: {_TOO_MUCH}")
        finally:
            alarm.cancel()
        return reply


def _refused(reason: str) -> _Reply:
    return [], [f"{reason}. It is left out of the notes"]


def _read(path: Path) -> _Reply:
    from namenorm.files.notes.formats import documents_in

    try:
        with collected_warnings() as warnings:
            documents = list(documents_in(path))
        if not any(one.lines for one in documents):
            raise RefusalError("it has no words; if it is a scanned document, run OCR on it")
        return documents, warnings
    except InputError as error:
        return _refused(str(error))
    except RefusalError as error:
        return _refused(f"{path}: {error}")
    except MemoryError:
        return _refused(f"{path}: {_TOO_MUCH}")
    except OSError as error:
        return _refused(f"{path}: cannot read it ({describe(error)}); check its permissions")
    except Exception as error:  # the libraries have no one error for a damaged file
        return _refused(f"{path}: it is damaged ({error!s:.100}); save it again, or as plain text")


def _serve() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a lower limit holds already
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    with suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(_read(pickle.load(sys.stdin.buffer)), replies)
            replies.flush()


if __name__ == "__main__":
    _serve()
