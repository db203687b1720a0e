from .eval import evaluate
from .ftir.series import Series
from .registry import run

__all__ = ["Series", "evaluate", "run"]
