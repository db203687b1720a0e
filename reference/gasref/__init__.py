"""A validated reference implementation for gas-analysis metrology."""

import lazy_loader

from gasref import errors as errors
from gasref import moved

# The public names are listed in __init__.pyi, and imported on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

moved.forward()
