"""Real OpenSearch nodes on loopback, from Maven's jars. They need `mvn`, and Java 17, or 21 for version 3."""

import os
import shutil
import signal
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

HERE = Path(__file__).parent
HOME = HERE.parent.parent / ".opensearch"
VERSION = os.environ.get("NAMENORM_TEST_OPENSEARCH_VERSION", "2.19.6")
JARS = HOME / f"jars-{VERSION}"
FIRST_PORT = 9250
_NO_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def start(port, cluster_ports=()):
    """One node with no data, alone or as one of a cluster."""
    if not JARS.exists():
        fetch = ["mvn", "-q", "-B", "dependency:copy-dependencies", f"-DoutputDirectory={HOME / 'fetched'}"]
        subprocess.run([*fetch, f"-Dopensearch.version={VERSION}"], cwd=HERE, check=True, stdout=sys.stderr)
        (HOME / "fetched").rename(JARS)
    stop(port)
    shutil.rmtree(home := HOME / str(port), ignore_errors=True)
    home.mkdir()
    settings = {
        "path.home": home,
        "node.name": port,
        "network.host": "127.0.0.1",
        "http.port": port,
        "transport.port": port + 100,
        "cluster.routing.allocation.disk.threshold_enabled": "false",
    }
    if cluster_ports:
        settings["discovery.seed_hosts"] = ",".join(f"127.0.0.1:{other + 100}" for other in cluster_ports)
        settings["cluster.initial_cluster_manager_nodes"] = ",".join(map(str, cluster_ports))
    else:
        settings["discovery.type"] = "single-node"
    command = ["java", "-Xmx1g", "-XX:+UseSerialGC", "-cp", f"{JARS}/*", HERE / "TestNode.java"]
    with (home / "log").open("w") as log:
        node = subprocess.Popen(
            [*command, *(f"{name}={value}" for name, value in settings.items())],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
    (home / "pid").write_text(str(node.pid))


def wait_for(port, nodes=1):
    url, deadline = f"http://127.0.0.1:{port}", time.monotonic() + 180
    while _process_of(port) and time.monotonic() < deadline:
        health = f"{url}/_cluster/health?wait_for_nodes={nodes}&timeout=1s"
        with suppress(OSError), _NO_PROXY.open(health, timeout=40):
            return url
        time.sleep(0.5)
    sys.exit(f"The node did not start:\n{(HOME / str(port) / 'log').read_text()[:2000]}")


def stop(port):
    """By SIGKILL."""
    if pid := _process_of(port):
        os.kill(pid, signal.SIGKILL)


def _process_of(port):
    """Its id, if that is still the node's."""
    with suppress(FileNotFoundError):
        pid = (HOME / str(port) / "pid").read_text()
        command = subprocess.run(["ps", "-ww", "-o", "args=", "-p", pid], capture_output=True, text=True)
        if f"path.home={HOME / str(port)} " in command.stdout:
            return int(pid)
    return None
