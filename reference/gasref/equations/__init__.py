"""The equations of the five publications and of two second-hand sources, one function each.

Arguments are quantities, or text as `gasref.Q` reads it, in any compatible unit. They may hold
floats, arrays or uncertain values. A list that an equation sums over runs along the last axis.
"""

import lazy_loader

# The public names are listed in __init__.pyi, and imported on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
