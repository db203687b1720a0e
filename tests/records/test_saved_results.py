"""Kept inputs, attachments, signatures, and output that is all or nothing."""

import errno
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from pypdf import PdfReader, PdfWriter

from gasref import InputError
from gasref.jobs.replay import replay
from gasref.records import read_record
from gasref.records.kept_inputs import kept_names
from gasref.records.output import write_together
from gasref.records.record import content_digest

SAMPLES = Path(__file__).parents[1] / "samples"


def tree(folder):
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def rewrite(path, old, new):
    text = Path(path).read_text("utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), "utf-8")


def pdf_of(attachments):
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    for name, content in attachments.items():
        writer.add_attachment(name, content)
    writer.write("made.pdf")
    return "made.pdf"


@pytest.fixture
def job(gasref):
    gasref("init verify-gc --out lab")
    return "verify-gc lab/verify-gc.toml --out out"


@pytest.mark.parametrize("written", ["areas.csv", "../lab/areas.csv", "{}/lab/areas.csv"])
def test_a_folder_and_its_pdf_replay_without_the_originals(gasref, job, tmp_path, written):
    rewrite("lab/verify-gc.toml", '"areas.csv"', f'"{written.format(tmp_path.as_posix())}"')
    gasref(job)
    Path("lab/areas.csv").write_text("spoilt")
    run = gasref("replay out")
    assert (run.status, "has changed since" in run.out) == (0, True)
    shutil.rmtree("lab")
    shutil.move("out/protocol.pdf", "alone.pdf")
    assert gasref("replay out --strict --tolerance 0").status == 0
    rewrite("out/record.inputs/verify-gc.toml", "format", "\nformat")
    assert gasref("replay out").status == 1
    shutil.rmtree("out")
    assert gasref("replay alone.pdf --strict --tolerance 0").status == 0
    root = PdfReader("alone.pdf").root_object
    assert b"<pdfaid:part>3<" in root["/Metadata"].get_data()
    assert len(root["/AF"]) == 1 + len(replay("alone.pdf").tables["files"])


def test_the_size_is_kept_to_and_nothing_outdated_stays(gasref, job):
    gasref("keygen lab.key")
    gasref(f"{job} --sign lab.key")
    run = gasref(f"{job} --force --keep-inputs 0.001")
    assert "No copy was kept of verify-gc.toml" in run.err
    names = {path.name for path in tree("out")}
    assert names == {"record.json", "protocol.pdf", "record.inputs", "areas.csv"}
    assert gasref("replay out").status == 0


@pytest.mark.parametrize(
    "path", ["../../x", "/../x", "{}/x", "C:\\..\\..\\x", "C:x", "..", "a/.. /x", "a/NUL.txt", ""]
)
def test_unpacking_stays_in_its_folder(gasref, tmp_path, monkeypatch, path):
    path = path.format(tmp_path)
    (temporary := tmp_path / "a" / "b").mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    content = json.loads((SAMPLES / "record-format-1.json").read_bytes())
    content["inputs"]["files"] = [{"path": each, "sha256": "0" * 64} for each in (path, "/q/y")]
    Path("record.json").write_text(json.dumps(content))
    for name in kept_names([read_record("record.json")]).values():
        assert not name.is_absolute()
        assert not any(p.endswith((".", " ")) or ":" in p or p == "NUL.txt" for p in name.parts)
    files = dict.fromkeys(("x", "y", "../../x", path or "_"), b"1")
    pdf = pdf_of(files | {"record.json": json.dumps(content).encode()})
    before = tree(tmp_path)
    assert gasref(f"replay {pdf}").status in (1, 2)
    assert tree(tmp_path) == before


def test_a_pdf_that_cannot_be_replayed_says_why(gasref):
    assert "no record attached" in gasref(f"replay {pdf_of({})}").err
    Path("cut.pdf").write_bytes(Path("made.pdf").read_bytes()[:100])
    assert "damaged" in gasref("replay cut.pdf").err


def test_a_signer_can_be_demanded(gasref, job):
    gasref("keygen lab.key")
    gasref("keygen other.key")
    gasref(f"{job} --sign lab.key")
    for source in ("out", "out/protocol.pdf"):
        assert gasref(f"replay {source} --signer lab.pub").status == 0
        assert gasref(f"replay {source} --signer other.pub").status == 1
    with Path("out/protocol.pdf").open("ab") as file:
        file.write(b" ")
    assert "signed file protocol.pdf" in gasref("replay out").out
    Path("out/protocol.pdf").unlink()
    assert gasref("replay out --signer lab.pub").status == 0
    # The date is the one thing that computing again cannot check.
    content = json.loads(Path("out/record.json").read_bytes()) | {"created": "2020-01-01"}
    earlier, content["record_digest"] = content["record_digest"], content_digest(content)
    Path("out/record.json").write_text(json.dumps(content))
    assert gasref("replay out").status == 1
    rewrite("out/record.signature.json", earlier, content["record_digest"])
    assert gasref("replay out").status == 1
    Path("out/record.signature.json").unlink()
    assert [gasref(f"replay out {more}").status for more in ("", "--signer lab.pub")] == [0, 1]


def test_keys_are_guarded(gasref, monkeypatch):
    monkeypatch.setenv("GASREF_KEY_PASSWORD", "пароль")
    gasref("keygen lab.key --password")
    assert "never overwritten" in gasref("keygen lab.key").err
    line = "prism material 6.4um --prism NaCl --out out --sign"
    assert "not a private" in gasref(f"{line} lab.pub").err
    assert gasref(f"{line} lab.key").status == 0
    monkeypatch.setenv("GASREF_KEY_PASSWORD", "other")
    assert "does not open" in gasref(f"{line} lab.key --force").err


def test_the_kept_signature_that_openssl_made_holds():
    signature = json.loads((SAMPLES / "record-format-1.signature.json").read_bytes())
    outcome = replay(SAMPLES / "record-format-1.json", signer=signature["public_key"])
    assert outcome.verdict == "pass"


def hold_open(monkeypatch, is_held):
    original = os.replace

    def replace(source, target):
        if is_held(Path(source), Path(target)):
            raise PermissionError(errno.EACCES, "Permission denied")
        original(source, target)

    monkeypatch.setattr(os, "replace", replace)


def test_an_open_pdf_restores_the_old_set(gasref, job, monkeypatch):
    gasref(job)
    before = tree("out")
    rewrite("lab/verify-gc.toml", "format", "\nformat")
    hold_open(monkeypatch, lambda _, target: target.name == "protocol.pdf")
    run = gasref(f"{job} --force")
    assert (run.status, tree("out")) == (2, before)
    assert "protocol.pdf: Permission denied; close it" in run.err


def test_an_old_file_that_cannot_be_put_back_is_named_and_kept(tmp_path, monkeypatch):
    first, second = tmp_path / "a", tmp_path / "b"
    first.write_bytes(b"old")
    hold_open(monkeypatch, lambda source, target: target == second or source.suffix == ".old")
    with pytest.raises(InputError, match="could not be put back"):
        write_together({first: b"new", second: b"new"}, force=True)
    assert sorted(tree(tmp_path).values()) == [b"new", b"old"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize(
    "line", ["--help >/dev/full", "identify >&-", "identify --json >/dev/full"]
)
def test_a_failed_standard_output_gives_one_line(line):
    run = subprocess.run(f"'{sys.executable}' -m gasref {line}", shell=True, capture_output=True)
    assert (run.returncode, run.stderr.count(b"\n")) == (2, 1)
    assert b"standard output" in run.stderr
