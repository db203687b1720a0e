"""Install gasref from this folder into `env` beside it, with no network.

It runs before gasref exists, so it has its own two languages, and it starts on any Python 3.
"""

import hashlib
import os
import struct
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE / "env"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def check_python() -> None:
    supported = (HERE / "pythons.txt").read_text().split()
    found = f"{sys.version_info[0]}.{sys.version_info[1]}"
    bits = 8 * struct.calcsize("P")
    if found not in supported or bits != 64:
        names = ", ".join(supported)
        sys.exit(
            f"This needs 64-bit Python {names}, and not {bits}-bit {found}.\n"
            f"Нужен 64-разрядный Python {names}, а запущен {bits}-разрядный {found}."
        )


def checked_wheels() -> "list[Path]":
    """Return the wheels that SHA256SUMS lists, once every file agrees with it."""
    listed = [line.split("  ", 1) for line in (HERE / "SHA256SUMS").read_text().splitlines()]
    for digest, name in listed:
        path = HERE / name
        if not path.is_file() or hashlib.sha256(path.read_bytes()).hexdigest() != digest:
            sys.exit(
                f"{name} is missing or damaged. Copy and unpack the zip file again.\n"
                f"Файл {name} отсутствует или повреждён. Скопируйте и распакуйте архив заново."
            )
    wheels = [HERE / name for _, name in listed if name.startswith("wheels/")]
    # pip would take a newer wheel that someone had put there.
    for stranger in set((HERE / "wheels").iterdir()) - set(wheels):
        if stranger.name.endswith((".whl", ".tar.gz", ".zip")):
            sys.exit(
                f"{stranger} is not part of this bundle. Remove it.\n"
                f"Файл {stranger} не входит в комплект. Удалите его."
            )
    return wheels


def run(*command: object) -> None:
    if subprocess.run([str(each) for each in command]).returncode:
        sys.exit("The installation failed; see above.\nУстановка не удалась; причина указана выше.")


def main() -> None:
    if hasattr(sys.stdout, "reconfigure") and hasattr(sys.stderr, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
        sys.stderr.reconfigure(errors="replace")
    check_python()
    (own,) = (each for each in checked_wheels() if each.name.startswith("gasref-"))
    print("Installing… Установка…", flush=True)
    run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT)
    pip = (PYTHON, "-m", "pip", "--isolated", "--disable-pip-version-check", "--quiet")
    run(*pip, "install", "--no-index", "--find-links", HERE / "wheels", f"{own}[omnic]")
    run(PYTHON, "-m", "gasref", "identify")
    launcher = "gasref-app.bat" if os.name == "nt" else "gasref-app.sh"
    print(f"\nDone. To open the page, run {launcher}.\nГотово. Чтобы начать, запустите {launcher}.")


if __name__ == "__main__":
    main()
