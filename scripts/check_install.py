"""Install gasref as users do, and let each copy prove itself.

The Linux bundle is installed with no index, on the newest Python at hand, where it attests itself
and runs the examples. The Windows bundle is only resolved. The git URL installs the last commit.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from collections.abc import Iterator
from pathlib import Path

from gasref.jobs.starters import kinds, starter
from gasref.records.identification import package_digest
from make_bundle import PYTHONS, ROOT, build_wheel, bundle, resolve


def newest_python() -> tuple[str, str]:
    """Return the version and the path of the newest supported Python that starts."""
    for version in reversed(PYTHONS):
        versions = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"), "versions")
        beside = versions.glob(f"{version}.*/bin/python")
        for path in filter(None, [shutil.which(f"python{version}"), *map(str, beside)]):
            if not subprocess.run([path, "-c", "import ensurepip"], capture_output=True).returncode:
                return version, path
    return f"{sys.version_info.major}.{sys.version_info.minor}", sys.executable


def check_bundle(wheel: Path, scratch: Path) -> None:
    version, python = newest_python()
    made = bundle(wheel, "linux", [version], scratch)
    shutil.unpack_archive(made, scratch)
    folder = made.with_suffix("")
    run("sh", folder / "install.sh", env=os.environ | {"PYTHON": python})
    gasref, home = ("sh", folder / "gasref.sh"), scratch / "home"
    home.mkdir()
    record = json.loads(run(*gasref, "attest", "--json", "--out", "attested", cwd=home))
    if record["software"]["package_digest"] != package_digest():
        sys.exit("the wheel and the checkout have different digests")
    lines = list(examples())
    for line in lines:
        run(*gasref, *shlex.split(line), cwd=home)
    cases = record["results"]["cases"]["value"]
    print(f"Linux bundle, Python {version}: {cases} cases and {len(lines)} examples pass")


def examples() -> Iterator[str]:
    """The README's commands, and each job that `init` writes."""
    readme = (ROOT / "README.md").read_text("utf-8").replace("\\\n", " ")
    yield from re.findall(r"^(?:\$ )?gasref (?!app)([^#\n]*)", readme, re.M)
    for kind in kinds():
        yield f"init {kind} --out . --force"
        yield from (f"{each.removeprefix('gasref ')} --force" for each in starter(kind).COMMANDS)
    yield "attest --only mp853.3 --out part"
    yield "replay --strict part"


def check_git_url(scratch: Path) -> None:
    venv.create(scratch / "env", with_pip=True)
    python = scratch / "env" / "bin" / "python"
    run(python, "-m", "pip", "install", "-c", ROOT / "constraints.txt", f"git+{ROOT.as_uri()}")
    run(python, "-m", "gasref", "attest", "--only", "mp853", cwd=scratch)
    print("git URL: the cases of mp853 pass")


def run(*command: object, cwd: Path | None = None, env: dict[str, str] | None = None) -> bytes:
    own = {name: x for name, x in (env or os.environ).items() if name != "PYTHONPATH"}
    done = subprocess.run([str(each) for each in command], cwd=cwd, env=own, capture_output=True)
    if done.returncode:
        sys.exit(f"{command} failed:\n{(done.stdout[-2000:] + done.stderr[-4000:]).decode()}")
    return done.stdout


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        wheel = build_wheel(scratch)
        with zipfile.ZipFile(wheel) as archive:
            tops = {n.partition("/")[0] for n in archive.namelist() if ".dist-info" not in n}
        if tops != {"gasref", "gasref_oracle"}:
            sys.exit(f"the wheel installs {sorted(tops)}")
        for system, python in ((s, p) for s in ("windows", "linux") for p in PYTHONS):
            with tempfile.TemporaryDirectory() as wheels:
                count = len(resolve(wheel, system, python, Path(wheels)))
            print(f"{system}, Python {python}: {count} wheels resolve")
        check_bundle(wheel, scratch)
        check_git_url(scratch)


if __name__ == "__main__":
    main()
