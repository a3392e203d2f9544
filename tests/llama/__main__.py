"""python -m tests.llama start|stop"""

import sys

from tests import llama

if sys.argv[1:] == ["stop"]:
    llama.stop()
else:
    print(f"export NAMENORM_TEST_LLM={llama.start()}")
