"""A real server, and the means to ask it."""

import http.client
import io
import json
import re
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from urllib.parse import urlsplit
from zipfile import ZipFile

MARKUP = "<img src=x onerror=\"document.title='taken'\">"


def chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def serving(*arguments):
    command = [sys.executable, "-m", "namenorm", "serve", "--port", "0", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield next(found[1] for line in server.stderr if (found := re.match(r"Serving at (\S+)", line)))
        finally:
            server.kill()


def ask(address, path, body=None, **headers):
    """The status, and the reply as JSON if it is."""
    with closing(http.client.HTTPConnection(urlsplit(address).netloc)) as connection:
        headers = {"Content-Type": "application/json"} | {
            name.replace("_", "-"): value for name, value in headers.items()
        }
        connection.request("GET" if body is None else "POST", path, body and json.dumps(body), headers)
        reply = connection.getresponse()
        return reply.status, json.load(reply) if "json" in reply.headers["Content-Type"] else reply.read()


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("link", name=label).click()
    return download.value.path()


def unzipped(content):
    with ZipFile(io.BytesIO(content)) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}
