"""Servers that outlive the command which starts them. Each has a folder, which its arguments name."""

import os
import signal
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress

_NO_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def start(command, home):
    with (home / "log").open("w") as log:
        server = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
        )
    (home / "pid").write_text(str(server.pid))


def wait_for(health, home):
    deadline = time.monotonic() + 180
    while _process_of(home) and time.monotonic() < deadline:
        with suppress(OSError), _NO_PROXY.open(health, timeout=40):
            return
        time.sleep(0.5)
    sys.exit(f"The server did not start:\n{(home / 'log').read_text()[:2000]}")


def stop(home):
    """By SIGKILL."""
    if pid := _process_of(home):
        os.kill(pid, signal.SIGKILL)


def _process_of(home):
    """Its id, if that is still the server's."""
    with suppress(FileNotFoundError):
        pid = (home / "pid").read_text()
        command = subprocess.run(["ps", "-ww", "-o", "args=", "-p", pid], capture_output=True, text=True)
        if f"{home} " in command.stdout or f"{home}/" in command.stdout:
            return int(pid)
    return None
