"""The report of `check`."""

from collections.abc import Sequence

from ....sheets.cells.time_step import STEP_NAMES, step_text
from ....sheets.finer_steps import hours_gained
from ....sheets.read_week import Reading
from ....solver.calendar import spans
from ....solver.english import count, listed, money
from ....solver.shift_rules import SHIFT_RULES
from ....solver.week import Week
from ...reports.attachments import Files
from ...reports.forecast_lines import forecast_lines
from ...reports.report import Report, Section, finding_sections, readiness_line, week_of
from ...reports.unread_lines import unread_lines


def check_report(reading: Reading, assumptions: Sequence[str] = ()) -> Report:
    sections = [
        *finding_sections(reading.findings),
        Section("What was understood", _understood_lines(reading)),
        Section("What was assumed", assumptions),
        Section("Not read", unread_lines(reading.unread)),
        Section("The forecast", forecast_lines(reading)),
    ]
    return Report(f"Check of the {week_of(reading.week)}", [readiness_line(reading)], sections)


def availability_file(week: Week) -> Files:
    """Gives the picture of who offers which hours, unless there are no tutors to draw."""
    from .pictures import availability_picture

    return {f"availability-{week.calendar.first_day}.png": availability_picture(week)} if week.tutors else {}


def _understood_lines(reading: Reading) -> list[str]:
    week, availability = reading.week, reading.availability
    offering = sum(bool(tutor.available) for tutor in week.tutors)
    hours = count(week.hours_offered, "hour")
    lines = [f"{count(len(week.tutors), 'tutor')}, with {hours} offered by {offering:,} of them."]
    lines += _step_lines(reading)
    if availability.layout:
        lines.append(f"The {availability.tab} tab has {availability.layout}.")
    if availability.marks:
        lines.append(availability.marks)
    if topics := sorted({topic for topic, _ in week.targets}):
        lines.append(f"{count(len(topics), 'topic')} wanted: {listed(topics)}.")
    if important := sorted({topic for topic, _ in week.minimums}):
        lines.append(f"Important topics: {listed(important, 10)}.")
    lines += _rule_lines(week)
    lines.append("There is no budget." if week.budget is None else f"The budget is {money(week.budget)}.")
    if reading.settings.zone:
        lines.append(f"Times are in {week.calendar.zone.key}.")
    return lines


def _step_lines(reading: Reading) -> list[str]:
    """Says what a finer Time step would gain, and names the step if it is not the usual one."""
    calendar, gained = reading.week.calendar, hours_gained(reading)
    line = f"Shifts start and end on the {STEP_NAMES[calendar.step]}."
    if gains := [f"{step_text(step)} would gain {count(hours, 'offered hour')}" for step, hours in gained.items()]:
        return [f"{line} In Settings, a Time step of {', and '.join(gains)}."]
    return [line] if calendar.per_hour > 1 else []


def _rule_lines(week: Week) -> list[str]:
    """States the rules that hold for everybody, each value that some have of their own, and the pins."""
    rules = week.rules
    lines = [
        f"Shifts last {rules.shortest} to {rules.longest} hours, start at least {rules.gap} hours apart, "
        f"and number at most {rules.max_shifts} a week."
    ]
    for rule in SHIFT_RULES:
        if rule.is_optional and (value := rule.value(rules)):
            lines.append(f"{rule.stated(value).capitalize()}.")
    for rule in SHIFT_RULES:
        names: dict[float | None, list[str]] = {}
        for tutor in week.tutors:
            if rule.field in tutor.own_rules:
                names.setdefault(rule.value(week.rules_for(tutor)), []).append(tutor.name)
        if own := [f"{count(value, rule.unit) if value else 'off'} for {listed(who)}" for value, who in names.items()]:
            lines.append(f"{rule.title} is {'; '.join(own)}.")
    if pins := [f"{tutor.name} on {week.calendar.when(pin)}" for tutor in week.tutors for pin in spans(tutor.pinned)]:
        lines.append(f"Pinned: {listed(pins)}.")
    return lines
