"""Trouble that can be seen before solving, each piece at the cell that would mend it."""

from collections.abc import Sequence

from ..solver.audit import audit
from ..solver.calendar import Span, spans
from ..solver.english import count, listed, money
from ..solver.floors import Floor, Limits
from ..solver.shift_rules import LONGEST, MAX_DAILY_HOURS, SHIFT_RULES, SHORTEST
from ..solver.tiers import UNRELAXED
from ..solver.week import ANY_TOPIC, Tutor, Week
from .cells.findings import Cause, Findings, Place
from .cells.text import quoted, suggestion
from .cells.time_step import STEP_NAMES, is_on_step, step_advice
from .input_tabs import ManagerTabs, PerTutorTabs
from .inputs.demand import DEMAND
from .inputs.own_rules import RULE_COLUMNS
from .inputs.time_off import TIME_OFF, hours_off
from .inputs.tutor_columns import MIN_HOURS, NAME, RATE, TOPICS
from .inputs.tutors import Person
from .week_edges import check_edges

MOST_WASTED = 1 / 4  # of the hours on offer


def check_before_solving(
    week: Week, limits: Limits, tabs: ManagerTabs, per_tutor: PerTutorTabs, findings: Findings
) -> None:
    _check_lengths_on_step(week, tabs, findings)
    _check_lengths(week, tabs, findings)
    _check_rates(week, tabs, findings)
    if findings.has_errors:  # an error leaves stand-in values, which would set off false alarms here
        return
    _check_pins(week, limits, tabs.roster.active, per_tutor, findings)
    _check_topics(week, tabs, findings)
    _check_budget(week, limits, tabs, findings)
    _check_tutors_hours(week, limits, tabs, per_tutor, findings)
    _check_minimums(week, limits, tabs, findings)
    check_edges(week, tabs, findings)
    _check_shortened_night(week, tabs, findings)
    _check_targets_against_forecast(week, tabs, findings)


def _check_lengths_on_step(week: Week, tabs: ManagerTabs, findings: Findings) -> None:
    """Checks that each rule's length is a whole number of steps, in Settings and for each tutor."""
    step = week.calendar.step
    for rule in (rule for rule in SHIFT_RULES if rule.is_length):
        cases = [(rule.value(week.rules), tabs.place_of_setting(rule.field))]
        for person in (person for person in tabs.roster.active if rule.field in person.own_rules):
            cases.append((person.own_rules[rule.field], person.row.place(RULE_COLUMNS[rule.field])))
        for hours, where in cases:
            if hours and not is_on_step([60 * hours], step):
                fix = f"Type a whole number of {STEP_NAMES[step]}s. {step_advice([60 * hours], step)}"
                findings.error(where, f"{rule.title} is {count(hours, 'hour')}. {fix}")


def _check_lengths(week: Week, tabs: ManagerTabs, findings: Findings) -> None:
    """Checks that Shortest shift fits within Longest shift and Max hours per day, in Settings and for each tutor."""
    for rule in (LONGEST, MAX_DAILY_HOURS):
        pair = [field for field in (SHORTEST.field, rule.field) if field in tabs.settings_tab.rows]
        cases = [(week.rules, "", tabs.place_of_setting(pair[0] if pair else rule.field))]
        for person, tutor in zip(tabs.roster.active, week.tutors, strict=True):
            if own := [field for field in (SHORTEST.field, rule.field) if field in person.own_rules]:
                cases.append((week.rules_for(tutor), f" for {person.name}", person.row.place(RULE_COLUMNS[own[0]])))
        for rules, whom, where in cases:
            if (most := rule.value(rules)) and rules.shortest > most:
                shortest = f"The shortest shift{whom} is {rules.shortest} hours"
                if rule is LONGEST:
                    findings.error(where, f"{shortest} and the longest {most}. Change one.")
                else:
                    findings.warn(where, f"{shortest} and {rule.title} is {most}, so a shift must cross midnight.")


def _check_pins(
    week: Week, limits: Limits, people: Sequence[Person], per_tutor: PerTutorTabs, findings: Findings
) -> None:
    pins = [pin for pin in per_tutor.pins if pin.span.start >= week.now]
    fixed = tuple(spans(week.fixed_hours(tutor)) for tutor in week.tutors)
    for breach in audit(week, fixed, limits).breaches if pins else ():
        own = [pin for pin in pins if breach.tutor is None or pin.person is people[breach.tutor]]
        overlapping = [pin for pin in own if breach.span and {*pin.span.slots} & {*breach.span.slots}]
        if own:
            blame = "This pin breaks" if overlapping else "Together, the pins break"
            findings.error((overlapping or own)[-1].place, f"{blame} a rule. {breach.message} Change or remove a pin.")
    for pin in pins:
        if hours_off(per_tutor.absences.get(pin.person, []), week.calendar) & {*pin.span.slots}:
            findings.warn(pin.place, f"{pin.person.name} has time off during this pin, and was scheduled all the same.")


def _check_topics(week: Week, tabs: ManagerTabs, findings: Findings) -> None:
    wanted = {topic for topic, _ in (*week.targets, *week.minimums)}
    taught = {topic for tutor in week.tutors for topic in tutor.topics}
    if not wanted:
        findings.warn(Place(DEMAND.tab.title), "No tutors are wanted this week. Check the Targets and the Week column.")
    for topic in sorted(wanted - taught - {ANY_TOPIC}):
        hint = suggestion(topic, taught, 0.6) or " Add it to a tutor's Topics."
        findings.warn(tabs.topics.places[topic], f"{quoted(topic)} is wanted, but nobody teaches it.{hint}")
    for topic in sorted(taught - wanted - {ANY_TOPIC}):
        if hint := suggestion(topic, wanted & taught, 0.85):
            findings.warn(tabs.topics.places[topic], f"{quoted(topic)} is not in Demand.{hint}")
    for person, tutor in zip(tabs.roster.active, week.tutors, strict=True):
        if not tutor.topics:
            findings.warn(person.row.place(TOPICS), f"{person.name} has no topics, so their hours cover nothing.")


def _check_rates(week: Week, tabs: ManagerTabs, findings: Findings) -> None:
    """Reports those with no rate in a team that is paid. Under a budget, their hours would be taken for free."""
    people = tabs.roster.active
    unpriced = [person for person in people if not person.row.text(RATE)]
    if week.budget is not None:
        for person in unpriced:
            findings.error(person.row.place(RATE), "Hourly rate is empty. Fill it in, with 0 if they are not paid.")
    elif unpriced and week.has_pay:
        names = listed([person.name for person in unpriced], 4)
        findings.warn(unpriced[0].row.place(RATE), f"Hourly rate is empty for {names}, so their hours cost nothing.")
    elif unpriced and tabs.settings.budget is not None:
        message = "No tutor has an Hourly rate, so this setting does nothing. Clear it, or give the rates in Tutors."
        findings.skip(tabs.place_of_setting("budget"), message)


def _short_offers(week: Week) -> list[Span]:
    """Lists the stretches on offer that are under Shortest shift, from the tutors whom that setting binds.

    What time off has left of a longer offer does not count.
    """
    shortest = week.calendar.slots_reaching(week.rules.shortest)
    bound = (tutor for tutor in week.tutors if SHORTEST.field not in tutor.own_rules)
    return [
        stretch
        for tutor in bound
        for stretch in spans(tutor.available)
        if stretch.length < shortest and tutor.time_off.isdisjoint((stretch.start - 1, stretch.end))
    ]


def _check_shortened_night(week: Week, tabs: ManagerTabs, findings: Findings) -> None:
    """Warns if the clocks going forward leave an offer too short for a shift, in hours that are wanted."""
    calendar, wanted = week.calendar, {slot for _, slot in week.targets}
    if week.hours >= 7 * 24:
        return
    shortest = calendar.slots_reaching(week.rules.shortest)

    def length_on_the_clock(stretch: Span) -> float:
        start, end = (calendar.time(slot).replace(tzinfo=None) for slot in stretch)
        return (end - start) / calendar.slot_length

    short = {each for each in _short_offers(week) if not wanted.isdisjoint(each.slots)}
    if night := min((each for each in short if length_on_the_clock(each) >= shortest), default=None):
        findings.warn(
            tabs.place_of_setting("shortest"),
            f"The clocks go forward, so {calendar.when(night)} is only {calendar.duration(night.length)}, which is too "
            f"short for a shift. To use it, add a row to Settings for Shortest shift, with the Value "
            f"{calendar.hours_figure(night.length)} and the Week {calendar.first_day}.",
        )


def _check_short_offers(week: Week, tabs: ManagerTabs, findings: Findings) -> bool:
    """Warns once if much of what was offered comes in stretches that are too short for a shift. Says whether it did."""
    calendar = week.calendar
    shortest = calendar.slots_reaching(week.rules.shortest)
    lengths = [stretch.length for tutor in week.tutors for stretch in spans(tutor.available)]
    short = _short_offers(week)
    # Where shifts cross weeks, a stretch at either end goes on in the neighbouring week.
    wasted = [each.length for each in short if not (week.crosses and (each.start == 0 or each.end == week.size))]
    if is_much := sum(wasted) > MOST_WASTED * sum(lengths):
        findings.warn(
            tabs.place_of_setting("shortest"),
            f"{calendar.hours_figure(sum(wasted))} of the {calendar.duration(sum(lengths))} on offer cannot be used, "
            f"because they come in stretches of under {calendar.duration(shortest)}. "
            f"To use them, set Shortest shift to {calendar.hours_figure(min(wasted))} in Settings.",
        )
    return is_much


def _check_budget(week: Week, limits: Limits, tabs: ManagerTabs, findings: Findings) -> None:
    promised = limits.floors(UNRELAXED)
    pay = sum(week.tutors[floor.tutor].rate * slots for floor, slots in promised.items() if floor.rule == "hours")
    cost = week.cents(pay)
    if week.budget is not None and cost > week.budget:
        findings.warn(
            tabs.place_of_setting("budget"),
            f"The tutors' minimum hours alone cost {money(cost)}, more than the budget of {money(week.budget)}. "
            "Raise the budget, or some will get fewer hours.",
        )


def _check_tutors_hours(
    week: Week, limits: Limits, tabs: ManagerTabs, per_tutor: PerTutorTabs, findings: Findings
) -> None:
    calendar, is_often_too_short = week.calendar, _check_short_offers(week, tabs, findings)
    for index, (person, tutor) in enumerate(zip(tabs.roster.active, week.tutors, strict=True)):
        offered = per_tutor.availability.by_person.get(person)
        most = calendar.to_hours(limits.possible.get(Floor("hours", tutor=index), 0))
        if not tutor.available and len(tutor.time_off) >= week.size:
            continue  # they are away all week, whatever they offer
        if not (tutor.available or (offered and offered.available)):
            where = offered.response.place if offered else person.row.place(NAME)
            said = f"offers no whole {STEP_NAMES[calendar.step]}" if offered else "has given no availability"
            gets = "no shifts but pins" if tutor.pinned else "no shifts"
            findings.warn(
                where, f"{tutor.name} {said} this week, and gets {gets}.", cause=Cause(said + gets, tutor.name)
            )
        elif tutor.min_hours > tutor.max_hours:
            message = f"{tutor.name}'s Min hours of {tutor.min_hours} is above their Max hours of {tutor.max_hours}."
            findings.warn(person.row.place(MIN_HOURS), f"{message} The minimum was lowered to {most}.")
        elif most < tutor.min_hours:
            why = "the shift rules and their availability allow no more"
            where = offered.response.place if offered else person.row.place(NAME)
            shortest = week.rules_for(tutor).shortest
            lost = {slot for slot in tutor.time_off if offered and slot in offered.available and slot >= week.now}
            if lost.intersection(hours_off(per_tutor.absences.get(person, []), calendar)):
                where = Place(TIME_OFF.tab.title)
                why = f"time off takes {calendar.duration(len(lost))} of what they offer"
            elif lost:
                why = "they have handed over some of the hours that they offer"
            elif offered and any(slot < week.now for slot in offered.available):
                why = "the week has begun, and too little of what they offer is left"
            elif not most and _offers_no_whole_shift(week, tutor):
                if is_often_too_short:  # that has been said once for everybody
                    continue
                why = f"they never offer {count(shortest, 'open hour')} in a row"
            message = f"{tutor.name} can work {most} of their {count(tutor.min_hours, 'minimum hour')}: {why}."
            findings.warn(where, message)


def _offers_no_whole_shift(week: Week, tutor: Tutor) -> bool:
    shortest = week.rules_for(tutor).shortest
    return all(week.calendar.to_hours(block.length) < shortest for block in spans(week.open_hours(tutor)))


def _check_minimums(week: Week, limits: Limits, tabs: ManagerTabs, findings: Findings) -> None:
    """Warns of minimums that cannot be met: once for each topic, and once for staffing."""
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
            figure = tabs.demand.minimums.get((topic, slot)) if topic else tabs.staffing.least[slot]
            where = figure.place if figure else tabs.place_of_setting("important")
            hours = listed([week.calendar.when(span) for span in spans(floor.slot for floor in floors)], 100)
            what = f"The Minimum for {topic}" if topic else "Min tutors"
            findings.warn(where, f"{what} {trouble} {hours}.")


def _check_targets_against_forecast(week: Week, tabs: ManagerTabs, findings: Findings) -> None:
    """Warns of a Target for one week that is above the forecast's: the manager knows what the history does not."""
    if not (tabs.expected_demand and tabs.settings.for_students):
        return
    for key, figure in tabs.demand.targets.items():
        planned_for = max(tabs.expected_demand.targets.get(key, 0), week.minimums.get(key, 0))
        if figure.when.dated and figure.value > planned_for:
            message = "Optimising for students goes by History, so this week's higher Targets may not be met."
            findings.warn(figure.place, f"{message} Give them Minimums, or optimise for coverage.")
            return
