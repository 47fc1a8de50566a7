"""A starter workbook that generates as it stands. Its people and figures are made up."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..errors import UserError
from ..solver.calendar import DAYS
from ..solver.english import listed
from ..solver.tiers import DEFAULT_LADDER
from .cells.styles import HEADER
from .inputs.history.rows import HISTORY
from .read_week import INPUTS
from .stores.changes import Cell, DropDowns, StyledTab, Value
from .stores.workbook import Workbook

WHO = "The tutor's email or name, as in the Tutors tab."
WEEK = "Optional. Any date in a week, such as 2027-01-11, to apply this row to that week alone."
RANGES = "Ranges such as 09:00-13:00, 18:00-22:00 or 9am-1pm. Leave empty for none."
WHEN = {"Days": "Monday, Mon-Fri, “Sat, Sun” or Every day.", "Hours": "Whole hours, such as 09:00-17:00 or all day."}
DAY_CHOICES = ("Every day", "Mon-Fri", "Weekends", *DAYS)
GOALS = ("topic coverage", "students served")
MOMENT = "A date and a time, such as 2027-01-11 14:00."

# Name, rate, topics, weekday hours, weekend hours.
SAMPLE_TUTORS = (
    ("Ana", 20, "Algebra, Physics", "09:00-16:00", ""),
    ("Ben", 18, "Algebra, Essay Writing", "14:00-21:00", ""),
    ("Cam", 22, "Essay Writing, Physics", "09:00-15:00", "10:00-16:00"),
    ("Dev", 19, "Algebra", "15:00-21:00", "10:00-18:00"),
    ("Eli", 21, "Essay Writing, Physics", "13:00-21:00", "12:00-18:00"),
    ("Fay", 18, "Algebra, Essay Writing", "09:00-13:00, 17:00-21:00", "10:00-18:00"),
)


def create_template(workbook: Workbook, local_zone: str) -> list[str]:
    """Adds the tabs and gives their names. Sample rows must never mix with real ones, so it adds all or none."""
    snapshot = workbook.read(lambda _: False)
    if used := [name for name in snapshot.names if any(layout.tab.matches(name) for layout in (*INPUTS, HISTORY))]:
        raise UserError(
            f"{workbook.name} already has {listed(used)}, so nothing was changed. "
            "Give an empty spreadsheet, or a new .xlsx file or folder."
        )
    sheets = [*_people(), *_needs(), _settings(snapshot.zone or local_zone), *_exceptions()]
    workbook.write(snapshot, [replace(sheet, position=at) for at, sheet in enumerate(sheets)])
    return [sheet.name for sheet in sheets]


def _people() -> list[StyledTab]:
    columns = {
        "Name": "The sample people are made up. Replace them with your own.",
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
    tutors: list[list[Value]] = []
    offers: list[list[Value]] = []
    for name, rate, topics, weekdays, weekends in SAMPLE_TUTORS:
        email = f"{name.lower()}@example.org"
        tutors.append([f"{name} Sample", email, rate, 8, 25, topics, "", "yes"])
        offers.append([email, *[weekdays] * 5, *[weekends] * 2])
    days = {"Tutor": WHO, **dict.fromkeys(DAYS, RANGES), "Week": WEEK}
    return [
        _sheet("Tutors", columns, tutors, text=[0, 1, 5], choices={(None, 7): ("yes", "no")}),
        _sheet("Availability", days, offers, text=range(9)),
    ]


def _needs() -> list[StyledTab]:
    demand = {
        "Topic": "As in the Tutors tab.",
        **WHEN,
        "Target": "The tutors you would like on shift. Where rows overlap, the one with fewer hours wins.",
        "Minimum": "Optional. The tutors you must have, which makes the topic important in those hours.",
        "Week": WEEK,
    }
    wanted: list[list[Value]] = [
        ["Algebra", "Mon-Fri", "09:00-21:00", 1],
        ["Algebra", "Mon-Fri", "16:00-20:00", 2, 1],
        ["Algebra", "Weekends", "10:00-18:00", 1],
        ["Essay Writing", "Every day", "12:00-18:00", 1],
        ["Physics", "Mon-Fri", "14:00-20:00", 1],
    ]
    staffing = {**WHEN, "Min tutors": "Whatever they teach.", "Max tutors": "0 closes those hours.", "Week": WEEK}
    limits: list[list[Value]] = [["Every day", "all day", 0, 4], ["Mon-Fri", "14:00-20:00", 1, 4]]
    return [
        _sheet("Demand", demand, wanted, text=[0, 1, 2, 5], choices={(None, 1): DAY_CHOICES}),
        _sheet("Staffing", staffing, limits, text=[0, 1, 4], choices={(None, 0): DAY_CHOICES}),
    ]


def _settings(zone: str) -> StyledTab:
    rows: list[tuple[str, Value, str, tuple[str, ...]]] = [
        ("Time zone", zone, "The zone of every time in this workbook.", ()),
        ("Weekly budget", 2500, "The most that a week may cost. Empty for no limit.", ()),
        ("Managers", "", "Slack emails of those who may generate. Empty for the workspace's admins.", ()),
        ("Generate on", "Thursday 09:00", "When the following week is made, or never.", ()),
        (
            "Publish",
            "after approval",
            "Whether a manager sees it first.",
            ("after approval", "automatically", "up to tier 1"),
        ),
        ("Shortest shift", 3, "In hours.", ()),
        ("Longest shift", 6, "In hours.", ()),
        ("Max shifts per week", 5, "For each tutor.", ()),
        ("Hours between shift starts", 20, "For each tutor, also across Sunday night.", ()),
        ("Time limit", "30 seconds", "How long to look for a better schedule.", ()),
        ("Availability from", "", "A form's response tab, or a link to another spreadsheet.", ()),
        ("Availability link", "", "Where tutors give availability, if not in Slack. Such as a form's link.", ()),
        ("Availability reminder", "4 days", "How long before the weekly run to remind those with none, or off.", ()),
        ("Shift reminder", "1 hour", "How long before a shift to remind its tutor, or off.", ()),
        ("Marks mean", "", "Choose unavailable if your form asks when people are busy.", ("available", "unavailable")),
        ("Demand", "typed", "Choose forecast to have Targets worked out from the History tab.", ("typed", "forecast")),
        ("Important topics", "", "Those that the forecast gives Minimums, with commas between them.", ()),
        ("Optimise for", GOALS[0], "Choose students served to move hours to where students would wait.", GOALS),
        ("Session length", "", "The average, such as 30 minutes. Empty to go by History, or else 30 minutes.", ()),
        ("Students per tutor", 2, "How many a tutor can help at once.", ()),
        ("Wait to aim for", "2 minutes", "A student who waits no longer is answered in time.", ()),
        ("Answered in time", "80%", "The share of students who should be.", ()),
        ("Students give up after", "10 minutes", "On average, or never.", ()),
    ]
    columns = {"Setting": "", "Value": "", "Week": WEEK, "What it does": ""}
    choices: DropDowns = {(number, 1): row[3] for number, row in enumerate(rows, 1) if row[3]}
    return _sheet("Settings", columns, [[name, value, "", about] for name, value, about, _ in rows], [1, 2], choices)


def _exceptions() -> list[StyledTab]:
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
    time_off = {"Tutor": WHO, "From": "A date such as 2027-01-11, or a date and a time.", "To": "The last day off."}
    history = {
        "Start": f"Optional: past students, for a forecast. {MOMENT}",
        "Topic": "As in the Tutors tab.",
        "Students": "How many came in that hour. Leave the whole column empty if each row is one student.",
        "Minutes": "Optional. How long a session lasted.",
    }
    return [
        _sheet("Time off", time_off, [], text=range(3)),
        _sheet("Pins", {"Tutor": WHO, "Start": f"A shift that you fix. {MOMENT}", "End": MOMENT}, [], text=range(3)),
        _sheet("Tiers", tiers, ladder, text=[0], choices={(None, 2): ("yes", "no")}),
        _sheet("History", history, [], text=[1]),
    ]


def _sheet(
    name: str,
    notes: Mapping[str, str],
    rows: Sequence[Sequence[Value]],
    text: Sequence[int],
    choices: DropDowns | None = None,
) -> StyledTab:
    cells = [
        [Cell(title, HEADER, note) for title, note in notes.items()],
        *([Cell(value) for value in row] for row in rows),
    ]
    longest = [max(len(str(row[at].value)) for row in cells if at < len(row)) for at in range(len(notes))]
    widths = [max(length + 3, 12 if rows else 24) for length in longest]
    return StyledTab(name, cells, widths, text_columns=text, drop_downs=choices or {})
