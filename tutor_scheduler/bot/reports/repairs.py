"""The report on a repair: who is affected, and what it keeps."""

from itertools import product

from ...sheets.inputs.pins import PINS
from ...sheets.read_week import Reading
from ...solver.audit import Audit, Shortfall, audit
from ...solver.audit_text import gap_lines, tier_label, tier_line
from ...solver.calendar import Calendar
from ...solver.english import count, listed
from ...solver.floors import Floor
from ...solver.repair.result import Difference
from ..workflow.repairing import changes_of
from .text import Report, Section, figures, finding_sections, week_of

IMPOSSIBLE = "The hours that are past or pinned already break a rule, such as the budget, so no repair can hold."


def repair_report(reading: Reading, after: Audit, quieter: bool = False) -> Report:
    week, changes = reading.week, changes_of(reading, after)
    left_out = finding_sections(reading.findings)[1]
    pins = Section("Pins, which a repair leaves alone", [f for f in reading.findings if PINS.tab.matches(f.place.tab)])
    run = reading.record.runs.published(week.calendar.monday)
    if not changes:
        lead = ["No shift breaks a rule, and no change would win back enough to be worth disturbing someone."]
        lead += [tier_line(after), *figures(after)]
        sections = [left_out, pins, Section("Gaps that remain", gap_lines(after))]
        return Report(f"Nothing to repair in the {week_of(week)}", lead, sections)

    forced = [change for change in changes.tutors if _is_forced(reading, change)]
    others = [change for change in changes.tutors if change not in forced]
    taken, given = sum(change.taken for change in others), sum(change.given for change in others)
    anyone = "other tutor" if forced or changes.leavers else "tutor"
    lead = [
        f"It changes the shifts of {count(len(others), anyone)}: {count(given, 'hour')} added, {taken:,} taken away."
    ]
    lead = lead if others else ["Nobody else's shifts change."]
    gaps = _new_gaps(reading, after)
    missing, new = sum(gap.wanted - gap.got for gap in gaps), {gap.floor for gap in gaps}
    if gaps:
        lead.append(f"It opens new gaps: {count(missing, 'tutor-hour')} under a minimum, listed below.")
    lead += [tier_line(after), *figures(after)]
    if run:
        lead.append(f"As published, it had {tier_label(run.tier, run.lowered)} and coverage {run.coverage}.")

    def lines(group: list[Difference]) -> list[str]:
        return sorted(f"{week.tutors[change.tutor].name}: {_change(week.calendar, change)}" for change in group)

    leavers = [
        f"{person.name if person else s.tutor}, who is no longer active: loses {week.calendar.when(span)}"
        for s in changes.leavers
        for person, span in [(reading.roster.one(s.tutor), s.span(week.calendar))]
    ]
    sections = [
        left_out,
        Section("New gaps", gap_lines(after, gaps)),
        pins,
        Section("Those who can no longer work a shift", [*lines(forced), *leavers]),
        Section("Changes", lines(others)),
        Section("Gaps that it had already", gap_lines(after, (gap for gap in after.gaps if gap.floor not in new))),
    ]
    return Report(f"{'Quieter repair' if quieter else 'Repair'} of the {week_of(week)}", lead, sections)


def _new_gaps(reading: Reading, after: Audit) -> list[Shortfall]:
    """Finds the gaps that the repair opens or widens, compared with the week as it is recorded."""
    week, calendar = reading.week, reading.week.calendar
    schedule, leavers = reading.record.shifts.schedule(calendar, reading.roster)
    before = audit(week, schedule, reading.limits)
    cover, staff = before.cover.copy(), before.staff.copy()
    for shift in leavers:  # one whose row is gone may have taught anything
        person, slots = reading.roster.one(shift.tutor), shift.span(calendar).slots
        staff.update(slots)
        cover.update(product(person.topics if person else {topic for topic, _ in week.minimums}, slots))

    def had(floor: Floor) -> int:
        if floor.rule == "hours":
            return len(before.worked[floor.tutor])
        return cover[floor.topic, floor.slot] if floor.topic else staff[floor.slot]

    return [gap for gap in after.gaps if gap.got < had(gap.floor)]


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
