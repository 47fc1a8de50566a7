"""Makes up for the tabs and columns that a workbook leaves out, and says what was assumed."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ..solver.english import count, listed
from ..solver.week import ANY_TOPIC, NO_LIMIT, Tutor, Week
from .cells.findings import Findings, Place
from .input_tabs import ManagerTabs
from .inputs.demand import DEMAND
from .inputs.settings_tab import ADD_A_ZONE
from .inputs.tutors import TUTORS
from .record.record import Record


def check_missing_zone(tabs: ManagerTabs, record: Record, findings: Findings, *, goes_by_the_clock: bool) -> None:
    """Assumes UTC while the zone changes no hour: every time is on one wall clock, and none is recorded.

    Otherwise it is an error. So it is for whatever `goes_by_the_clock`, as publishing does, since shifts that were
    stored in an assumed zone would all move once the true one was set.
    """
    is_recorded = record.shifts.rows or record.published.versions.rows
    if goes_by_the_clock or is_recorded or any(person.zone for person in tabs.roster.active):
        tabs.settings_tab.require_zone(findings)
    elif tabs.settings_tab.lacks_zone:
        message = f"There is no time zone, so UTC is assumed, and nothing can be published. {ADD_A_ZONE}"
        findings.warn(Place(tabs.settings_tab.name), message)


def with_assumed_demand(tabs: ManagerTabs, tutors: Sequence[Tutor], findings: Findings) -> ManagerTabs:
    """Gives a workbook with no Demand its Targets: Staffing's minimums, or else one for each hour on offer."""
    if not tabs.lacks_demand or not tutors:
        return tabs
    wanted = {slot: figure.value for slot, figure in tabs.staffing.least.items() if figure.value}
    aim = "Staffing's Min tutors"
    if not wanted:
        offered = {slot for tutor in tutors for slot in tutor.available}
        wanted = dict.fromkeys(offered.intersection(range(tabs.calendar.size)), 1)
        aim = "one tutor in each hour that someone offers"
    where = Place(DEMAND.tab.title)
    fix = "To ask for something else, give a Demand tab the columns Topic, Days, Hours and Target."
    open_slots = sorted(wanted.keys() - tabs.staffing.closed)
    at_night = [slot for slot in open_slots if not 6 <= tabs.calendar.time(slot).hour < 22]
    if at_night and not any(figure.value for figure in tabs.staffing.least.values()):
        hours = count(tabs.calendar.to_hours(len(at_night)), "hour")
        fix += f" Until it gives your opening hours, the aim includes {hours} between 22:00 and 06:00."
    findings.warn(where, f"There is no Demand, so the aim is {aim}. {fix}")
    return replace(tabs, targets={(tabs.topics.sole, slot): wanted[slot] for slot in open_slots})


def with_shared_topics(tabs: ManagerTabs, tutors: Sequence[Tutor], findings: Findings) -> tuple[Tutor, ...]:
    """Gives everybody the topic of Targets that name none, and every topic if nobody has any."""
    wanted = {topic for topic, _ in (*tabs.targets, *tabs.minimums)}
    shared = wanted & {ANY_TOPIC}
    if tutors and not any(tutor.topics for tutor in tutors):
        shared = wanted or {ANY_TOPIC}
        if len(shared) > 1:
            message = f"Nobody has topics, so everybody is taken to teach {listed(sorted(shared), 4)}."
            findings.warn(Place(TUTORS.tab.title), f"{message} If that is wrong, give a Tutors tab a Topics column.")
    elif tutors and shared and not tabs.lacks_demand:
        message = "Targets that name no topic count every tutor, whatever they teach."
        findings.warn(Place(DEMAND.tab.title), f"{message} If they are for one topic, name it.")
    return tuple(replace(tutor, topics=tutor.topics | shared) for tutor in tutors)


def without_endless_preferences(tabs: ManagerTabs, week: Week, findings: Findings) -> Week:
    """Stops rewarding preferred hours where nothing limits them, as each would be scheduled whether needed or not."""
    is_limited = week.budget is not None or any(week.max_staff.values())
    is_open_ended = any(tutor.preferred and tutor.max_hours == NO_LIMIT for tutor in week.tutors)
    if is_limited or not is_open_ended or "preference_weight" in tabs.settings_tab.rows:
        return week
    findings.warn(
        tabs.place_of_setting("preference_weight"),
        "Preferred hours are not favoured, because with no limit on hours they would all be scheduled, needed or not. "
        "To favour them, give each tutor Max hours, or give Staffing a Max tutors.",
    )
    return replace(week, preference_weight=Fraction(0))
