"""Say which of the outside test files are missing or differ, and so which tests cannot run."""

import hashlib
import os
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LIST = ROOT / "tests" / "outside-files.toml"


def folder() -> Path:
    return Path(os.environ.get("GASREF_TEST_DATA", ROOT.parent / "shared" / "data"))


def lacking() -> dict[str, list[str]]:
    """Return the files that are missing or have another SHA-256, by their origin."""
    sources = tomllib.loads(LIST.read_text("utf-8"))["source"]
    found = {
        source["origin"]: [n for n, sha256 in source["files"].items() if _sha256(n) != sha256]
        for source in sources
    }
    return {origin: names for origin, names in found.items() if names}


def _sha256(name: str) -> str | None:
    path = folder() / name
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def main() -> None:
    if not (absent := lacking()):
        print(f"All outside test files are in {folder()}: no test was skipped for lack of one.")
        return
    print(f"Skipped: tests that read outside files, since {folder()} lacks these or has others.")
    for origin, names in absent.items():
        print(f"  {origin}: {', '.join(names[:3])}{', …' * (len(names) > 3)} ({len(names)})")
    print(f"pytest names each skipped test above, and {LIST.relative_to(ROOT)} lists the files.")


if __name__ == "__main__":
    main()
