"""A published week, repaired but not yet recorded."""

from contextlib import suppress
from dataclasses import dataclass, replace

from ...sheets.cells.numbers import percentage
from ...sheets.cells.text import UnreadableError
from ...sheets.reading.assemble import Reading
from ...sheets.record.runs import REPAIR, Run
from ...sheets.record.shifts import Shift, stored
from ...solver.audit import Audit
from ...solver.problem import Options
from ...solver.repair.values import Difference, Published, Repairs, differences
from .child import Tell
from .desk import Desk
from .plan import edited_by_hand, refuse_past_week, review_proposal, review_record, with_figures

QUIETER = "The quieter repair."


@dataclass(frozen=True)
class Changes:
    """What publishing a schedule would do to the record."""

    tutors: list[Difference]
    leavers: list[Shift]  # still ahead, of people who are no longer active tutors

    def __bool__(self) -> bool:
        return bool(self.tutors or self.leavers)


def changes_of(reading: Reading, after: Audit) -> Changes:
    week = reading.week
    before, strangers = reading.ledger.shifts.schedule(week.calendar, reading.roster)
    leavers = [shift for shift in strangers if week.calendar.slot(shift.start) >= week.now]
    return Changes(differences(before, after.schedule), leavers)


def published(reading: Reading) -> Published:
    """A week that was edited by hand is measured as it now stands."""
    found, run = review_record(reading).audit, reading.ledger.runs.published(reading.week.calendar.monday)
    if run is None:
        return Published(found.schedule, found.tier, found.coverage.share)
    coverage = found.coverage.share
    with suppress(UnreadableError):
        coverage = float(percentage(run.coverage)) / 100
    # The shifts of someone who has since left are missing from `found`, and are exactly what is to be made up for.
    left = reading.ledger.shifts.schedule(reading.week.calendar, reading.roster)[1]
    if edited_by_hand(reading) and not left:
        return Published(found.schedule, run.tier, found.coverage.share, frozenset(run.accepted))
    return Published(found.schedule, run.tier, coverage, frozenset(run.accepted))


def repair(desk: Desk, reading: Reading, options: Options, tell: Tell) -> Repairs:
    refuse_past_week(reading)
    return desk.solver.repair(reading.week, published(reading), options, tell)


def repair_run(desk: Desk, reading: Reading, found: Audit, by: str, note: str = "") -> Run:
    """The solver adds no breach, so any that it has were accepted before."""
    calendar = reading.week.calendar
    breaches = review_proposal(reading, stored(found.week, found.schedule)).audit.breaches
    return replace(
        with_figures(Run(calendar.monday, desk.now(), by, engine=REPAIR, note=note), found),
        accepted=tuple(breach.message for breach in breaches),
        checksum=reading.ledger.shifts.checksum(calendar, reading.roster),
    )
