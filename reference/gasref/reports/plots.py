"""Draws a plot for a report, with numbers in the report's language."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import TYPE_CHECKING, Any

from gasref.reports.document import Figure
from gasref.reports.words import Words

if TYPE_CHECKING:
    import matplotlib.figure

_WIDTH = 6.8  # inches: the width of the text
_STYLE: dict[str, Any] = {
    "font.family": "DejaVu Serif",
    "font.size": 8,
    "lines.linewidth": 0.8,
    "axes.formatter.useoffset": False,
    # A dollar sign in a user's text is not mathematics.
    "text.parse_math": False,
}
_drawing = ContextVar("drawing", default=True)


@contextmanager
def undrawn() -> Iterator[None]:
    """Within this block a plot has its caption and no image, which saves the self-test's time."""
    token = _drawing.set(False)
    try:
        yield
    finally:
        _drawing.reset(token)


def plot(
    draw: Callable[["matplotlib.figure.Figure"], object],
    words: Words,
    caption: str,
    *,
    height: float = 3.0,
    png: bool = False,
) -> Figure:
    """`draw` fills an empty matplotlib figure, which is `height` inches tall. It is SVG or PNG."""
    if not _drawing.get():
        return Figure(b"", caption)
    from matplotlib import figure, style, ticker

    image = io.BytesIO()
    with style.context(["default", _STYLE]):
        canvas = figure.Figure(figsize=(_WIDTH, height), layout="constrained")
        draw(canvas)
        for axis in (each for axes in canvas.axes for each in (axes.xaxis, axes.yaxis)):
            if isinstance(axis.get_major_formatter(), ticker.ScalarFormatter | ticker.LogFormatter):
                axis.set_major_formatter(ticker.FuncFormatter(partial(_label, axis, words)))
                axis.set_minor_formatter(ticker.NullFormatter())
        canvas.savefig(image, format="png" if png else "svg", dpi=200, metadata={"Date": None})
    return Figure(image.getvalue(), caption)


def _label(axis: Any, words: Words, tick: float, _position: int | None) -> str:
    low, high = axis.get_view_interval()
    # The tick at zero comes out of a sum of steps, a rounding error away from it.
    is_zero = axis.get_scale() == "linear" and abs(tick) < 1e-9 * abs(high - low)
    return words.number(0.0 if is_zero else float(tick))
