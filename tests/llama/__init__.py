"""A real llama-server on loopback, with a small instruction model. It needs the program, or `micromamba`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests import servers

HOME = Path(__file__).parent.parent.parent / ".llama"
MODEL = os.environ.get("NAMENORM_TEST_LLM_MODEL", "HuggingFaceTB/SmolLM2-135M-Instruct")
PORT, KEY, CONTEXT = 9280, "key-of-the-tests", 4096
_MOST_TOKENS = 150
"""Of a reply. So small a model may never stop."""


def start():
    """Return its address."""
    from tests.llama.converting import convert

    stop()
    HOME.mkdir(exist_ok=True)
    if not (model := HOME / f"{MODEL.rpartition('/')[2]}.gguf").exists():
        convert(MODEL, model)
    settings = {"model": model, "host": "127.0.0.1", "port": PORT, "api-key": KEY, "ctx-size": CONTEXT}
    settings |= {"predict": _MOST_TOKENS, "parallel": 1, "seed": 0, "threads": 1}
    servers.start(
        [_program(), *(str(part) for name, value in settings.items() for part in (f"--{name}", value))], HOME
    )
    servers.wait_for(f"http://127.0.0.1:{PORT}/health", HOME)
    return f"http://127.0.0.1:{PORT}/v1"


def stop():
    servers.stop(HOME)


def _program():
    if program := shutil.which("llama-server") or shutil.which(HOME / "conda" / "bin" / "llama-server"):
        return program
    if not shutil.which("micromamba"):
        sys.exit("Install llama.cpp's llama-server, or micromamba, which will fetch it from conda-forge.")
    install = [
        "micromamba",
        "create",
        "-y",
        "-q",
        "-p",
        HOME / "conda",
        "-c",
        "conda-forge",
        "llama.cpp=*=cpu*",
    ]
    subprocess.run(install, check=True, stdout=sys.stderr)
    return HOME / "conda" / "bin" / "llama-server"
