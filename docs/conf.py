"""Builds the manual: `make docs`."""

import sys
from pathlib import Path

import gasref

sys.path.insert(0, str(Path(__file__).parent / "_extensions"))

project = "gasref"
release = gasref.__version__
html_show_copyright = False
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "generated_pages",
    "mathml",
]
napoleon_use_ivar = True
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
default_role = "literal"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
html_theme = "furo"
html_title = f"gasref {release}"
html_math_renderer = "mathml"


def _bars_are_magnitudes(app, what, name, member, options, lines):
    lines[:] = [line.replace("|", r"\|") for line in lines]


def setup(app):
    app.connect("autodoc-process-docstring", _bars_are_magnitudes)
