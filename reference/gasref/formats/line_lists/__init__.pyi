from .joining import read_line_lists
from .reading import read_lines

__all__ = ["read_line_lists", "read_lines"]
