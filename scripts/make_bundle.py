"""Build the zip files that install gasref on a computer with no network.

Each holds gasref's wheel, the wheels of all that it needs at the versions of constraints.txt,
their checksums, an installer and a launcher for the page.
"""

import argparse
import hashlib
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from gasref.version import __version__

ROOT = Path(__file__).resolve().parents[1]
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
EXTRAS = ("omnic",)
PLATFORMS = {
    "windows": ["win_amd64"],
    "linux": [*(f"manylinux_2_{n}_x86_64" for n in range(28, 16, -1)), "manylinux2014_x86_64"],
}
_MARKERS = {
    "windows": ("win32", "Windows", "nt", "AMD64"),
    "linux": ("linux", "Linux", "posix", "x86_64"),
}
_SCRIPTS = {"windows": ".bat", "linux": ".sh"}
_PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")


def build_wheel(folder: Path) -> Path:
    # With no --wheel, the wheel is built from the source archive, which checks that too.
    command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", str(folder), str(ROOT)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return next(folder.glob("*.whl"))


def bundle(wheel: Path, system: str, pythons: Sequence[str], out: Path) -> Path:
    """Write the zip for one system, with wheels for each of these Pythons."""
    name = f"gasref-{__version__}-{system}"
    with tempfile.TemporaryDirectory() as scratch:
        wheels = {wheel.name: wheel}
        for python in pythons:
            found = resolve(wheel, system, python, Path(scratch, python))
            wheels |= {each.name: each for each in found}
        files = {f"wheels/{each}": path.read_bytes() for each, path in sorted(wheels.items())}
    files["LICENSE"] = (ROOT / "LICENSE").read_bytes()
    for path in sorted((ROOT / "scripts" / "bundle").glob("*.*")):
        if path.suffix in (".py", ".txt", _SCRIPTS[system]):
            ending = b"\r\n" if system == "windows" else b"\n"
            files[path.name] = path.read_bytes().replace(b"\n", ending)
    files["pythons.txt"] = f"{' '.join(pythons)}\n".encode()
    sums = (f"{hashlib.sha256(content).hexdigest()}  {each}\n" for each, content in files.items())
    files["SHA256SUMS"] = "".join(sums).encode()
    out.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path := out / f"{name}.zip", "w") as archive:
        for each, content in files.items():
            entry = zipfile.ZipInfo(f"{name}/{each}")
            entry.external_attr = (0o100755 if each.endswith(".sh") else 0o100644) << 16
            archive.writestr(entry, content)
    return path


def resolve(wheel: Path, system: str, python: str, folder: Path) -> list[Path]:
    """Download all that a wheel needs on another system.

    pip would judge each requirement by this computer, and so miss those of Windows alone.
    """
    names = ("sys_platform", "platform_system", "os_name", "platform_machine")
    target = dict(zip(names, _MARKERS[system], strict=True))
    target |= {"python_version": python, "python_full_version": f"{python}.0"}
    pins = _pins()
    needed = list(_requirements(wheel, EXTRAS, target))
    found: dict[str, Path] = {}
    seen: set[str] = set()
    while needed:
        for each in needed:
            if (pin := pins.get(_name(each))) is None or pin not in each.specifier:
                sys.exit(f"constraints.txt has {pin} for {each}, on {system} with Python {python}")
        new = {_name(each) for each in needed} - found.keys()
        _download([f"{each}=={pins[each]}" for each in sorted(new)], system, python, folder)
        found = {canonicalize_name(p.name.partition("-")[0]): p for p in folder.glob("*.whl")}
        seen |= set(map(str, needed))
        further = (r for x in needed for r in _requirements(found[_name(x)], x.extras, target))
        needed = [each for each in further if str(each) not in seen]
    return list(found.values())


def _download(pinned: list[str], system: str, python: str, folder: Path) -> None:
    if not pinned:
        return
    options = ["--no-deps", "--only-binary=:all:", "--python-version", python, "--dest", folder]
    options += [f"--platform={each}" for each in PLATFORMS[system]]
    run = subprocess.run([*_PIP, "download", *map(str, options), *pinned], capture_output=True)
    if run.returncode:
        reason = run.stderr.decode().strip().splitlines()[-1]
        sys.exit(f"no wheel for {system} with Python {python}: {reason}")


def _requirements(
    wheel: Path, extras: Iterable[str], target: dict[str, str]
) -> Iterator[Requirement]:
    with zipfile.ZipFile(wheel) as archive:
        (name,) = (n for n in archive.namelist() if n.partition("/")[2] == "METADATA")
        listed = message_from_bytes(archive.read(name)).get_all("Requires-Dist", [])
    settings = [target | {"extra": each} for each in ("", *extras)]
    for each in map(Requirement, listed):
        if not each.marker or any(map(each.marker.evaluate, settings)):
            yield each


def _name(requirement: Requirement) -> str:
    return canonicalize_name(requirement.name)


def _pins() -> dict[str, str]:
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    pairs = (line.partition("==") for line in lines if not line.startswith("#"))
    return {canonicalize_name(name): version for name, _, version in pairs}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--system", nargs="+", choices=PLATFORMS, default=list(PLATFORMS))
    parser.add_argument("--python", nargs="+", default=PYTHONS)
    parser.add_argument("--out", type=Path, default=ROOT / "dist")
    chosen = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        wheel = build_wheel(Path(folder))
        for system in chosen.system:
            path = bundle(wheel, system, chosen.python, chosen.out)
            print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
