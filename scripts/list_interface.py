"""List what other people's programs rely on, one name a line.

    python scripts/list_interface.py > tests/samples/interface.txt

Each line is a promise of its own, so a later release must print every one of them.
"""

import contextlib
import inspect
import io
import json
import shlex
import shutil
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from typing import Any

import numpy as np
from pydantic import BaseModel

import gasref
from gasref import cli, standards
from gasref.cli.app import build
from gasref.equations import catalogue, forms
from gasref.jobs.starters import starter

_SAMPLES = Path(__file__).resolve().parents[1] / "tests" / "samples"
_CELL = "--temperature 300K --pressure 1atm --path 1m --window 2160:2180 --resolution 1"
_CELL += " --apodization happ-genzel"
_STARTERS = ("calibrate", "certify", "instrument", "iso6143", "method", "verify-gc")
_COMMANDS = (
    "certify with-nominal.toml",
    "attest --only mp853.6 --out attested",
    "replay attested",
    "eval mp853.6 split_flow=2.0(1)L/h column_flow=1L/h --monte-carlo --draws 1000",
    f"simulate --gas CO=50ppm --noise 0.001 --out co.csv {_CELL}",
    f"retrieve co.csv --gas CO {_CELL}",
    "noise trace.csv --range 0:600",
    "peaks trace.csv",
    "normals 2600:2700",
    "prism material 6.4um --prism NaCl",
    "prism temperature 6.4um --prism NaCl --change 3K --error 0.1%",
    "prism resolution 950 --prism NaCl --preset IKS-11 --slit 0.155mm --needed 3.2",
    "prism vacuum 0.58932um",
    "prism stray-light --signal 46 --background 100 --stray 10",
    "crosscheck export set --equation mp853.6",
    "crosscheck score set set/reference.csv",
)


def python_names() -> Iterator[str]:
    packages = [each.name for each in walk_packages(gasref.__path__, "gasref.") if each.ispkg]
    modules = [f"gasref.equations.{name}" for name in ("cheng2013", "iso6143", "jcgm106", "mp853")]
    for package in ("gasref", *packages, *modules):
        module = import_module(package)
        for name in getattr(module, "__all__", ()):
            yield from _member(f"python {package}.{name}", getattr(module, name))


def _member(line: str, member: Any) -> Iterator[str]:
    yield line
    if not (callable(member) and getattr(member, "__module__", "").startswith("gasref")):
        return
    if inspect.isclass(member) and issubclass(member, BaseModel):
        yield from (f"{line} takes {name}" for name in member.model_fields)
    else:
        yield from _parameters(line, member)
    if inspect.isclass(member):
        own = (name for name in vars(member) if not name.startswith(("_", "model_")))
        yield from (f"{line}.{name}" for name in own)


def _parameters(line: str, member: Any) -> Iterator[str]:
    with contextlib.suppress(ValueError):  # an exception has no signature
        for place, each in enumerate(inspect.signature(member).parameters.values(), start=1):
            at = f" at {place}" if each.kind <= each.POSITIONAL_OR_KEYWORD else ""
            yield f"{line} takes {each.name}{at}"


def identifiers() -> Iterator[str]:
    for each in (form for equation in catalogue() for form in forms(equation.id)):
        names = f"{' '.join(each.arguments)} -> {' '.join(each.outputs)}"
        yield f"equation {each.id} {each.form}: {names}"
    yield from (f"table {each}" for each in standards.table_ids())


def flags(command: Any, line: str = "command gasref") -> Iterator[str]:
    yield line
    for parameter in command.params:
        names = (*parameter.opts, *parameter.secondary_opts)
        yield from (f"{line} {name}" for name in names if name.startswith("-"))
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{line} {name}")


def record_keys() -> Iterator[str]:
    for record in _records():
        line = f"record {record['command']}"
        yield from (f"record {key}" for key in record)
        for part in ("options", "results"):
            yield from (f"{line} {part} {key}" for key in record[part])
        for name, rows in record["tables"].items():
            yield f"{line} tables {name}"
            yield from (f"{line} tables {name} {key}" for row in rows for key in row)


def _records() -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        _write_chromatogram(Path("trace.csv"))
        shutil.copy(_SAMPLES / "certify-format-1.toml", "with-nominal.toml")
        lines = []
        for kind in map(starter, _STARTERS):
            for name, content in kind.files().items():
                Path(name).write_bytes(content)
            lines += [line.removeprefix("gasref ") for line in kind.COMMANDS]
        printed = [_json_of(line) for line in (*lines, *_COMMANDS)]
    return [each for each in printed if "record_digest" in each]


def _write_chromatogram(path: Path) -> None:
    times = np.arange(0, 800, 0.2)
    signal = np.random.default_rng(0).normal(0, 0.1, len(times)) + 50 / np.cosh(times - 700)
    rows = np.column_stack([times, signal])
    np.savetxt(path, rows, delimiter=",", header="time (s),signal (pA)", comments="")


def _json_of(line: str) -> Any:
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        cli.main([*shlex.split(line), "--json", "--force"])
    return json.loads(out.getvalue())


def interface() -> set[str]:
    return {*python_names(), *identifiers(), *flags(build()), *record_keys()}


if __name__ == "__main__":
    print("\n".join(sorted(interface())))
