"""Open, create and lock an index in a folder, and delete the files that it no longer needs."""

import json
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from pathlib import Path

from indexer.engines import MARKER
from indexer.engines.catalog import Catalog
from indexer.engines.notes import DECISIONS, FileNote
from indexer.engines.roots import Classification
from indexer.engines.whoosh import segments, writing
from indexer.engines.whoosh.snapshot import View, WhooshSnapshot, save_state, state_path
from indexer.engines.whoosh.update import WhooshUpdate
from indexer.errors import DamagedIndexError, InputError, describe
from indexer.lexicon import Lexicon
from indexer.progress import log
from indexer.storage import replacing

_VERSION = 1
_LOCK = "write.lock"
_OWN_FILE = re.compile(
    r"_MAIN_\d+\.toc.*|MAIN_\w+\..+|MAIN\.tmp|state-\d+\.npz|\.(?:state-\d+\.npz|namenorm-index\.json)\.\w+\.tmp"
)


def can_be_made_again(name: str) -> bool:
    """Whether a file of this name in an index's folder is the engine's, and holds nothing of the user's."""
    return name in (MARKER, _LOCK) or bool(_OWN_FILE.fullmatch(name))


class WhooshEngine:
    """The `Engine` for an index in a folder."""

    host = None
    pack = staticmethod(writing.pack)

    def __init__(self, folder: Path, view: View | None = None) -> None:
        self.folder, self._view = folder, view

    def exists(self) -> bool:
        return (self.folder / MARKER).exists()

    def snapshot(self) -> WhooshSnapshot:
        return self._latest(self._view)

    def _latest(self, view: View | None = None) -> WhooshSnapshot:
        self._check_marker()
        while True:
            generation = segments.latest_generation(self.folder)
            try:
                return WhooshSnapshot(self.folder, generation, view)
            except DamagedIndexError:
                if segments.latest_generation(self.folder) != generation:
                    continue  # a writer has cleared that generation away
                if generation < 0 and self._is_half_created():
                    raise InputError(f"{self.folder}: nothing is indexed yet; run `namenorm index`") from None
                raise

    def note(self, name: str) -> FileNote:
        return FileNote(self.folder / name)

    @contextmanager
    def updating(self, *, afresh: bool = False) -> Iterator[WhooshUpdate]:
        try:
            self._check_is_ours_or_empty()
            self.folder.mkdir(parents=True, exist_ok=True)
            with self._locked():
                replaces = afresh and self._is_whole()
                if not replaces and (afresh or not self.exists() or self._is_half_created()):
                    self._create()
                generation = segments.latest_generation(self.folder)
                start = WhooshSnapshot(self.folder, generation, as_empty=True) if afresh else self._latest()
                try:
                    with closing(WhooshUpdate(start, self._swept, replaces=replaces)) as update:
                        yield update
                finally:
                    self._sweep()
        except OSError as error:
            raise InputError(
                f"{self.folder}: cannot write the index ({describe(error)});"
                " it is as it was, so mend that and run again"
            ) from error

    def _check_marker(self) -> None:
        """Whoosh unpickles what it opens, so it is never shown a folder that namenorm did not make."""
        try:
            version = int(json.loads((self.folder / MARKER).read_bytes())["version"])
        except (FileNotFoundError, NotADirectoryError):
            cause = "not a namenorm index" if self.folder.exists() else "no such index"
            raise InputError(
                f"{self.folder}: {cause}; make one with `namenorm index PATH --index FOLDER`"
            ) from None
        except OSError as error:
            raise InputError(
                f"{self.folder}: cannot read the index ({describe(error)}); check its permissions"
            ) from error
        except (ValueError, LookupError, TypeError) as error:
            raise DamagedIndexError(self.folder) from error
        if version > _VERSION:
            raise InputError(f"{self.folder}: this index is of a newer format ({version}); upgrade namenorm")

    def _check_is_ours_or_empty(self) -> None:
        if self.exists():
            with suppress(DamagedIndexError):
                self._check_marker()
        elif self.folder.exists():
            if not self.folder.is_dir():
                raise InputError(f"{self.folder}: not a folder; give a new or empty folder for the index")
            names = {path.name for path in self.folder.iterdir()} - {DECISIONS, f".{DECISIONS}.lock", _LOCK}
            if MARKER not in names and any(not name.startswith(f".{MARKER}.") for name in names):
                raise InputError(
                    f"{self.folder}: holds other files; give a new or empty folder for the index"
                )

    def _is_whole(self) -> bool:
        with suppress(InputError), closing(self.snapshot()) as snapshot:
            return snapshot.catalog.finished
        return False

    def _is_half_created(self) -> bool:
        """Whether creating the empty index was interrupted."""
        later_states = [
            path for path in self.folder.glob("state-*.npz") if path != state_path(self.folder, 0)
        ]
        return segments.latest_generation(self.folder) < 0 and not later_states

    @contextmanager
    def _locked(self) -> Iterator[None]:
        lock = segments.FileLock(self.folder / _LOCK)
        if not lock.acquire():
            log.warning("%s: another run is writing to this index; waiting for it to finish", self.folder)
            while not lock.acquire():
                time.sleep(0.05)
        try:
            yield
        finally:
            lock.release()

    def _create(self) -> None:
        with replacing(self.folder / MARKER) as file:
            file.write(json.dumps({"format": "namenorm index", "version": _VERSION}).encode())
        self._remove(keeping=set())
        save_state(state_path(self.folder, 0), Catalog(), Lexicon.empty(), Classification())
        segments.commit(self.folder, [], 0)

    def _swept(self) -> WhooshSnapshot:
        self._sweep()
        return self._latest()

    def _sweep(self) -> None:
        """Clear away earlier generations, and whatever a failed or killed run left."""
        with suppress(Exception):  # if the table of contents is damaged, nothing is known to be waste
            generation = segments.latest_generation(self.folder)
            live = segments.files_of(self.folder, generation)
            self._remove(keeping={*live, state_path(self.folder, generation).name})

    def _remove(self, keeping: set[str]) -> None:
        for path in sorted(self.folder.iterdir(), key=lambda path: path.suffix != ".toc"):
            if _OWN_FILE.fullmatch(path.name) and path.name not in keeping:
                with suppress(PermissionError) if keeping else nullcontext():  # Windows keeps what is open
                    shutil.rmtree(path) if path.is_dir() else path.unlink()
