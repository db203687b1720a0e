from .publications import (
    PUBLICATIONS,
    Erratum,
    NotReproduced,
    Publication,
    errata,
    not_reproduced,
    publication,
)
from .tables import Table, table, table_ids

__all__ = [
    "PUBLICATIONS",
    "Erratum",
    "NotReproduced",
    "Publication",
    "Table",
    "errata",
    "not_reproduced",
    "publication",
    "table",
    "table_ids",
]
