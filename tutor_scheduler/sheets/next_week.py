"""Reads what is known of next week, which decides how far shifts may cross into it."""

from dataclasses import replace

from ..solver.crossing import crossing
from ..solver.week import Week
from .build_tutors import build_tutors
from .cells.findings import Findings
from .input_tabs import ManagerTabs, read_per_tutor_tabs, with_plain_hours
from .inputs.demand import read_demand
from .inputs.staffing import read_staffing
from .record.record import Record
from .stores.workbook import Snapshot


def with_crossing(week: Week, snapshot: Snapshot, tabs: ManagerTabs, record: Record) -> Week:
    """Gives the week with shifts that may cross into the next."""
    last = week.size - 1
    if not any(last in tutor.available or last in tutor.pinned or last in tutor.recorded for tutor in week.tutors):
        return replace(week, crosses=True)  # none can, so next week need not be read
    following = _following(week, snapshot, tabs, record)
    return crossing(week, following, is_following_published=record.is_published(following.calendar))


def _following(week: Week, snapshot: Snapshot, tabs: ManagerTabs, record: Record) -> Week:
    """Reads next week for the same tutors. Its problems are for its own reading, and this week's forecast stands in."""
    calendar, unheard = week.calendar.following, Findings()
    settings, plain = tabs.settings_tab.settings(calendar.first_day), with_plain_hours(snapshot, tabs.glossary)
    taught = {topic for person in tabs.roster.active for topic in person.topics}
    demand = read_demand(plain, calendar, tabs.topics, unheard).for_team(taught, tabs.topics.sole)
    forecast = tabs.expected_demand if settings.forecast_demand else None
    targets, minimums = demand.over_forecast(*((forecast.targets, forecast.minimums) if forecast else ({}, {})))
    staffing = read_staffing(plain, calendar, unheard)
    later_tabs = replace(tabs, calendar=calendar, settings=settings, staffing=staffing, targets=targets)
    per_tutor = read_per_tutor_tabs(snapshot, later_tabs, unheard)
    per_tutor = replace(per_tutor, pins=[pin for pin in per_tutor.pins if not pin.repeats])  # those may give way
    tutors = build_tutors(tabs.roster, per_tutor, record, calendar, 0, unheard)
    return Week(
        calendar,
        tuple(
            replace(
                later, topics=tutor.topics, pinned=later.pinned | {slot - week.size for slot in tutor.pinned_nearby}
            )
            for tutor, later in zip(week.tutors, tutors, strict=True)
        ),
        week.targets if tabs.lacks_demand else targets,
        minimums,
        min_staff={slot: figure.value for slot, figure in staffing.least.items()},
        max_staff={slot: figure.value for slot, figure in staffing.most.items()},
        budget=settings.budget if week.has_pay else None,
        rules=settings.rules,
    )
