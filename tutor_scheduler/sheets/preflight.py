"""Trouble that can be seen before solving, each piece at the cell that would mend it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..solver.audit import audit
from ..solver.calendar import spans
from ..solver.english import count, listed, money
from ..solver.floors import Floor, Limits
from ..solver.tiers import UNRELAXED
from ..solver.week import Week
from .cells.findings import Findings, Place
from .cells.text import quoted, suggestion
from .inputs.availability.read import Availability
from .inputs.demand import DEMAND, Demand, Staffing
from .inputs.history.expected_demand import ExpectedDemand
from .inputs.pins import Pin
from .inputs.settings_tab import SettingsTab
from .inputs.time_off import Absence, hours_off
from .inputs.topics import Topics
from .inputs.tutors import MIN_HOURS, NAME, TOPICS, Person


@dataclass(frozen=True)
class Sources:
    """Where the week's values came from."""

    settings: SettingsTab
    people: Sequence[Person]
    offers: Availability
    demand: Demand
    staffing: Staffing
    topics: Topics
    pins: Sequence[Pin]
    absences: Mapping[Person, list[Absence]]
    expected_demand: ExpectedDemand | None


def foresee(week: Week, limits: Limits, sources: Sources, findings: Findings) -> None:
    if week.rules.shortest > week.rules.longest:
        where = sources.settings.place(
            "shortest" if "shortest" in sources.settings.rows else "longest", week.calendar.monday
        )
        message = f"The shortest shift is {week.rules.shortest} hours and the longest {week.rules.longest}. Change one."
        findings.error(where, message)
    # An error leaves stand-in values, which would set off false alarms here.
    if not findings.has_errors:
        for check in (_pins, _topics, _budget, _tutors, _hours, _students):
            check(week, limits, sources, findings)


def _pins(week: Week, limits: Limits, sources: Sources, findings: Findings) -> None:
    pins = [pin for pin in sources.pins if pin.span.start >= week.now]
    fixed = tuple(spans(week.fixed_hours(tutor)) for tutor in week.tutors)
    for breach in audit(week, fixed, limits).breaches if pins else ():
        own = [pin for pin in pins if breach.tutor is None or pin.person is sources.people[breach.tutor]]
        overlapping = [pin for pin in own if breach.span and {*pin.span.slots} & {*breach.span.slots}]
        if own:
            blame = "This pin breaks" if overlapping else "Together, the pins break"
            findings.error((overlapping or own)[-1].place, f"{blame} a rule. {breach.message} Change or remove a pin.")
    for pin in pins:
        if hours_off(sources.absences.get(pin.person, []), week.calendar) & {*pin.span.slots}:
            findings.warn(pin.place, f"{pin.person.name} has time off during this pin, and was scheduled all the same.")


def _topics(week: Week, _: Limits, sources: Sources, findings: Findings) -> None:
    wanted = {topic for topic, _ in (*week.targets, *week.minimums)}
    taught = {topic for tutor in week.tutors for topic in tutor.topics}
    if not wanted:
        findings.warn(Place(DEMAND.tab.title), "No tutors are wanted this week. Check the Targets and the Week column.")
    for topic in sorted(wanted - taught):
        hint = suggestion(topic, taught, 0.6) or " Add it to a tutor's Topics."
        findings.warn(sources.topics.places[topic], f"{quoted(topic)} is wanted, but nobody teaches it.{hint}")
    for topic in sorted(taught - wanted):
        if hint := suggestion(topic, wanted & taught, 0.85):
            findings.warn(sources.topics.places[topic], f"{quoted(topic)} is not in Demand.{hint}")
    for person in sources.people:
        if not person.topics:
            findings.warn(person.row.place(TOPICS), f"{person.name} has no topics, so their hours cover nothing.")


def _budget(week: Week, limits: Limits, sources: Sources, findings: Findings) -> None:
    promised = limits.floors(UNRELAXED)
    cost = sum(week.tutors[floor.tutor].rate * hours for floor, hours in promised.items() if floor.rule == "hours")
    if week.budget is not None and cost > week.budget:
        findings.warn(
            sources.settings.place("budget", week.calendar.monday),
            f"The tutors' minimum hours alone cost {money(cost)}, more than the budget of {money(week.budget)}. "
            "Raise the budget, or some will get fewer hours.",
        )


def _tutors(week: Week, limits: Limits, sources: Sources, findings: Findings) -> None:
    for index, (person, tutor) in enumerate(zip(sources.people, week.tutors, strict=True)):
        offer, most = sources.offers.by_person.get(person), limits.possible.get(Floor("hours", tutor=index), 0)
        if offer is None or not offer.available:
            where = offer.response.place if offer else person.row.place(NAME)
            said = "offers no whole hour" if offer else "has given no availability"
            findings.warn(
                where, f"{tutor.name} {said} this week, and gets no shifts{' but pins' * bool(tutor.pinned)}."
            )
        elif tutor.min_hours > tutor.max_hours:
            message = f"{tutor.name}'s Min hours of {tutor.min_hours} is above their Max hours of {tutor.max_hours}."
            findings.warn(person.row.place(MIN_HOURS), f"{message} The minimum was lowered to {most}.")
        elif most < tutor.min_hours:
            why = "the shift rules and their availability allow no more"
            if not most and all(block.length < week.rules.shortest for block in spans(week.open_hours(tutor))):
                why = f"they never offer {count(week.rules.shortest, 'open hour')} in a row"
            message = f"{tutor.name} can work {most} of their {count(tutor.min_hours, 'minimum hour')}: {why}."
            findings.warn(offer.response.place, message)


def _hours(week: Week, limits: Limits, sources: Sources, findings: Findings) -> None:
    """One warning for each topic, and one for staffing."""
    lowered: dict[str, list[Floor]] = {}
    crowded: dict[str, list[Floor]] = {}
    for floor in (floor for floor in limits.asked if floor.rule != "hours"):
        if limits.asked[floor] > limits.possible[floor]:
            lowered.setdefault(floor.topic, []).append(floor)
        if min(limits.asked[floor], limits.possible[floor]) > week.max_staff.get(floor.slot, limits.asked[floor]):
            crowded.setdefault(floor.topic, []).append(floor)
    for groups, trouble in (
        (lowered, "was lowered to the number of tutors who can work, which may be none, on"),
        (crowded, "is above Max tutors, so a tier will have to relax it, on"),
    ):
        for topic, floors in groups.items():
            slot = floors[0].slot
            entry = sources.demand.minimums.get((topic, slot)) if topic else sources.staffing.least[slot]
            where = (
                entry.row.place(entry.column) if entry else sources.settings.place("important", week.calendar.monday)
            )
            hours = listed([week.calendar.when(span) for span in spans(floor.slot for floor in floors)], 100)
            what = f"The Minimum for {topic}" if topic else "Min tutors"
            findings.warn(where, f"{what} {trouble} {hours}.")


def _students(week: Week, _: Limits, sources: Sources, findings: Findings) -> None:
    """A Target for one week, above the forecast's, means that the manager knows something that the history does not."""
    if not (sources.expected_demand and sources.settings.settings(week.calendar.monday).for_students):
        return
    for key, entry in sources.demand.targets.items():
        if entry.period.dated and entry.value > max(
            sources.expected_demand.targets.get(key, 0), week.minimums.get(key, 0)
        ):
            message = "Optimising for students goes by History, so this week's higher Targets may not be met."
            findings.warn(entry.row.place(entry.column), f"{message} Give them Minimums, or optimise for coverage.")
            return
