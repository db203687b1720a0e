"""The page keeps to this computer, its token and its folder. `served` checks the last of these."""

import ipaddress
import json
import socket
import sys
from pathlib import Path
from urllib.parse import urlencode

import psutil
import pytest

from gasref.app.views import LARGEST_UPLOAD

FORM = {"Content_Type": "application/x-www-form-urlencoded"}
TABLE = "x,u_x,y,u_y\n10,0.1,21,0.1\n20,0.1,41,0.1\n30,0.1,61,0.1\n"
MARKUP = "<script>alert(1)</script><img src=x onerror=alert(1)>\"'{{7*7}}</textarea>#read(1)"


@pytest.fixture
def outside(tmp_path):
    """A sound table of standards, which the page must not read."""
    (path := tmp_path / "private.csv").write_text(TABLE)
    return path


def test_it_listens_on_the_loopback_address_alone(served):
    own = (x for child in psutil.Process().children() for x in child.net_connections())
    addresses = [x.laddr.ip for x in own if x.laddr.port == served.port and x.status == "LISTEN"]
    assert list(map(ipaddress.ip_address, addresses)) == [ipaddress.ip_address("127.0.0.1")]


def test_the_watch_on_files_sees_what_the_server_writes(served):
    served.ask(f"{served.prefix}form/attest", "POST", ":action=save", **FORM)
    assert (True, served.folder / ".page" / "attest.json") in served.touched()


def test_a_request_needs_the_token(served):
    token = served.prefix.strip("/")
    assert len(token) >= 32
    assert served.ask(served.prefix)[0] == 200
    for path in (
        "/",
        "/form/attest",
        "/static/page.js",
        f"/{token[:-1]}/",
        f"/{token}x/",
        "/%D1%8F",
    ):
        status, text, _ = served.ask(path)
        assert (status, token in text) == (403, False), path


@pytest.mark.parametrize(
    "header",
    [
        {"Host": "gasref.invalid"},
        {"Host": "gasref.invalid:{port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://gasref.invalid"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "http://127.0.0.1:{port}.gasref.invalid"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_and_changes_nothing(served, header):
    header = {name: value.format(port=served.port) for name, value in header.items()}
    path, own = f"{served.prefix}form/attest", f"http://127.0.0.1:{served.port}"
    assert served.ask(path, "POST", ":action=save&only=own", Origin=own, **FORM)[0] == 204
    assert served.ask(path, "POST", ":action=save&only=other", **header, **FORM)[0] == 403
    assert served.ask(path, **header)[0] == 403
    assert 'value="own"' in served.ask(path)[1]


def test_the_browser_is_told_to_load_nothing_from_elsewhere(served):
    headers = served.ask(served.prefix)[2]
    sources = {
        x for rule in headers["Content-Security-Policy"].split(";") for x in rule.split()[1:]
    }
    assert sources == {"'none'", "'self'", "data:"}
    assert headers["Referrer-Policy"] == "same-origin"


def test_too_large_an_upload_is_refused_before_it_is_read(served):
    length = {"Content_Length": str(LARGEST_UPLOAD + 1)}
    assert served.ask(f"{served.prefix}form/replay", "POST", **length, **FORM)[0] == 413


def test_too_much_text_is_refused(served):
    start = '--b\r\nContent-Disposition: form-data; name="only"\r\n\r\n'
    body = f"{start}{'1' * 17 * 2**20}\r\n--b--\r\n"
    kind = {"Content_Type": "multipart/form-data; boundary=b"}
    status, text, _ = served.ask(f"{served.prefix}form/attest", "POST", body, **kind)
    assert (status, "16 M" in text or "16 М" in text) == (413, True)


def test_the_browser_says_that_a_file_is_too_large_and_keeps_the_form(user):
    user.open("replay")
    user.page.evaluate("window.alert = (text) => { window.said = text }")
    user.page.evaluate("document.getElementById('job').dataset.largest = 100")
    chosen = {"name": "a.pdf", "mimeType": "application/pdf", "buffer": bytes(101)}
    user.page.set_input_files('[name="path:dropped"]', chosen)
    user.page.locator("body").evaluate("() => new Promise((done) => setTimeout(done, 100))")
    assert "too large" in user.page.evaluate("window.said")
    assert user.field("path").input_value() == ""


@pytest.mark.parametrize(
    "name", ["../../../up.csv", "..\\..\\..\\up.csv", "{start}/up.csv", "C:\\up.csv", "NUL", ".."]
)
def test_a_file_s_name_cannot_lead_out_of_its_job(served, name):
    name = name.format(start=served.start)
    part = '--b\r\nContent-Disposition: form-data; name="{}"{}\r\n\r\n{}\r\n'
    quoted = name.replace("\\", "\\\\")
    body = part.format(":folder", "", "names")
    body += part.format("path:dropped", f'; filename="{quoted}"', name) + "--b--\r\n"
    kind = {"Content_Type": "multipart/form-data; boundary=b"}
    assert served.ask(f"{served.prefix}form/replay", "POST", body, **kind)[0] == 303
    (kept,) = (
        x for x in served.folder.rglob("*") if x.is_file() and x.read_bytes() == name.encode()
    )
    assert kept.is_relative_to(served.folder / "jobs" / "names")
    assert kept.name in ("up.csv", "_NUL", "_")


def test_an_address_cannot_lead_out_of_the_folder(served, outside):
    body = urlencode({":folder": "../..", ":action": "example"})
    assert served.ask(f"{served.prefix}form/iso6143", "POST", body, **FORM)[0] == 400
    up = "/.." * 12
    for path in (f"static{up}{outside}", f"result/..%2F../files{outside}", "result/../all"):
        status, text, _ = served.ask(served.prefix + path)
        assert (status, TABLE in text) == (404, False)


def test_a_download_cannot_lead_out_of_its_result(user, outside):
    user.open("equation", start="example")
    user.run()
    result = Path(user.text("#folder"))
    (result / "link.csv").symlink_to(outside)
    files = f"{user.served.prefix}result/{result.name}/files"
    assert user.served.ask(f"{files}/record.json")[0] == 200
    for name in ("link.csv", f"{'../' * 12}{outside}", "../../.page/equation.json"):
        assert user.served.ask(f"{files}/{name}")[0] == 404


def test_a_typed_path_or_a_job_cannot_lead_out_of_the_folder(user, outside):
    (user.served.folder / "link.csv").symlink_to(outside)
    user.open("iso6143")
    for path in (str(outside), f"{'../' * 12}{outside}", "../../link.csv"):
        user.type({"standards": path, "unit": "ppm"})
        user.press("run")
        assert "outside" in user.errors()["standards"]
    user.drop(None, {"job.toml": f"standards = '{outside}'\nunit = 'ppm'\n".encode()})
    user.press("run")
    assert "outside" in user.errors()["standards"]
    for form, path in (("calibrate", "points"), ("method", "identifier"), ("replay", "path")):
        user.open(form)
        user.type({path: str(outside)})
        user.press("run")
        assert "outside" in user.errors()[path]


def test_a_laboratory_s_file_cannot_lead_out_of_the_folder(user, outside):
    user.open("method", start="example")
    user.drop("laboratory", {"lab.toml": f"name = 'L'\nlogo = '{outside}'\n".encode()})
    user.press("run")
    assert "outside" in user.text("[role=alert]")


def test_a_record_cannot_lead_out_of_the_folder(user, outside, gasref):
    record = gasref(f"iso6143 {outside} --unit ppm --function linear --json").out
    assert json.loads(record)["inputs"]["files"][0]["path"] == str(outside)
    user.open("replay")
    user.drop("path", {"record.json": record.encode()})
    user.press("run")
    assert "private.csv" in user.text("[role=alert]")
    user.drop("files", {"private.csv": outside.read_bytes()})
    assert user.run()["verdict"] == "pass"


def test_a_record_cannot_start_a_program(user, gasref, tmp_path):
    mark = tmp_path / "mark"
    script = tmp_path / "program.py"
    script.write_text(f"open({str(mark)!r}, 'w').close()\nimport sys\nsys.stdin.read()\n")
    made = gasref(f"crosscheck run --equation mp853.6 --json -- {sys.executable} {script}")
    mark.unlink()
    user.open("replay")
    user.drop("path", {"record.json": made.out.encode()})
    user.press("run")
    assert "program" in user.errors()["path"]
    assert not mark.exists()


def test_a_user_s_text_stays_text(user):
    user.open("iso6143", start="example")
    user.type({"instrument": MARKUP, "heading.customer": MARKUP, "unit": MARKUP})
    user.type({"samples:pasted": "cylinder\ty\tu_y\n<b>A</b></textarea>\t1200\t3"})
    user.drop("covariances", {"<img src=x onerror=alert(1)>.csv": b"1"})
    user.type({"covariances": ""})
    user.press("run")
    assert "<script>" in user.errors()["unit"]
    assert user.field("instrument").input_value() == MARKUP
    user.type({"unit": "ppm"})
    assert user.run()["inputs"]["heading"]["customer"] == MARKUP
    assert MARKUP in user.text("h1")
    assert "<b>A</b></textarea>" in user.text("#summary")
    assert user.page.locator("main :is(script, b, img[src=x])").count() == 0
    user.page.goto(user.served.address)
    assert MARKUP in user.text(".results")


def test_a_port_that_is_taken_is_named(gasref):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = gasref(f"app --no-browser --port {port}")
    assert (refused.status, f"port {port}" in refused.err) == (2, True)
