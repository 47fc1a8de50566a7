"""The tabs of a starter workbook, which generates as it stands. Its sample people and figures are made up."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..errors import UserError
from ..solver.calendar import DAYS
from ..solver.english import listed
from ..solver.tiers import DEFAULT_LADDER
from .cells.colours_and_fonts import HEADER
from .cells.text import UnknownWord
from .input_tabs import INPUTS
from .inputs.history.columns import HISTORY
from .inputs.settings import SETTING_SPECS
from .stores.changes import Cell, DropDowns, StyledTab, Value
from .stores.workbook import Snapshot, Workbook

WHO = "The tutor's email or name, as in the Tutors tab."
WEEK = "Optional. Any date in a week, such as 2027-01-11, to apply this row to that week alone."
RANGES = "Ranges such as 09:00-13:00, 18:00-22:00 or 9am-1pm. Leave empty for none."
WHEN = {
    "Days": "Monday, Mon-Fri, “Sat, Sun” or Every day.",
    "Hours": "Such as 09:00-17:00 or all day. For 09:30, see Time step in Settings.",
}
DAY_CHOICES = ("Every day", "Mon-Fri", "Weekends", *DAYS)
YES_OR_NO = ("yes", "no")
MOMENT = "A date and a time, such as 2027-01-11 14:00."


class SampleTutor(NamedTuple):
    name: str
    rate: int
    topics: str
    weekdays: str
    weekends: str


SAMPLE_TUTORS = (
    SampleTutor("Ana", 20, "Algebra, Physics", "09:00-16:00", ""),
    SampleTutor("Ben", 18, "Algebra, Essay Writing", "14:00-21:00", ""),
    SampleTutor("Cam", 22, "Essay Writing, Physics", "09:00-15:00", "10:00-16:00"),
    SampleTutor("Dev", 19, "Algebra", "15:00-21:00", "10:00-18:00"),
    SampleTutor("Eli", 21, "Essay Writing, Physics", "13:00-21:00", "12:00-18:00"),
    SampleTutor("Fay", 18, "Algebra, Essay Writing", "09:00-13:00, 17:00-21:00", "10:00-18:00"),
)

SAMPLE_DEMAND: list[list[Value]] = [
    ["Algebra", "Mon-Fri", "09:00-21:00", 1],
    ["Algebra", "Mon-Fri", "16:00-20:00", 2, 1],
    ["Algebra", "Weekends", "10:00-18:00", 1],
    ["Essay Writing", "Every day", "12:00-18:00", 1],
    ["Physics", "Mon-Fri", "14:00-20:00", 1],
]
SAMPLE_STAFFING: list[list[Value]] = [["Every day", "all day", 0, 4], ["Mon-Fri", "14:00-20:00", 1, 4]]


def create_template(workbook: Workbook, local_zone: str) -> list[str]:
    """Adds the tabs with their sample rows, and gives their names."""
    snapshot = read_unused(workbook)
    tabs = [
        *_tutors_and_availability(),
        *_demand_and_staffing(SAMPLE_DEMAND, SAMPLE_STAFFING),
        _settings({"zone": snapshot.zone or local_zone}),
        *_time_off_and_pins(),
        _tiers(),
        _history(),
    ]
    add_tabs(workbook, snapshot, tabs)
    return [tab.name for tab in tabs]


def empty_tabs(settings: Mapping[str, str]) -> list[StyledTab]:
    """Gives the manager's tabs with no sample rows and no budget. `settings` are values by their fields' names."""
    demand_and_staffing = _demand_and_staffing([], [])
    return [*demand_and_staffing, _settings({"budget": "", **settings}), *_time_off_and_pins(), _tiers(), _history()]


def read_unused(workbook: Workbook) -> Snapshot:
    """Reads a workbook that must have none of the tabs, so that new rows never mix with real ones."""
    snapshot = workbook.read(lambda _: False)
    if used := [name for name in snapshot.names if any(spec.tab.matches(name) for spec in (*INPUTS, HISTORY))]:
        raise UserError(
            f"{workbook.name} already has {listed(used)}, so nothing was changed. "
            "Give an empty spreadsheet, or a new .xlsx file or folder."
        )
    return snapshot


def add_tabs(workbook: Workbook, basis: Snapshot, tabs: Sequence[StyledTab]) -> None:
    if taken := [tab.name for tab in tabs if tab.name in basis.names]:
        raise UserError(f"{workbook.name} already has {listed(taken)}, so nothing was changed. Give a new workbook.")
    workbook.write(basis, [replace(tab, position=at) for at, tab in enumerate(tabs)])


def words_tab(unknown: Sequence[UnknownWord]) -> StyledTab:
    """Makes the Words tab, with a row to fill in for each unknown word."""
    columns = {
        "Word": "A mark, a period, a shift code or a day, as your team writes it.",
        "Means": "Available, preferred, if needed or unavailable; hours such as 14:00-15:00; or a day.",
        "Notes": "Only for reading.",
    }
    rows = [[each.word, "", f"Type what it means, such as {each.example}"] for each in unknown]
    return replace(_tab("Words", columns, rows, text=columns), widths=[28, 24, 48])


def tutors_tab(rows: Sequence[Sequence[Value]], name_note: str = "As in their answers.") -> StyledTab:
    columns = {
        "Name": name_note,
        "Email": "Identifies the tutor. Use the one that they have in Slack.",
        "Hourly rate": "Such as 18.50.",
        "Min hours": "The hours promised each week. A tier may lower this.",
        "Max hours": "Never exceeded.",
        "Topics": "With commas between them.",
        "Time zone": "Optional, such as Europe/Paris. This tutor's availability and time off are then read in it.",
        "Active": "Choose no to leave someone out without deleting them.",
        "Slack ID": "Optional, for a tutor whose email in Slack is different. It is under Copy member ID in a profile.",
        "Capacity": "Optional. How many students this tutor can help at once, if not as in Settings.",
    }
    return _tab("Tutors", columns, rows, text=["Name", "Email", "Topics"], choices={"Active": YES_OR_NO})


def _tutors_and_availability() -> list[StyledTab]:
    tutors: list[list[Value]] = []
    availability: list[list[Value]] = []
    for name, rate, topics, weekdays, weekends in SAMPLE_TUTORS:
        email = f"{name.lower()}@example.org"
        tutors.append([f"{name} Sample", email, rate, 8, 25, topics, "", "yes"])
        availability.append([email, *[weekdays] * 5, *[weekends] * 2])
    days = {"Tutor": WHO, **dict.fromkeys(DAYS, RANGES), "Week": WEEK}
    return [
        tutors_tab(tutors, name_note="The sample people are made up. Replace them with your own."),
        _tab("Availability", days, availability, text=days),
    ]


def _demand_and_staffing(wanted: Sequence[Sequence[Value]], limits: Sequence[Sequence[Value]]) -> list[StyledTab]:
    demand = {
        "Topic": "As in the Tutors tab.",
        **WHEN,
        "Target": "The tutors you would like on shift. Where rows overlap, the one with fewer hours wins.",
        "Minimum": "Optional. The tutors you must have, which makes the topic important in those hours.",
        "Week": WEEK,
    }
    staffing = {**WHEN, "Min tutors": "Whatever they teach.", "Max tutors": "0 closes those hours.", "Week": WEEK}
    return [
        _tab("Demand", demand, wanted, text=["Topic", *WHEN, "Week"], choices={"Days": DAY_CHOICES}),
        _tab("Staffing", staffing, limits, text=[*WHEN, "Week"], choices={"Days": DAY_CHOICES}),
    ]


def _settings(values: Mapping[str, str]) -> StyledTab:
    specs = [spec._replace(starter=values.get(field, spec.starter)) for field, spec in SETTING_SPECS.items()]
    shown = [spec for spec in specs if spec.note]
    columns = {"Setting": "", "Value": "", "Week": WEEK, "What it does": ""}
    rows = [[spec.name.title, spec.starter, "", spec.note] for spec in shown]
    value_column = list(columns).index("Value")
    choices: DropDowns = {(row, value_column): spec.choices for row, spec in enumerate(shown, 1) if spec.choices}
    return replace(_tab("Settings", columns, rows, text=["Value", "Week"]), drop_downs=choices)


def _time_off_and_pins() -> list[StyledTab]:
    time_off = {
        "Tutor": WHO,
        "From": "A date such as 2027-01-11, or a date and a time.",
        "To": "The last day off.",
        "Status": "Optional. A row counts unless this says pending, declined or withdrawn.",
        "Reason": "Optional. Other tutors never see it.",
    }
    pins = {
        "Tutor": WHO,
        "Start": f"A shift that you fix. {MOMENT}",
        "End": MOMENT,
        "Repeat until": "Optional. A date up to which it comes back each week, but for time off and closures.",
    }
    return [_tab("Time off", time_off, [], text=time_off), _tab("Pins", pins, [], text=pins)]


def _tiers() -> StyledTab:
    tiers = {
        "Name": "Tiers are tried from the top. The first row is tier 0.",
        "Topic cut": "How many tutors, or what percentage, an important topic's Minimum may drop by.",
        "Scarce hours only": "Cut only where the Minimum needs every tutor who could cover it.",
        "Min hours kept": "The share of each tutor's Min hours that still holds.",
        "Staffing cut": "How many tutors, or what percentage, Min tutors may drop by.",
    }
    ladder: list[list[Value]] = [
        [
            tier.name,
            tier.topic_cut.amount,
            "yes" if tier.scarce_only else "no",
            f"{tier.hours_kept}%",
            tier.staffing_cut.amount,
        ]
        for tier in DEFAULT_LADDER
    ]
    return _tab("Tiers", tiers, ladder, text=["Name"], choices={"Scarce hours only": YES_OR_NO})


def _history() -> StyledTab:
    history = {
        "Start": f"Optional: past students, for a forecast. {MOMENT}",
        "Topic": "As in the Tutors tab.",
        "Students": "How many came in that hour. Leave the whole column empty if each row is one student.",
        "Minutes": "Optional. How long a session lasted.",
    }
    return _tab("History", history, [], text=["Topic"])


def _tab(
    name: str,
    notes: Mapping[str, str],
    rows: Sequence[Sequence[Value]],
    text: Collection[str],
    choices: Mapping[str, Sequence[str]] | None = None,
) -> StyledTab:
    """Makes a tab whose headings carry these notes. The `text` columns keep what is typed as it is."""
    cells = [
        [Cell(title, HEADER, note) for title, note in notes.items()],
        *([Cell(value) for value in row] for row in rows),
    ]
    longest = [max(len(str(row[at].value)) for row in cells if at < len(row)) for at in range(len(notes))]
    widths = [max(length + 3, 12 if rows else 24) for length in longest]
    column_at = {title: at for at, title in enumerate(notes)}
    drop_downs: DropDowns = {(None, column_at[title]): options for title, options in (choices or {}).items()}
    return StyledTab(name, cells, widths, text_columns=[column_at[title] for title in text], drop_downs=drop_downs)
