import sys

from .writing import FOLDER, NAMES, text_of

for name in sys.argv[1:] or NAMES:
    (FOLDER / f"{name}.toml").write_text(text_of(name), encoding="utf-8", newline="\n")
