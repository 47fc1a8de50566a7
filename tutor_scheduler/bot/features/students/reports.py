"""The reports of `forecast` and `simulate`, and what managers are told of the wait in the weekly post."""

from collections import Counter
from collections.abc import Callable, Sequence
from statistics import mean

from ....sheets.inputs.history.expected_demand import ExpectedDemand
from ....sheets.read_week import Reading
from ....solver.audit_text import unstaffed_lines
from ....solver.calendar import DAYS, Calendar, Span
from ....solver.english import count, listed, long_date, minutes
from ....solver.forecast.forecast import PastWeek
from ....solver.forecast.service_level import ServiceLevel
from ....solver.simulation.result import Estimate, SimulationResult, WaitStats
from ....solver.week import Week
from ...reports.attachments import Files
from ...reports.forecast_lines import forecast_use, wait_line
from ...reports.report import Report, Section, finding_sections, week_of
from .actions import ExpectedWait, Simulation

MOST_TOPICS, MOST_HOURS = 15, 5
SOURCES = {
    "published": "the published schedule",
    "draft": "the draft that is waiting for approval",
    "new": "a schedule made just now, since the week is not published",
}


def forecast_report(reading: Reading, expected_demand: ExpectedDemand, past: Sequence[PastWeek]) -> Report:
    week, forecast = reading.week, expected_demand.forecast
    by_hour, by_day, by_topic, slots = Counter[Span](), Counter[int](), Counter[str](), Counter[str]()
    for (topic, slot), students in forecast.students.items():
        by_hour.update({week.calendar.hour_of(slot): students})
        by_day.update({week.calendar.clock[slot][0]: students})
        by_topic.update({topic: students})
        slots[topic] += expected_demand.targets.get((topic, slot), 0)
    lead = [f"About {forecast.total:,.0f} students, from {count(forecast.weeks, 'week')} of history."]
    lead += [
        f"The busiest hour is {week.calendar.when(hour)}, with {_students(most)}."
        for hour, most in by_hour.most_common(1)
    ]
    lead.append(forecast_use(reading, expected_demand))
    topics = [
        f"{topic}: {_students(students)}, and Targets of {week.calendar.duration(slots[topic], 'tutor-hour')}"
        for topic, students in by_topic.most_common(MOST_TOPICS)
    ]
    if len(by_topic) > MOST_TOPICS:
        topics.append(f"And {count(len(by_topic) - MOST_TOPICS, 'quieter topic')}.")
    days = [f"{DAYS[day][:3]} {by_day[day]:,.0f}" for day in week.calendar.weekdays]
    _, left_out, warnings = finding_sections(expected_demand.findings)
    sections = [
        left_out,
        warnings,
        Section("About the history", forecast.notes),
        Section("How well it forecast past weeks", _backtest_lines(past)),
        Section("Students", [f"By day: {', '.join(days)}", *topics]),
        Section("From students to tutors", _method(expected_demand)),
    ]
    return Report(f"Forecast for the {week_of(week)}", lead, sections)


def _backtest_lines(past: Sequence[PastWeek]) -> list[str]:
    if not past:
        return ["That cannot be measured until there are four weeks of history."]
    ours, plain = mean(week.error for week in past), mean(week.plain_error for week in past)
    return [
        f"Made a week ahead, it was off by {ours:.2f} students an hour on average. "
        f"The mean of the latest four weeks was off by {plain:.2f}.",
        *(f"Week of {long_date(w.first_day)}: {w.forecast:,.0f} forecast, and {w.actual:,.0f} came" for w in past),
    ]


def _method(expected_demand: ExpectedDemand) -> list[str]:
    service = expected_demand.service
    targets = (
        f"A Target is the fewest tutors who answer {service.in_time:.0%} of a topic's students within "
        f"{minutes(service.wait)}. {_sessions(service)}"
    )
    if important := listed(sorted({topic for topic, _ in expected_demand.minimums})):
        return [targets, f"Minimums are set for {important}: the fewest tutors who keep up."]
    return [targets, "There are no Minimums. To have some, list Important topics in Settings."]


def simulation_report(simulation: Simulation) -> Report:
    week, service, (normal, surge) = simulation.audit.week, simulation.expected_demand.service, simulation.outcomes
    more = f"{100 * abs(surge.surge):g}% {'fewer' if surge.surge < 0 else 'more'} students"
    lead = [
        f"{normal.overall.in_time.value:.0%} of students are answered within {minutes(service.wait)}, against an aim "
        f"of {service.in_time:.0%}. With {more}, {surge.overall.in_time.value:.0%} are.",
        f"That is over {normal.weeks} simulated weeks, with {SOURCES[simulation.source]}.",
        *unstaffed_lines(simulation.audit),
    ]
    topics = sorted(normal.by_topic.items(), key=lambda item: -item[1].late)[:MOST_HOURS]
    sections = [
        finding_sections(simulation.reading.findings).left_out,
        finding_sections(simulation.expected_demand.findings).warnings,
        Section("With normal demand", _figures(normal)),
        Section(f"With {more}", [*_figures(surge), *(f"Worst hour: {line}" for line in _worst_hours(week, surge)[:1])]),
        Section("The worst hours", _worst_hours(week, normal)),
        Section("The topics with most students kept waiting", [f"{t}: {_fared(s)}" for t, s in topics if s.late]),
        Section("Tutors' load", _loads(week, normal)),
        Section("What is assumed", _assumptions(simulation.expected_demand, normal)),
    ]
    return Report(f"Students in the {week_of(week)}", lead, sections)


def _loads(week: Week, outcome: SimulationResult) -> list[str]:
    by_tutor = zip(outcome.tutor_loads, week.tutors, strict=True)
    loads = sorted(((load, tutor.name) for load, tutor in by_tutor if load is not None), reverse=True)
    ends = {"Busiest": loads[:3], "Quietest": loads[3:][::-1][:3]}
    return [f"{end}: {', '.join(f'{name} {load:.0%}' for load, name in some)}" for end, some in ends.items() if some]


def _assumptions(expected_demand: ExpectedDemand, outcome: SimulationResult) -> list[str]:
    service, patience = expected_demand.service, "Nobody gives up."
    if service.patience is not None:
        patience = f"Students give up after {minutes(service.patience)} on average."
    lines = [
        f"{_sessions(service)} {patience} Settings has these.",
        "Nine weeks in ten fall in the ranges in brackets. They allow for chance, but not for a wrong forecast.",
        *expected_demand.forecast.notes,
    ]
    if outcome.shut_out >= 0.5:
        lines.append(f"Left out: {_students(outcome.shut_out)} expected in closed hours.")
    return lines


def expected_wait_section(found: ExpectedWait) -> Section:
    """Gives the expected wait in full, and what was noted about the history."""
    said = wait_line(found.outcome, found.expected_demand)
    if found.doubtful:
        said = "There is no expected wait, because many students in History ask for topics that nobody teaches."
    return Section("Students", [said, *found.expected_demand.findings, *found.expected_demand.forecast.notes])


def _figures(outcome: SimulationResult) -> list[str]:
    def ranged(figure: Estimate, spell: Callable[[float], str], unit: str = "") -> str:
        return f"{spell(figure.value)}{unit} ({spell(figure.low)} to {spell(figure.high)})"

    share, tenths, served = "{:.1%}".format, "{:,.1f}".format, outcome.overall
    return [
        f"Answered in time: {ranged(served.in_time, share)} of {_students(served.students)}",
        f"Never answered: {ranged(served.gave_up, share)}",
        f"Average wait: {ranged(served.wait, tenths, ' minutes')}",
        f"Nine students in ten wait at most {ranged(outcome.long_wait, tenths, ' minutes')}",
        f"Load, the share of tutors' capacity in use: {ranged(outcome.load, share)}",
        f"Finishing conversations after shifts: {ranged(outcome.overtime, tenths, ' tutor-hours')}",
    ]


def _worst_hours(week: Week, outcome: SimulationResult) -> list[str]:
    return [
        f"{_hour(week, hour.slot)}, with {count(hour.tutors, 'tutor')}: {_fared(hour.served)}. "
        f"Most wait for {hour.topic}."
        for hour in outcome.worst_hours[:MOST_HOURS]
    ]


def _fared(served: WaitStats) -> str:
    return (
        f"{served.in_time.value:.0%} of {_students(served.students)} in time, average wait {minutes(served.wait.value)}"
    )


def _sessions(service: ServiceLevel) -> str:
    at_once = count(service.capacity, "student")
    return f"A session lasts {minutes(service.session)} on average, and a tutor usually takes {at_once} at once."


def _hour(week: Week, slot: int) -> str:
    return week.calendar.when(Span(slot, slot + 1))


def _students(students: float) -> str:
    return f"{students:,.{1 if students < 10 else 0}f} students"


def forecast_file(calendar: Calendar, expected_demand: ExpectedDemand, past: Sequence[PastWeek]) -> Files:
    from .pictures import forecast_picture  # matplotlib loads slowly

    return {f"forecast-{calendar.first_day}.png": forecast_picture(calendar, expected_demand, past)}
