"""Reads a hand-made timetable of who works when. It may have any layout that availability may."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..errors import UserError
from ..solver.calendar import Calendar, spans
from ..solver.english import count, listed
from .cells.findings import Finding, Findings, Place
from .cells.headings import DAY_NAMES
from .cells.text import folded, quoted, tidy
from .cells.time_step import STEP_NAMES, step_text
from .input_tabs import demand_hours_of
from .inputs.availability.read import Availability, read_availability
from .inputs.availability.tab_reader import TabReader
from .inputs.tutors import Person, Roster
from .inputs.words import read_words
from .read_week import Reading
from .record.shifts import Shift
from .stores.workbook import Tab

BETWEEN_NAMES = re.compile(r"[,;|/&+\r\n]| and ")
REMARK = re.compile(r"\([^()\d]*\)$")  # one with a figure in it may change the hours, so it is not passed over
NOBODY = re.compile(r"closed|lunch|break|no ?one|nobody|none|vacant|tb[ad]|[-?]+")


@dataclass(frozen=True)
class Timetable:
    tab: str
    layout: str
    shifts: Sequence[Shift]
    findings: tuple[Finding, ...]


def read_timetable(tabs: Sequence[Tab], reading: Reading) -> Timetable:
    """Reads the one tab that has shifts in the reading's week. If none has, it gives the first, with its errors."""
    timetables = [_read_tab(tab, reading) for tab in tabs]
    filled = [timetable for timetable in timetables if timetable.shifts]
    if len(filled) > 1:
        names = listed([quoted(timetable.tab) for timetable in filled], 10)
        raise UserError(f"The tabs {names} could each be the timetable. Name one with --tab.")
    return (filled or timetables)[0]


def _read_tab(tab: Tab, reading: Reading) -> Timetable:
    calendar, findings = reading.week.calendar, Findings()
    # The manager wrote it, so it is in the workbook's time zone. The audit reports anyone in it who has left.
    known = [person for person in reading.roster.people if person in reading.roster.matching(person.key)]
    roster = Roster([replace(person, zone=None, active=True) for person in known])
    if tab.doubt:
        findings.warn(Place(tab.name), tab.doubt)
    tab = _with_whole_names(tab, roster, findings)
    demand_hours, glossary = (
        demand_hours_of(reading.week.targets, calendar),
        read_words(reading.record.snapshot, Findings()),
    )
    reader = TabReader(tab, roster, calendar.first_day, demand_hours, findings, glossary=glossary)
    worked = read_availability(reader, calendar, ticks_mean_busy=False)
    _report_part_hours(worked, calendar, findings)
    shifts = [
        Shift(person.key, *(calendar.start + slot * calendar.slot_length for slot in span))
        for person, hours in worked.by_person.items()
        for span in spans(hours.available)
    ]
    if not shifts and not findings.has_errors:
        findings.error(Place(tab.name), "This timetable has no shifts in the week. Name the week that it is for.")
    return Timetable(tab.name, worked.layout, shifts, tuple(map(_about_shifts, findings.worst_first())))


def _about_shifts(finding: Finding) -> Finding:
    """Rewords a finding of the availability reader for a timetable."""
    message = finding.message.replace("Their availability was skipped", "Their shifts were not counted")
    return replace(finding, message=message.replace("counts as unavailable", "counts as no shift"))


def _with_whole_names(tab: Tab, roster: Roster, findings: Findings) -> Tab:
    """Rewrites cells such as `Ada / Ben B.` as lists of tutors, and says how it read each short name."""
    short_names, taken_for = _short_names(roster), {}

    def whole(name: str) -> str:
        bare = REMARK.sub("", name).strip()
        person = roster.one(bare) or short_names.get(folded(bare).rstrip("."))
        if person is None or roster.matching(name):
            return name
        taken_for[name] = person.name
        return person.key

    def rewritten(cell: str) -> str:
        if NOBODY.fullmatch(folded(cell)):
            return ""
        if roster.matching(cell) and "@" not in cell:  # it may have a comma after the surname
            return person.key if (person := roster.one(cell)) and "," in cell else cell
        names = [whole(tidy(part)) for part in BETWEEN_NAMES.split(cell) if part.strip()]
        return "; ".join(names) if any(map(roster.matching, names)) else cell

    rows = [[rewritten(cell) for cell in row] for row in tab.rows]
    if taken_for:
        pairs = [f"{quoted(typed)} as {name}" for typed, name in taken_for.items()]
        findings.warn(Place(tab.name), f"Some names are not as in Tutors. It read {listed(pairs, 10)}.")
    return replace(tab, rows=rows)


def _short_names(roster: Roster) -> dict[str, Person]:
    """Gives each first name, surname, and first name with an initial, that only one person has."""
    owners: dict[str, set[Person]] = {}
    for person in roster.people:
        words = folded(person.name).split()
        if len(words) > 1 and "," not in person.name:
            for name in (words[0], words[-1], f"{words[0]} {words[-1][0]}"):
                owners.setdefault(name, set()).add(person)
    return {
        name: people.pop()
        for name, people in owners.items()
        if len(people) == 1 and name[1:].strip(". ") and not name.isdecimal() and not DAY_NAMES.fullmatch(name)
    }


def _report_part_hours(worked: Availability, calendar: Calendar, findings: Findings) -> None:
    """Says how much of the timetable does not fill a whole slot, since only whole slots are counted."""
    step, lost = calendar.step, {}
    for person, hours in worked.by_person.items():
        typed = hours.answer.offered(calendar.first_day, ticks_mean_busy=False).bit_count()
        if (minutes := typed - step * len(hours.available)) > 0:
            lost[person.name] = minutes
    if lost:
        findings.skip(
            Place(worked.tab),
            f"Only whole {STEP_NAMES[step]}s of this week count, which leaves out "
            f"{count(sum(lost.values()), 'minute')} worked by {listed([*lost])}. "
            f"Their shifts may seem shorter than they are. Time step is {step_text(step)} in Settings.",
        )
