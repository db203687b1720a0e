"""Brings pictures into a form that both PDF/A and Word take."""

import io
from pathlib import Path
from tempfile import TemporaryDirectory

PNG_MARK = b"\x89PNG"
# The room for a logo, in mm.
LOGO_ROOM = (40, 20)
_LOGO_PIXELS = (1200, 600)


def logo_png(content: bytes) -> bytes:
    """Turn a logo upright, and leave out its colour profile and its surplus pixels."""
    from PIL import Image, ImageOps

    image = ImageOps.exif_transpose(Image.open(io.BytesIO(content))).convert("RGBA")
    image.thumbnail(_LOGO_PIXELS)
    image.save(file := io.BytesIO(), "PNG", icc_profile=None)
    return file.getvalue()


def as_png(image: bytes) -> bytes:
    """Draw an SVG plot in pixels, since not every word processor shows SVG."""
    if image.startswith(PNG_MARK):
        return image
    import typst

    with TemporaryDirectory(prefix="gasref-") as folder:
        Path(folder, "plot.svg").write_bytes(image)
        (source := Path(folder, "main.typ")).write_bytes(
            b'#set page(width: auto, height: auto, margin: 0pt)\n#image("plot.svg")'
        )
        png: bytes = typst.compile(
            str(source), root=folder, ignore_system_fonts=True, format="png", ppi=200
        )
    return png


def fitted_size(png: bytes, width: float, height: float) -> tuple[float, float]:
    """Return the largest width and height within these that keep the picture's shape."""
    across, down = (int.from_bytes(png[at : at + 4]) for at in (16, 20))
    scale = min(width / across, height / down)
    return across * scale, down * scale
