import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from gasref.records.identification import package_files, significant_files, streebog

ROOT = Path(__file__).parents[2]
FROM_FILES, IN_A_CHECKOUT = re.findall(
    r"```bash\n(.*?)```", (ROOT / "docs" / "attestation.md").read_text("utf-8"), re.S
)
needs_tools = pytest.mark.skipif(
    not all(map(shutil.which, ("bash", "sha256sum", "gpg"))), reason="needs GNU tools and GnuPG"
)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in ("reference", "standards", "validation"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture
def checkout(source, tmp_path):
    return shutil.copytree(source, tmp_path / "checkout")


@pytest.fixture(scope="module")
def original(source):
    return identified(source / "reference", source / "validation")


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    from hatchling.builders.wheel import WheelBuilder

    folder = tmp_path_factory.mktemp("wheel")
    (built,) = WheelBuilder(str(source)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(built) as archive:
        archive.extractall(folder)
    return folder


def identified(*folders, options=()):
    """What the copy of gasref in these folders says of itself."""
    run = subprocess.run(
        [sys.executable, "-B", "-m", "gasref", "identify", "--json", *options],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))},
        capture_output=True,
        check=True,
    )
    return json.loads(run.stdout)


def shell(script, folder, home):
    environment = os.environ | {"HOME": str(home), "GNUPGHOME": str(home)}
    return subprocess.run(
        ["bash", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True
    )


def change(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new, 1))


# The two examples of GOST R 34.11-2012, which writes a digest from its last byte to its first.
@pytest.mark.parametrize(
    ("message", "written"),
    [
        (
            "0123456789" * 6 + "012",
            "00557be5e584fd52a449b16b0251d05d27f94ab76cbaa6da890b59d8ef1e159d",
        ),
        (
            "Се ветри, Стрибожи внуци, веютъ с моря стрелами на храбрыя плъкы Игоревы",
            "508f7e553c06501d749a66fc28c6cac0b005746d97537fa85d9e40904efed29d",
        ),
    ],
)
def test_the_examples_of_the_standard(message, written):
    assert streebog(message.encode("cp1251")) == bytes.fromhex(written)[::-1].hex()


@needs_tools
@pytest.mark.parametrize("length", [0, 63, 64, 65, 128, 200])
def test_gnupg_agrees_at_the_ends_of_blocks_and_on_carries(tmp_path, length):
    (tmp_path / "message").write_bytes(b"\xff" * length)
    printed = shell("gpg --print-md STRIBOG256 < message", tmp_path, tmp_path).stdout
    assert streebog(b"\xff" * length) == "".join(printed.split()).lower()


def test_a_wheel_has_the_digests_of_its_checkout(wheel, original):
    assert identified(wheel) == original
    assert (wheel / "gasref/reports/report.typ").is_file()
    assert (wheel / "gasref/messages/catalogue/common.toml").is_file()


def test_line_ends_and_litter_do_not_count(checkout, original):
    for path in checkout.rglob("*"):
        if path.is_file():
            path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    (checkout / "standards" / ".DS_Store").write_bytes(b"\0")
    assert identified(checkout / "reference", checkout / "validation") == original


def test_wording_and_help_change_only_the_digest_of_the_package(checkout, original):
    change(checkout / "reference/gasref/messages/catalogue/common.toml", b"Page", b"Sheet")
    change(checkout / "reference/gasref/messages/catalogue/cli.toml", b"Print", b"Show")
    change(checkout / "reference/gasref/cli/init.py", b"KIND", b"SORT")
    changed = identified(checkout / "reference", checkout / "validation")
    assert {key for key in original if changed[key] != original[key]} == {"package_digest"}


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("reference/gasref/equations/mp853.py", b"8.314", b"8.315"),
        ("reference/gasref/records/identification.py", b"{64}", b"{65}"),
        ("reference/gasref/reports/ftir/certify.py", b"100", b"200"),
        ("reference/gasref/reports/gc/arshin.py", b'== "fit"', b'!= "fit"'),
        ("reference/gasref/crosscheck/scoring.py", b'"pass"', b'"fail"'),
        ("standards/mp853/tables/table-3.toml", b"0.1.9", b"0.1.8"),
        ("validation/cases/oracle/mp853/3.toml", b"3", b"4"),
        ("validation/gasref_oracle/mp853.py", b"273", b"274"),
        ("standards/new/lines.dat", None, b"1"),
    ],
)
def test_one_digit_or_a_new_file_changes_both_digests(checkout, original, name, old, new):
    path = checkout / name
    if old:
        change(path, old, new)
    else:
        path.parent.mkdir()
        path.write_bytes(new)
    changed = identified(checkout / "reference", checkout / "validation")
    assert changed["digest"] != original["digest"]
    assert changed["digest_gost"] != original["digest_gost"]


@needs_tools
def test_the_commands_of_the_manual_give_both_digests(wheel, original, tmp_path):
    sha256, gost = shell(FROM_FILES, wheel, tmp_path).stdout.split("\n", 1)
    assert sha256.split()[0] == original["digest"]
    assert "".join(gost.split()).lower() == original["digest_gost"]


@needs_tools
def test_the_commands_of_the_manual_name_a_changed_file(checkout, tmp_path):
    options = ["--manifest", str(tmp_path / "manifest.txt")]
    identified(checkout / "reference", checkout / "validation", options=options)
    assert shell(IN_A_CHECKOUT, checkout, tmp_path).returncode == 0
    change(checkout / "standards/mp853/tables/table-3.toml", b"0.1.9", b"0.1.8")
    assert shell(IN_A_CHECKOUT, checkout, tmp_path).stdout.count("table-3.toml") == 1


def test_the_significant_part_is_under_three_quarters_of_the_source():
    def lines(files):
        own = (path for name, path in files.items() if re.match("gasref/(?!_data)", name))
        return sum(path.read_bytes().count(b"\n") for path in own)

    assert lines(significant_files()) < 0.75 * lines(package_files())


def test_expect_takes_each_digest_however_it_is_spelled(gasref, tmp_path):
    found = gasref("identify --json --manifest list.txt").json()
    assert hashlib.sha256((tmp_path / "list.txt").read_bytes()).hexdigest() == found["digest"]
    assert gasref("identify --manifest list.txt").status == 2
    spaced = " ".join(re.findall(".{8}", found["digest_gost"].upper()))
    for digest in (found["digest"], spaced, found["package_digest"]):
        run = gasref(f"identify --expect '{digest}'")
        assert (run.status, "PASS" in run.out, found["digest_gost"] in run.out) == (0, True, True)
    wrong = gasref(f"identify --json --expect {'0' * 64}")
    assert (wrong.status, wrong.json()["matches"]) == (1, False)


@pytest.mark.parametrize("text", ["", "abc123", "z" * 64])
def test_what_is_not_a_whole_digest_is_bad_input(gasref, tmp_path, text):
    run = gasref(f"identify --expect '{text}' --manifest list.txt")
    assert (run.status, run.out, list(tmp_path.iterdir())) == (2, "", [])
    assert "64 hexadecimal digits" in run.err
