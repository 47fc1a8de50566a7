"""The report on a repair that may have run out of time."""

from dataclasses import replace

from ...sheets.read_week import Reading
from ...solver.audit import Audit
from ..workflow.repairing import changes_of
from .repairs import repair_report
from .text import Report, week_of, with_warning


def report_with_warning(reading: Reading, after: Audit, warning: str) -> Report:
    """Puts a warning of the time, if there is one, first in a repair's report.

    A search that was cut short has not shown that nothing needs repair, so the report then does not say so.
    """
    report = repair_report(reading, after)
    if not warning:
        return report
    if changes_of(reading, after):
        return with_warning(report, warning)
    _nothing_to_repair, *figures = report.lead
    return replace(report, title=f"No repair was found for the {week_of(reading.week)}", lead=[warning, *figures])
