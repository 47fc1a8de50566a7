"""The report on a repair: who is affected, and what it keeps."""

from ...sheets.reading.assemble import Reading
from ...solver.audit import Audit
from ...solver.calendar import Calendar
from ...solver.describe import shortfall_lines, tier_line
from ...solver.repair.values import Difference
from ...solver.words import count, listed
from ..planning.repairing import changes_of
from .text import Report, Section, figures, finding_sections, week_of

IMPOSSIBLE = "The hours that are past or pinned already break a rule, such as the budget, so no repair can hold."


def repair_report(reading: Reading, after: Audit, quieter: bool = False) -> Report:
    week, changes = reading.week, changes_of(reading, after)
    left_out = finding_sections(reading.findings)[1]
    run = reading.ledger.runs.published(week.calendar.monday)
    if not changes:
        lead = ["No shift breaks a rule, and no change would win back enough to be worth disturbing someone."]
        return Report(
            f"Nothing to repair in the {week_of(week)}", [*lead, tier_line(after), *figures(after)], [left_out]
        )

    forced = [change for change in changes.tutors if _is_forced(reading, change)]
    others = [change for change in changes.tutors if change not in forced]
    taken, given = sum(change.taken for change in others), sum(change.given for change in others)
    anyone = "other tutor" if forced or changes.leavers else "tutor"
    lead = [
        f"It changes the shifts of {count(len(others), anyone)}: {count(given, 'hour')} added, {taken:,} taken away."
    ]
    lead = lead if others else ["Nobody else's shifts change."]
    lead += [tier_line(after), *figures(after)]
    if run:
        lead.append(
            f"As published, it had {'no tier' if run.tier is None else f'tier {run.tier}'} and coverage {run.coverage}."
        )

    def lines(group: list[Difference]) -> list[str]:
        return sorted(f"{week.tutors[change.tutor].name}: {_change(week.calendar, change)}" for change in group)

    leavers = [
        f"{s.tutor}, who is no longer active: loses {week.calendar.when(s.span(week.calendar))}"
        for s in changes.leavers
    ]
    sections = [
        left_out,
        Section("No longer able to work", [*lines(forced), *leavers]),
        Section("Changes", lines(others)),
        Section("What was relaxed", shortfall_lines(after)),
    ]
    return Report(f"{'Quieter repair' if quieter else 'Repair'} of the {week_of(week)}", lead, sections)


def _is_forced(reading: Reading, change: Difference) -> bool:
    tutor = reading.week.tutors[change.tutor]
    lost = {slot for shift in change.removed for slot in shift.slots if slot >= reading.week.now}
    return not lost <= tutor.available | tutor.pinned


def _change(calendar: Calendar, change: Difference) -> str:
    moved = {old: new for old in change.removed for new in change.added if old.start < new.end and new.start < old.end}
    lost = [calendar.when(shift) for shift in change.removed if shift not in moved]
    gained = [calendar.when(shift) for shift in change.added if shift not in moved.values()]
    parts = [f"{calendar.when(old)} becomes {calendar.hours(new)}" for old, new in moved.items()]
    parts += [f"{verb} {listed(shifts, 100)}" for verb, shifts in (("gains", gained), ("loses", lost)) if shifts]
    return "; ".join(parts)
