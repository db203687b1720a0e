"""`gasref lines`. Every download here goes to a server on the loopback address."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest

from gasref.formats.line_lists import hitranonline

MADE_UP = " 51{:12.6f} 2.000E-19 1.000E+01.05000.060  100.00000.75-.002000{:60}476554{:>27}\n"
BODY = "".join(MADE_UP.format(centre, "", "1.0") for centre in (2100, 2150)).encode()
FETCH = "lines fetch CO 2000:2300"


def answer(status=200, body=BODY, announced=None):
    def send(handler):
        handler.send_response(status)
        if announced != "nothing":
            handler.send_header("Content-Length", str(announced or len(body)))
        handler.end_headers()
        handler.wfile.write(body)

    return send


def silence(handler):
    handler.server.finished.wait(30)


def hang_up(handler):
    handler.close_connection = True


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    """Gives `answers` in turn, and then the last one again."""
    state = SimpleNamespace(answers=[answer()], asked=[], cache=tmp_path / "cache")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.asked.append(self.path)
            state.answers[min(len(state.asked), len(state.answers)) - 1](self)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as httpd:
        httpd.finished = threading.Event()
        threading.Thread(target=httpd.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("GASREF_HITRAN_SERVER", f"http://127.0.0.1:{httpd.server_port}")
        monkeypatch.setenv("GASREF_CACHE", str(state.cache))
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.delenv("GASREF_HITRAN_KEY", raising=False)
        monkeypatch.setattr(hitranonline, "FIRST_PAUSE", 0)
        yield state
        httpd.finished.set()
        httpd.shutdown()


def test_info_gives_figures_and_warnings(gasref):
    Path("co.par").write_bytes(BODY.replace(b"0.060", b"0.000", 1))
    found = gasref("lines info co.par --json").json()
    assert [found[key] for key in ("format", "lines", "low", "high")] == ["HITRAN", 2, 2100, 2150]
    (row,) = found["isotopologues"]
    assert (row["gas"], row["intensity_sum"], row["strongest_line_bound"]) == ("CO", 4e-19, 0.02)
    assert "1 of 2 lines" in found["warnings"][0]
    shown = gasref("lines info co.par").out
    assert "(12C)(16O)" in shown
    assert "no self width" in shown


def test_info_on_a_bad_file(gasref):
    Path("co.par").write_bytes(BODY[:200])
    run = gasref("lines info co.par --json")
    assert (run.status, run.out) == (2, "")
    assert "line 2" in run.err


def test_fetch_asks_for_every_isotopologue_once(gasref, server):
    first = gasref("lines fetch СО 2000:2300,5 --api-key a&b --json").json()
    url = urlsplit(server.asked[0])
    assert url.path == "/lbl/api"
    assert parse_qs(url.query) == {
        "iso_ids_list": ["26,27,28,29,30,31"],
        "numin": ["2000"],
        "numax": ["2300.5"],
        "api_key": ["a&b"],
    }
    assert list(server.cache.iterdir()) == [Path(first["file"])]
    assert Path(first["file"]).read_bytes() == BODY
    assert first["downloaded"]
    assert gasref("lines fetch co 2000:2300.5 --json").json() == first | {"downloaded": False}
    assert len(server.asked) == 1


def test_the_option_outranks_the_variable_for_the_cache(gasref, server):
    assert gasref(f"{FETCH} --cache here").status == 0
    assert Path("here/CO_2000-2300.par").read_bytes() == BODY
    assert not server.cache.exists()


@pytest.mark.parametrize(
    ("reply", "cause", "attempts"),
    [
        (answer(403), "daily limit", 1),
        (answer(401), "--api-key", 1),
        (answer(404), "no lines of this gas in this range", 1),
        (answer(503), "in 3 attempts: it answered 503", 3),
        (answer(body=b""), "no lines of CO from 2000 to 2300", 1),
        (answer(body=b"\n<!DOCTYPE html><p>Sign in"), "web page", 1),
        (answer(body=b'{"key": "SECRET"}'), "other than HITRAN records", 1),
        (answer(body=BODY[:161], announced=len(BODY)), "cut short", 3),
        (answer(body=BODY[:250], announced="nothing"), "cut short", 3),
        (answer(body=BODY.replace(b" 51", b" 81")), "molecule 8, not CO", 1),
        (answer(body=BODY.replace(b"2150", b"2350")), "outside the range", 1),
        (answer(body=BODY.replace(b"E-19", b"x-19")), "not a number", 1),
        (hang_up, "connection failed", 3),
    ],
)
def test_a_failure_is_explained_and_leaves_no_file(gasref, server, reply, cause, attempts):
    server.answers = [reply]
    run = gasref(f"{FETCH} --api-key SECRET")
    assert (run.status, len(server.asked)) == (2, attempts)
    assert cause in run.err
    assert "SECRET" not in run.err + run.out
    assert not server.cache.exists()


def test_a_silent_server_times_out(gasref, server):
    server.answers = [silence]
    assert "no answer for 0.05 s" in gasref(f"{FETCH} --timeout 0.05 --retries 0").err


def test_a_passing_failure_is_retried(gasref, server):
    server.answers = [answer(500), answer(body=BODY[:161], announced=322), answer()]
    assert gasref(f"{FETCH} --json").json()["lines"] == 2


def test_force_mends_a_damaged_file_and_a_failure_keeps_a_good_one(gasref, server):
    path = Path(gasref(f"{FETCH} --json").json()["file"])
    path.write_bytes(BODY[:200])
    assert "--force downloads it again" in gasref(FETCH).err
    assert gasref(f"{FETCH} --force").status == 0
    server.answers = [answer(403)]
    assert gasref(f"{FETCH} --force").status == 2
    assert path.read_bytes() == BODY


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("Co 1:2", "did you mean CO"),
        ("CO 2000-2300", "LOW:HIGH"),
        ("CO 2300:2000", "lower value to the higher"),
        ("CO 4:5um", "must be a wavenumber"),
        ("CO 1:2 --timeout 0", "--timeout"),
        ("CO 1:2 --timeout nan", "--timeout"),
        ("CO 1:2 --retries 9", "--retries must be from 0 to 8"),
        ("CO 1:2 --server 127.0.0.1", "must be an address"),
        ("CO 1:2 --server http://127.0.0.1:port", "must be an address"),
    ],
)
def test_bad_arguments_ask_nothing(gasref, server, words, cause):
    run = gasref(f"lines fetch {words}")
    assert (run.status, server.asked) == (2, [])
    assert cause in run.err


def test_a_key_goes_over_plain_http_only_to_this_machine(gasref, server, monkeypatch):
    monkeypatch.setattr(hitranonline, "_LOOPBACK", ())
    assert "plain http" in gasref(f"{FETCH} --api-key k").err
    assert server.asked == []


def test_a_download_and_its_failure_in_russian(gasref, server):
    server.answers = [answer(401), answer(body=BODY.replace(b"0.060", b"0.000", 1))]
    assert "задайте его параметром --api-key" in gasref(f"{FETCH} --lang ru").err
    shown = gasref(f"{FETCH} --lang ru").out
    assert "Формат HITRAN, 2 линии" in shown
    assert "2100,0000" in shown
    assert "у 1 из 2 линий (50 % интенсивности газа)" in shown


def test_fetch_asks_for_the_widths_in_a_balance(gasref, server):
    server.answers = [answer(body=BODY.replace(b"\n", b",#,#,#,0.045,0.52,#\n"))]
    found = gasref(f"{FETCH} --balance гелий --balance H2,N2 --json").json()
    assert parse_qs(urlsplit(server.asked[0]).query)["request_params"] == [
        "par_line,gamma_H2,n_H2,delta_H2,gamma_He,n_He,delta_He"
    ]
    assert found["isotopologues"][0]["broadeners"] == ["He"]
    assert found["warnings"] == ["the server has no widths in H2 for these lines"]
    assert "in air and in He" in gasref(f"lines info {found['file']}").out
    assert "no widths in Ar" in gasref(f"{FETCH} --balance Ar").err
    assert len(server.asked) == 1


def test_a_length_that_counts_two_bytes_for_each_line_end_is_no_cut(gasref, server):
    server.answers = [answer(announced=len(BODY) + 2)]
    assert gasref(f"{FETCH} --json").json()["lines"] == 2
