"""The People tab: each tutor's week in figures. It compares people, so it is for managers alone."""

from ...solver.audit import Audit
from ...solver.calendar import NIGHT_ENDS, NIGHT_STARTS, WEEKEND
from ...solver.english import count, listed, long_date
from ...solver.tutor_measures import TutorWeek, tutor_weeks
from ...solver.week import NO_LIMIT, Tutor
from ..cells.colours_and_fonts import BAND, FAR, HEADER, QUIET
from ..cells.drawn_tab_signature import heading
from ..inputs.tutors import CHANGE_COLUMN, PEOPLE_TAB
from ..stores.changes import Cell, Style, StyledTab, Value
from .schedule import by_name

WIDTHS = {
    "Tutor": 24,
    "Hours": 8,
    "Min": 7,
    "Max": 7,
    "Could work": 8,
    "Place in range (%)": 11,
    "Night hours": 8,
    "Weekend hours": 11,
    "Preferences met": 13,
    CHANGE_COLUMN: 30,
}
KEY = (
    "Hours are orange if they are under Min or over Max.",
    "Could work: the most hours that their availability, their Max and the rules allow.",
    "Place in range: 0 at their Min, and 100 at all that they could work. It is empty if there is no room between.",
    f"Nights are {NIGHT_STARTS:02}:00–{NIGHT_ENDS:02}:00, and weekends are {listed(WEEKEND)}, on the team's clock.",
    "Preferences met: the hours that they were given, of those that they prefer.",
    f"{CHANGE_COLUMN}: against the shifts that they really had. It is empty if that week was not published.",
)


def people_view(audit: Audit) -> StyledTab:
    """Gives a tab with a row for each tutor, in alphabetical order."""
    week = audit.week
    rows = heading(f"People in the week of {long_date(week.calendar.first_day)}", "The columns are explained below.")
    rows.append([Cell(title, HEADER._replace(centred=title != "Tutor")) for title in WIDTHS])
    people = list(zip(week.tutors, tutor_weeks(audit), strict=True))
    for number, (name, (tutor, figures)) in enumerate(by_name(week, people)):
        rows.append(_row(name, tutor, figures, Style(fill=BAND if number % 2 else None, centred=True)))
    rows += [[], *([Cell(line, QUIET)] for line in KEY)]
    return StyledTab(PEOPLE_TAB, rows, list(WIDTHS.values()), frozen_rows=3, frozen_columns=1)


def _row(name: str, tutor: Tutor, figures: TutorWeek, style: Style) -> list[Cell]:
    is_in_range = tutor.min_hours <= figures.hours <= tutor.max_hours
    others: list[Value] = [
        tutor.min_hours,
        "" if tutor.max_hours == NO_LIMIT else tutor.max_hours,
        figures.most,
        "" if figures.place is None else round(100 * figures.place),
        figures.nights,
        figures.weekends,
        f"{figures.preferred} of {figures.preferred_offered}" if figures.preferred_offered else "",
        _change(figures),
    ]
    return [
        Cell(name, style._replace(bold=True, centred=False)),
        Cell(figures.hours, style if is_in_range else style._replace(fill=FAR)),
        *(Cell(value, style) for value in others),
    ]


def _change(figures: TutorWeek) -> str:
    """Gives text such as `same` or `4 hours added, 3 dropped`."""
    if figures.same_as_last_week:
        return "same" if figures.hours else "no shifts in either week"
    if figures.added:
        added = f"{count(figures.added, 'hour')} added"
        return f"{added}, {figures.dropped} dropped" if figures.dropped else added
    return f"{count(figures.dropped, 'hour')} dropped" if figures.dropped else ""
