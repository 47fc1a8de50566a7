"""The report on a repair: who is affected, and what it keeps."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from ....sheets.inputs.pins import PINS
from ....sheets.read_week import Reading
from ....sheets.record.shifts import SHIFTS, Shift
from ....solver.audit import Audit, Shortfall, audit
from ....solver.audit_text import gap_lines, tier_label, tier_line, unstaffed_lines
from ....solver.calendar import Calendar
from ....solver.english import count, listed
from ....solver.floors import Floor
from ....solver.repair.result import Difference
from ....solver.week import Week
from ...reports.report import Figure, Report, Section, Summary, finding_sections, week_of, with_warning
from ...reports.schedule_reports import headline_lines
from ...reports.summary import MOST_NAMED, brief_gap_lines, summary_of
from .actions import changes_of, shifts_on_offer, standing_breaches

IMPOSSIBLE = "The hours that are past or pinned already break a rule, so no repair can hold."
MOST_CHANGES_SHOWN, LONGEST_CHANGES_SHOWN = 4, 180  # in a summary: lines, and characters in all


def repair_report(reading: Reading, after: Audit, *, quieter: bool = False) -> Report:
    week, changes = reading.week, changes_of(reading, after)
    left_out = finding_sections(reading.findings).left_out
    of_shifts = [found for found in reading.findings if found.place.tab == reading.record.shifts.tab.name]
    edits = Section("In the Shifts tab", [found for found in of_shifts if not found.ignored])
    pins = Section("Pins, which a repair leaves alone", [f for f in reading.findings if PINS.tab.matches(f.place.tab)])
    broken = Section("Broken rules that were accepted, and stay", standing_breaches(reading, after))
    standing = [tier_line(after), *headline_lines(after)]
    if not changes:
        rules = "Some accepted rules stay broken" if broken.lines else "No shift breaks a rule"
        lead = [f"{rules}, and no change would win back enough to be worth disturbing someone."]
        sections = [left_out, edits, broken, pins, Section("Gaps that remain", gap_lines(after))]
        summary = _summary(reading, after, lead, new_gaps=[])
        return Report(f"Nothing to repair in the {week_of(week)}", [*lead, *standing], sections, summary)

    forced = [change for change in changes.tutors if _is_forced(reading, change)]
    others = [change for change in changes.tutors if change not in forced]
    lead = [_disturbance(week.calendar, others, "other tutor" if forced or changes.leavers else "tutor")]
    gaps = _new_gaps(reading, after)
    missing, new = sum(gap.wanted - gap.got for gap in gaps), {gap.floor for gap in gaps}
    if gaps:
        lead.append(
            f"It opens new gaps: {week.calendar.duration(missing, 'tutor-hour')} under a minimum, listed below."
        )
    lead += [*_ended_offer_lines(reading, after), *standing]
    if run := reading.record.runs.published(week.calendar.first_day):
        lead.append(f"As published, it had {tier_label(run.tier, run.lowered)} and coverage {run.coverage}.")
    leavers = [_leaver_line(reading, shift) for shift in changes.leavers]
    sections = [
        left_out,
        edits,
        broken,
        Section("New gaps", gap_lines(after, gaps)),
        pins,
        Section("Those who can no longer work a shift", [*change_lines(week, forced), *leavers]),
        Section("Changes", change_lines(week, others)),
        Section("Gaps that it had already", gap_lines(after, (gap for gap in after.gaps if gap.floor not in new))),
    ]
    about = [lead[0], *_brief_change_lines(reading, [*forced, *others], changes.leavers)]
    summary = _summary(reading, after, about, gaps, changes.leavers)
    return Report(f"{'Quieter repair' if quieter else 'Repair'} of the {week_of(week)}", lead, sections, summary)


def _summary(
    reading: Reading, after: Audit, about: list[str], new_gaps: list[Shortfall], leavers: Sequence[Shift] = ()
) -> Summary:
    """Sums up a repair. Its new gaps stand for all, since the manager has seen the others."""
    usual = summary_of(after)
    figures, attention = [*usual.figures], [*usual.attention]
    if run := reading.record.runs.published(reading.week.calendar.first_day):
        figures.append(Figure("As published:", f"{tier_label(run.tier, run.lowered)}, coverage {run.coverage}."))
    if new_gaps:
        opened = " ".join(["It opens new gaps:", *brief_gap_lines(after, new_gaps)])
        attention = [*unstaffed_lines(after, MOST_NAMED), opened]
    attention = [*_ended_offer_lines(reading, after), *attention]
    if unknown := sorted({shift.tutor or "Nobody" for shift in leavers if not reading.roster.one(shift.tutor)}):
        who = f"{listed(unknown)}, not in the Tutors tab"
        attention.append(f"It takes shifts from {who}. I cannot tell them, so please do.")
    warnings = finding_sections(reading.findings).warnings.lines
    for is_in_tab in (SHIFTS.tab.matches, PINS.tab.matches):  # what a repair builds on
        if found := [each for each in reading.findings if each in warnings and is_in_tab(each.place.tab)]:
            attention.append(f"{found[0]} The thread has {len(found) - 1} more." if found[1:] else str(found[0]))
    return Summary(figures, attention, about)


def _ended_offer_lines(reading: Reading, after: Audit) -> list[str]:
    """Warns of each shift on offer that the repair changes, unless it simply frees the tutor of the hours offered."""
    lines = []
    for (n, shift), offered in shifts_on_offer(reading).items():
        is_still_on = not after.worked[n].isdisjoint(offered.slots)
        has_new_hours = not after.worked[n] <= reading.week.inside(reading.recorded_schedule[n])
        if shift not in after.schedule[n] and (is_still_on or has_new_hours):
            name, when = reading.week.tutors[n].name, reading.week.calendar.when(offered)
            outcome = "but leaves them on it" if is_still_on else "and gives them other hours"
            lines.append(
                f"{name} cannot make {when}, and has asked for cover. This repair changes that shift, which stops the "
                f"search, {outcome}. Ask them before you publish it."
            )
    return lines


def _brief_change_lines(reading: Reading, changes: list[Difference], leavers: Sequence[Shift]) -> list[str]:
    """Lists the changes if they are few, and else only whose they are."""
    known = [(person, shift) for shift in leavers if (person := reading.roster.one(shift.tutor))]
    lines = [*(_leaver_line(reading, shift) for _, shift in known), *change_lines(reading.week, changes)]
    if len(lines) <= MOST_CHANGES_SHOWN and sum(map(len, lines)) <= LONGEST_CHANGES_SHOWN:
        return [f"• {line}" for line in lines]
    names = [*(person.name for person, _ in known), *(reading.week.tutors[change.tutor].name for change in changes)]
    return [f"The thread lists the changes for {listed([*dict.fromkeys(names)])}."]


def _disturbance(calendar: Calendar, changes: list[Difference], who: str) -> str:
    if not changes:
        return "Nobody else's shifts change."
    taken, given = sum(change.taken for change in changes), sum(change.given for change in changes)
    hours = f"{calendar.duration(given)} added, {calendar.hours_figure(taken)} taken away"
    return f"It changes the shifts of {count(len(changes), who)}: {hours}."


def change_lines(week: Week, changes: list[Difference]) -> list[str]:
    return sorted(f"{week.tutors[change.tutor].name}: {_change(week.calendar, change)}" for change in changes)


def _leaver_line(reading: Reading, shift: Shift) -> str:
    person, calendar = reading.roster.one(shift.tutor), reading.week.calendar
    lost = calendar.when(shift.span(calendar))
    if person:
        return f"{person.name}, who is no longer active: loses {lost}"
    return f"{shift.tutor or 'Nobody'}, who is not in the Tutors tab: loses {lost}. I cannot tell them, so please do."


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
    """Says whether the change takes away an hour that its tutor can no longer work."""
    tutor = reading.week.tutors[change.tutor]
    lost = {slot for shift in change.removed for slot in shift.slots if slot >= reading.week.now}
    may_run_into = range(reading.week.size, reading.week.size + tutor.tail.longest)
    return not lost <= tutor.available.union(tutor.pinned, may_run_into)


def _change(calendar: Calendar, change: Difference) -> str:
    moved = {old: new for old in change.removed for new in change.added if old.start < new.end and new.start < old.end}
    lost = [calendar.when(shift) for shift in change.removed if shift not in moved]
    gained = [calendar.when(shift) for shift in change.added if shift not in moved.values()]
    parts = [f"{calendar.when(old)} becomes {calendar.hours(new)}" for old, new in moved.items()]
    parts += [f"{verb} {listed(shifts, 100)}" for verb, shifts in (("gains", gained), ("loses", lost)) if shifts]
    return "; ".join(parts)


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
    title, summary = f"No repair was found for the {week_of(reading.week)}", _summary(reading, after, [warning], [])
    return replace(report, title=title, lead=[warning, *figures], summary=summary)
