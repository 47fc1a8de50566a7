"""A workbook that fills in every input tab, and text of any kind to put in its cells."""

from hypothesis import strategies as st

from tutor_scheduler.solver.calendar import DAYS

from ..workbooks import ADA, BEN, SHIFTS, tabs

TIERS = ["Name", "Topic cut", "Scarce hours only", "Min hours kept", "Staffing cut"]
STAFFING = ["Days", "Hours", "Min tutors", "Max tutors"]
TIME_OFF = ["Tutor", "From", "To"]


def every_tab():
    return tabs(
        {"Shortest shift": 3, "Publish": "up to tier 2", "Generate on": "Friday 5pm", "Time limit": "10 seconds"},
        Staffing=[STAFFING, ["Every day", "all day", 0, 3]],
        Tiers=[TIERS, ["Strict", 0, "no", "100%", 0], ["Loose", "50%", "yes", "80%", 1]],
        Time_off=[TIME_OFF, [BEN, "2027-01-15", "2027-01-15"]],
        Pins=[SHIFTS, [BEN, "2027-01-16 09:00", "2027-01-16 12:00"]],
        Shifts=[SHIFTS, [BEN, "2027-01-10 21:00", "2027-01-11 00:00"]],
        Preferences=[["Tutor", *DAYS], [ADA, "09:00-12:00"]],
    )


def edited(tab, row, column, value):
    content = every_tab()
    content[tab] = [list(cells) for cells in content[tab]]
    content[tab][row] += [""] * (column + 1 - len(content[tab][row]))
    content[tab][row][column] = value
    return content


FRAGMENTS = [
    "9",
    "17",
    "0",
    "24",
    "-",
    ":",
    ":00",
    "/",
    ".",
    ",",
    " ",
    "am",
    "pm",
    "Mon",
    "2027",
    "-01-11",
    "%",
    "@",
    "[",
    "²",
    "Jan",
]
# All that UTF-8 can hold. Asked for by that name, as it is by default, the set takes Hypothesis seconds to work out.
CHARACTERS = st.characters(exclude_categories=["Cs"])
anything = st.text(CHARACTERS, max_size=12) | st.lists(st.sampled_from(FRAGMENTS), max_size=7).map("".join)
