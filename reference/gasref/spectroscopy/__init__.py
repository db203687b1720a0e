"""Line lists, cross-sections, the instrument line shape, the forward model and retrieval."""

import lazy_loader

# Imported at once, or importing the module of the same name would hide the function.
from gasref.spectroscopy.built_in_lines import built_in_lines as built_in_lines

# The public names are listed in __init__.pyi, and imported on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
