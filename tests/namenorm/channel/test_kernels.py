"""What `channel/kernels.py` assumes of numba's internals. Run these before allowing a newer numba."""

import json
import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from namenorm.channel.kernels import inlined
from tests.conftest import ROOT

SAMPLE = """
import json, sys
from indexer.progress import log
from namenorm.channel.kernels import kernel

notices = []
log.info = notices.append
sys.modules["namenorm.sample"] = sys.modules[__name__]
__name__ = "namenorm.sample"
if "full-disk" in sys.argv:
    import resource
    resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))  # room for the index, but not for the code

@kernel
def answer():
    return {}

print(json.dumps(dict(answer=answer(), loads=len(answer.stats.cache_hits), notices=len(notices))))
"""
SEARCHES = """
import json, sys
import numpy as np
from indexer.arrays import Strings
from indexer.lexicon import WordGraph
from namenorm.channel.decoder import Search, decode
from namenorm.channel.walk import Beam, nearest_phrases, walk
from namenorm.models.model import load_model

HEAVY = "numba.np.linalg", "numba.np.npyimpl"
model, words = load_model("spelling"), ["ana", "anna", "hanna"]
results = [
    walk("anna", [model.channel], WordGraph.of(words), Beam(9, 20.0, 2, 1.0))[0].tolist(),
    nearest_phrases(Strings.pack(words), np.arange(3), model.channel, WordGraph.of(words), 2).tolist(),
    decode(model.channel.options("anna", 0.01), Search(9, 9.0), 3, model.letters).scores.tolist(),
    model.channel.log_likelihoods(words, words).tolist(),
    model.letters.log_probabilities(Strings.pack(words)).tolist(),
]
"""


def environment(**variables):
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), *sys.path]), **variables}


def output_of(*arguments, **variables):
    done = subprocess.run(
        [sys.executable, *arguments],
        env=environment(**variables),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)


@pytest.fixture
def script(write):
    return write("sample.py", SAMPLE.format(42))


def call(script, *arguments):
    return output_of(script, *arguments, NUMBA_CACHE_DIR=str(script.parent / "cache"))


def compiled(answer):
    return {"answer": answer, "loads": 0, "notices": 1}


def loaded(answer):
    return {"answer": answer, "loads": 1, "notices": 0}


def test_a_second_process_loads_the_kernels_without_the_compiler():
    here = {}
    exec(SEARCHES, here)
    report = "print(json.dumps([results, *map(sys.modules.__contains__, HEAVY)]))"
    assert output_of("-c", SEARCHES + report) == [here["results"], False, False]
    numba.njit(lambda: 0)()
    assert "numba.np.linalg" in sys.modules, "no longer a sign that the compiler was set up"


def test_a_new_kernel_may_call_one_that_was_loaded(script):
    assert call(script) == compiled(42)
    caller = """
import sample
@sample.kernel
def twice():
    return 2 * sample.answer()
print(twice())
"""
    (other := script.with_name("caller.py")).write_text(caller)
    lines = subprocess.run(
        [sys.executable, other],
        env=environment(NUMBA_CACHE_DIR=str(script.parent / "cache")),
        capture_output=True,
        text=True,
    ).stdout.splitlines()
    assert list(map(json.loads, lines)) == [loaded(42), 84]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_is_replaced(script, suffix):
    assert call(script) == compiled(42)
    [file] = script.parent.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[:40])
    assert call(script) == compiled(42)
    assert call(script) == loaded(42)


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_a_full_disk_does_not_leave_outdated_code_in_use(script):
    assert call(script) == compiled(42)
    script.write_text(SAMPLE.format(1234))
    assert call(script, "full-disk") == compiled(1234)
    assert call(script) == compiled(1234)


@pytest.mark.skipif(sys.platform != "linux", reason="blocks the cache folders that Linux has")
def test_a_read_only_install_with_no_home_caches_in_a_private_temporary_folder(script, write):
    blocked = str(write("__pycache__", "a file, so no folder can be made here"))
    folders = {"NUMBA_CACHE_DIR": blocked, "XDG_CACHE_HOME": blocked, "TMPDIR": str(script.parent)}
    assert [output_of(script, **folders) for _ in range(2)] == [compiled(42), loaded(42)]
    (script.parent / f"namenorm-{os.getuid()}").chmod(0o777)
    assert output_of(script, **folders) == compiled(42)


def test_an_inner_loop_is_compiled_without_the_runtime_that_counts_references():
    allocate = inlined(lambda size: np.empty(size)[0])
    with pytest.raises(Exception, match="NRT"):
        numba.njit(lambda: allocate(1))()
