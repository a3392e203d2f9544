"""The entry point. Installed scripts import `run` from here, so this path must never change."""

import gc
import os


def run() -> None:
    """Run the command line."""
    gc.set_threshold(200_000)  # loading and indexing make millions of objects, and few cycles
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and its idle threads spin
    os.environ.setdefault(
        "HF_HUB_VERBOSITY", "error"
    )  # a failed download gets one line, not one for each try
    from indexer.progress import log
    from namenorm.cli import main

    log.propagate = False  # a library may give the root logger a handler
    try:
        main(prog_name="namenorm")
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
