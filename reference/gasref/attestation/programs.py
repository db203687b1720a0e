"""`crosscheck run` for a case. It starts a program, which the page must never be able to do."""

import sys
from collections.abc import Mapping
from typing import Any

from gasref.commands import Delivery
from gasref.crosscheck.jobs import run_program
from gasref.crosscheck.tasks import Draw
from gasref.messages import Wording
from gasref.reports.crosscheck.report import REPORT_FILE, document
from gasref.reports.crosscheck.summary import summary
from gasref.reports.status import exit_status


def run_script(
    language: str, *, script: str, draw: Mapping[str, Any] | None = None, **options: Any
) -> Delivery:
    """Cross-check a script of the case, which this Python runs."""
    record = run_program([sys.executable, "-I", "-S", script], draw=Draw(**(draw or {})), **options)
    return Delivery(
        record.model_dump(),
        summary(record, Wording(language)),
        {REPORT_FILE: document(record, language)},
        record.warning_messages(),
        exit_status(record),
    )
