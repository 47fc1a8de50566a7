"""Warns of trouble at the midnight between two weeks."""

from collections import Counter

from ..solver.calendar import DAYS, spans
from ..solver.crossing import STAFFING
from ..solver.english import listed, long_date
from ..solver.week import Week
from .cells.findings import Findings, Place
from .input_tabs import ManagerTabs
from .record.shifts import SHIFTS


def check_edges(week: Week, tabs: ManagerTabs, findings: Findings) -> None:
    if week.crosses:
        _check_last_weeks_tails(week, findings)
    else:
        _check_cut_offers(week, tabs, findings)


def _check_last_weeks_tails(week: Week, findings: Findings) -> None:
    """Warns of a shift from last week that its tutor can no longer finish, since only that week can move it whole."""
    for tutor in week.tutors if week.now == 0 else ():
        shift = next((shift for shift in spans(tutor.recorded) if shift.start < 0 < shift.end), None)
        if shift and not (week.open_hours(tutor) | tutor.pinned).issuperset(range(shift.end)):
            findings.warn(
                Place(SHIFTS.tab.title),
                f"{tutor.name} can no longer work all of {week.calendar.when(shift)}, and planning this week cuts it "
                f"short. To move it whole, replan the week of {long_date(week.calendar.previous.first_day)}.",
            )


def _check_cut_offers(week: Week, tabs: ManagerTabs, findings: Findings) -> None:
    """Names Shifts cross weeks if hours lack tutors whose offers the week's end cuts too short for a shift."""
    able: Counter[tuple[str, int]] = Counter()
    cut_off: set[tuple[str, int]] = set()
    offers = [spans(week.open_hours(tutor)) for tutor in week.tutors]
    for tutor, stretches in zip(week.tutors, offers, strict=True):
        at_edges = [stretch for stretch in stretches if stretch.start == 0 or stretch.end == week.size]
        shortest = week.slot_rules(tutor).shortest if len(at_edges) == 2 else 0
        if sum(stretch.length for stretch in at_edges) >= shortest:
            slots = [slot for stretch in at_edges if stretch.length < shortest for slot in stretch.slots]
            cut_off.update((topic, slot) for topic in (*tutor.topics, STAFFING) for slot in slots)
    if not cut_off:
        return
    near_edge = {slot for _, slot in cut_off}
    for tutor, stretches in zip(week.tutors, offers, strict=True):
        shortest = week.slot_rules(tutor).shortest
        usable = near_edge.intersection(slot for each in stretches if each.length >= shortest for slot in each.slots)
        able.update((topic, slot) for topic in (*tutor.topics, STAFFING) for slot in usable)
    staffing = {(STAFFING, slot): least for slot, least in week.min_staff.items()}
    wanted = Counter(week.targets) | Counter(week.minimums) | Counter(staffing)
    if short := spans(key[1] for key in cut_off if able[key] < wanted[key]):
        last_day = DAYS[week.calendar.clock[-1][0]]
        findings.warn(
            tabs.place_of_setting("shifts_cross_weeks"),
            f"Too few tutors can work {listed([*map(week.calendar.when, short)])}, because no shift may run past "
            f"midnight on {last_day}. To use the hours on offer then, set Shifts cross weeks to yes in Settings.",
        )
