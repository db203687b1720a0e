"""A page that the tests start for themselves, on 127.0.0.1, and a browser to drive it."""

import http.client
import json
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
# Sends files as a browser does when they are let go over an element.
DROP = """(target, files) => {
  const dataTransfer = new DataTransfer();
  for (const [name, x] of files) dataTransfer.items.add(new File([new Uint8Array(x)], name));
  target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@dataclass
class Served:
    """`start` is the folder in which it was started, and its user's home."""

    address: str
    start: Path
    log: Path

    @property
    def folder(self):
        return self.start / "gasref-work"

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

    def touched(self):
        """Return (whether it wrote, the path) for all that the server has touched."""
        lines = self.log.read_text().split("\n")[:-1]
        return {(writes, Path(path)) for writes, path in map(json.loads, set(lines))}

    def trespasses(self):
        """What it wrote outside its working folder, or read of the user's and the tests' files."""
        # matplotlib lists the user's fonts.
        own = (self.start, self.start / ".fonts", self.start / ".local/share/fonts")
        return sorted(
            str(path)
            for writes, path in self.touched()
            if path not in own and not path.is_relative_to(self.folder)
            if path.is_relative_to(self.start.parent) or writes
            if "__pycache__" not in path.parts and path != Path(os.devnull)
        )


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    start, tools = (tmp_path_factory.mktemp(name).resolve() for name in ("home", "tools"))
    # matplotlib would start this program. Here it leaves a mark if it is started.
    (tools / "fc-list").write_text(f"#!/bin/sh\n: > '{start}/a-program-was-started'\n")
    (tools / "fc-list").chmod(0o755)
    own = ("MPL", "XDG_", "GASREF_")
    settings = {name: x for name, x in os.environ.items() if not name.startswith(own)}
    settings |= {"HOME": str(start), "PATH": str(tools), "GASREF_LANG": "en"}
    command = [sys.executable, Path(__file__).with_name("watched_page.py"), tools / "log"]
    with subprocess.Popen(
        command, cwd=start, env=settings, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield Served(process.stdout.readline().strip(), start, tools / "log")
        finally:
            process.terminate()


@pytest.fixture
def served(server):
    """Whatever a test does, it fails if the server leaves its folder or starts a program."""
    yield server
    trespasses = server.trespasses()
    server.log.write_text("")
    assert trespasses == []
    assert [each.name for each in server.start.iterdir()] == ["gasref-work"]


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


class User:
    """What a person does on the page."""

    def __init__(self, page, served, downloads):
        self.page, self.served, self.downloads = page, served, downloads

    def open(self, form, language="en", start="clear"):
        self.page.request.post(f"{self.served.address}language", form={"language": language})
        self.page.goto(f"{self.served.address}form/{form}")
        if start:
            self.press(start)

    def wait_for(self, act):
        with self.page.expect_navigation():
            act()
        self.page.wait_for_url(lambda url: "/running/" not in url)

    def press(self, action):
        self.wait_for(self.page.locator(f'button[value="{action}"]').first.click)

    def click(self, name):
        self.wait_for(self.page.get_by_role("button", name=name).first.click)

    def field(self, path):
        """Return a control, with its sections unfolded."""
        found = self.page.locator(f'[id="{path}"]')
        found.evaluate("x => { for (; x; x = x.parentElement.closest('details')) x.open = true }")
        return found

    def type(self, entries):
        for path, text in entries.items():
            self.field(path).fill(text)

    def paste(self, path, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.field(path).fill("")
        self.field(path).press("Control+V")

    def drop(self, path, files):
        """Drop files on a field, or with no `path` on the form as a whole."""
        target = self.field(path) if path else self.page.locator("h1")
        listed = [[name, list(content)] for name, content in files.items()]
        self.wait_for(lambda: target.evaluate(DROP, listed))

    def errors(self):
        found = self.page.locator(".error").all()
        return {x.get_attribute("id").removesuffix(":error"): x.inner_text() for x in found}

    def run(self):
        """Calculate, and return the record that the result offers."""
        self.press("run")
        assert self.page.locator("[role=alert]").all_inner_texts() == []
        return json.loads(self.download("record.json").read_bytes())

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.locator(f'#documents a[download="{name}"]').click()
        started.value.save_as(path := self.downloads / name)
        return path

    def text(self, selector="main"):
        return self.page.locator(selector).inner_text()

    def fits_the_window(self):
        return self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.fixture
def user(browser, served, tmp_path):
    """A window of 1366 × 768. The test fails on a script's error or a request to another place."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-write"]
    )
    context.set_default_timeout(180_000)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    own = (served.address, "data:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield User(page, served, tmp_path / "downloads")
    context.close()
    assert faults == []
