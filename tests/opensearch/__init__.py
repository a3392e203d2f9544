"""Real OpenSearch nodes on loopback, from Maven's jars. They need `mvn`, and Java 17, or 21 for version 3."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests import servers

HERE = Path(__file__).parent
HOME = HERE.parent.parent / ".opensearch"
VERSION = os.environ.get("NAMENORM_TEST_OPENSEARCH_VERSION", "2.19.6")
JARS = HOME / f"jars-{VERSION}"
FIRST_PORT = 9250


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
    servers.start([*command, *(f"{name}={value}" for name, value in settings.items())], home)


def wait_for(port, nodes=1):
    url = f"http://127.0.0.1:{port}"
    servers.wait_for(f"{url}/_cluster/health?wait_for_nodes={nodes}&timeout=1s", HOME / str(port))
    return url


def stop(port):
    servers.stop(HOME / str(port))
