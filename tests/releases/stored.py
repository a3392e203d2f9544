"""The files that releases wrote."""

import json
import socket

from tests.conftest import ROOT

FORMATS = ROOT / "tests" / "formats"


def restored_in_cluster(dump, request):
    """The address of a new index that holds these documents, seen from the host that wrote them."""
    request.getfixturevalue("monkeypatch").setattr(socket, "gethostname", lambda: "archive")
    (_, client), where = request.getfixturevalue("opensearch"), request.getfixturevalue("new_cluster_index")()
    name, stored = where.rpartition("/")[2], json.loads(dump.read_text("utf-8"))
    client.indices.create(index=name, body={"mappings": stored["mappings"]})
    for key, document in stored["documents"].items():
        client.index(index=name, id=key, body=document, refresh=True)
    return where
