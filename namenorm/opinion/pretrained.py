"""Which language model is asked, and where its files are: in the hub's cache, or in the user's folder."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from indexer.derived import Derived, derived
from indexer.errors import InputError, describe
from indexer.progress import log

NAME, REVISION = "HuggingFaceTB/SmolLM2-135M", "93efa2f097d58c2a74874c7e644dbc9b0cee75a2"
LANGUAGE = "en"
_SIZE = "270 MB"
_SHA256 = {
    "config.json": "1d556eab73b69c7f11f64c557a2f9c6f440bd4c6b89bb2584a6b498c92603843",
    "tokenizer.json": "9ca9acddb6525a194ec8ac7a87f24fbba7232a9a15ffa1af0c1224fcd888e47c",
    "model.safetensors": "80521b40281d6ce74e35c9282c22539e75aa0ac8578892b2a59955ef78d55da1",
}
"""The weights of the second opinion are fitted for this model, so another would give wrong probabilities."""
_DOWNLOAD = f"hf download {NAME} {' '.join(_SHA256)} --revision {REVISION}"


class ModelFiles(NamedTuple):
    config: Path
    tokenizer: Path
    weights: Path


def model_files(folder: Path | None) -> ModelFiles:
    """With no folder, they are downloaded once. From then on the hub is not asked."""
    remedy = (
        f"give the folder that `{_DOWNLOAD} --local-dir FOLDER` makes"
        if folder
        else f"run `{_DOWNLOAD} --force-download`"
    )
    paths = {name: folder / name if folder else _from_the_hub(name) for name in _SHA256}
    for name, path in paths.items():
        try:
            digest = _sha256(path)
        except OSError as error:
            raise InputError(f"{path}: {describe(error)}; {remedy}") from error
        if digest != _SHA256[name]:
            raise InputError(f"{path}: damaged, or not of the model that the second opinion needs; {remedy}")
    return ModelFiles(*paths.values())


def _sha256(path: Path) -> str:
    """It is worked out again only when the file changes."""

    def make() -> Derived:
        with path.open("rb") as file:
            return {"sha256": hashlib.file_digest(file, "sha256").hexdigest()}, {}

    return str(derived("digest", [path], make)[0]["sha256"])


def _from_the_hub(name: str) -> Path:
    from huggingface_hub import constants, hf_hub_download, try_to_load_from_cache

    # A download would call on the hub even for a file that it has.
    if isinstance(cached := try_to_load_from_cache(NAME, name, revision=REVISION), str):
        return Path(cached)
    if name.endswith(".safetensors"):
        log.info("Downloading %s, once (%s)", NAME, _SIZE)
    try:
        return Path(hf_hub_download(NAME, name, revision=REVISION))
    except Exception as error:  # its HTTP library's errors come through, and that library changes
        if isinstance(error, OSError) and error.errno:
            raise InputError(
                f"{constants.HF_HUB_CACHE}: cannot keep the second opinion's model there ({describe(error)});"
                f" set HF_HOME to a folder with {_SIZE} free"
            ) from error
        raise InputError(
            f"{NAME}: cannot download the second opinion's model, as the hub is out of reach or refuses;"
            f" check the network, or run `{_DOWNLOAD} --local-dir FOLDER` elsewhere and give FOLDER to"
            " --second-opinion-model"
        ) from error
