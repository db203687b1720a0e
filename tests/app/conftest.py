"""A page that each test module starts for itself, on 127.0.0.1, and a browser to drive it."""

import http.client
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import pytest

# The browser is to talk to the page, and to nobody else.
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--disable-gpu",
]


@dataclass
class Served:
    address: str
    folder: Path
    pid: int

    @property
    def port(self):
        return urlsplit(self.address).port

    @property
    def prefix(self):
        return urlsplit(self.address).path

    def ask(self, path, method="GET", body=None, **headers):
        """Send a request to this server, whatever its headers say."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            named = {name.replace("_", "-"): value for name, value in headers.items()}
            connection.request(method, path, body, named)
            answer = connection.getresponse()
            return answer.status, answer.read().decode(errors="replace"), answer.headers
        finally:
            connection.close()


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    start = tmp_path_factory.mktemp("page")
    command = [sys.executable, "-m", "gasref", "app", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, cwd=start, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield Served(server.stdout.readline().strip(), start / "gasref-work", server.pid)
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium")):
        reason = "there is no chromium on PATH, so the page was not tried in a browser"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        running = playwright.chromium.launch(executable_path=program, args=CHROMIUM_FLAGS)
        yield running
        running.close()


@pytest.fixture
def page(browser, served):
    """A window of 1366 × 768. The test fails on a script's error or a request to another place."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(120_000)
    page, faults = context.new_page(), []
    page.on("pageerror", faults.append)
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    own = (served.address, "data:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []
