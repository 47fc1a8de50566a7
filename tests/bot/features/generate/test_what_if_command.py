"""`generate` with changes for that run alone, in a terminal."""

import json
from pathlib import Path

import openpyxl
import pytest

from tutor_scheduler.bot.workflow import child_process

from ....workbooks import ADA, BEN, CAL, rows, save_folder, save_xlsx, tabs
from ...command_line import WEEK, contents, run
from ...service import InProcess


@pytest.fixture(autouse=True)
def _solve_in_this_process(monkeypatch):
    monkeypatch.setattr(child_process.ChildSolver, "standing_by", lambda _: InProcess().standing_by())
    monkeypatch.setattr(child_process.ChildSolver, "run", lambda _, *job: InProcess().run(*job))


def generate(book, *flags):
    result = run("generate", book, *WEEK, "--json", *flags)
    return json.loads(result.stdout) | {"exit": result.exit_code}


def test_a_setting_holds_for_one_run_as_if_it_were_typed_and_the_file_keeps_every_byte(tmp_path):
    book = save_xlsx(tmp_path / "week.xlsx", tabs())
    before = Path(book).read_bytes()
    found = generate(book, "--set", "max shift = 7", "--set", "BUDGET=$1,000", "--out", "out")
    typed = generate(save_folder(tmp_path / "typed", tabs({"Longest shift": 7, "Weekly budget": 1000})))
    usual = generate(book)

    assert Path(book).read_bytes() == before
    assert (found["tier"]["number"], found["budget"], usual["tier"]["number"], usual["budget"]) == (0, 1000, 1, 987)
    what_if = found.pop("what_if")
    assert found | {"attempts": None} == typed | {"attempts": None}
    assert what_if["settings"] == [
        {"setting": "Longest shift", "from": "6", "to": "7"},
        {"setting": "Weekly budget", "from": "987", "to": "1,000"},
    ]
    assert what_if["present"].pop("schedule") == "new"
    assert all(what_if["present"][name] == usual[name] for name in ("budget", "tier", "coverage", "cost"))
    assert sorted(contents("out")) == ["what-if-2027-01-11.png", "what-if-2027-01-11.xlsx"]
    *views, shifts = openpyxl.load_workbook("out/what-if-2027-01-11.xlsx")
    assert [title[:7] for title in (*(view["A1"].value for view in views), shifts.title)] == ["What if"] * 4


def test_the_report_ends_with_the_two_plans_side_by_side(folder):
    answer = run("generate", folder, *WEEK, "--set", "Longest shift=7").stdout.partition("What if: week of")[2]
    assert "This helps. Coverage rises by 6.7 points. Hours short of minimums fall from 1 to 0." in answer
    assert "It costs 21.37 more. The week reaches tier 0, which is stricter." in answer
    for line in ("Tier: 1 → 0", "Coverage: 86.7% → 93.3%", "Cost: 260.22 → 281.59", "Hours with nobody on: 2 → 1"):
        assert line in answer
    assert "Nothing was written" in answer
    assert "set Longest shift in Settings" in answer


@pytest.mark.parametrize(
    ("settings", "place"), [(rows("Setting,Value,Week|Engine,ilp|Budget,9|Budget,987,2027-01-12"), "B4"), (None, "")]
)
def test_a_setting_overrides_the_weeks_own_row_and_needs_no_settings_tab(tmp_path, settings, place):
    folder = save_folder(tmp_path / "week", tabs(Settings=settings))
    result = run("generate", folder, *WEEK, "--set", "Weekly budget=210", "--engine", "ilp")
    assert "of a budget of 210" in result.stdout
    assert f"set Weekly budget in Settings {place}".strip() + "." in result.stdout


def test_a_tutor_is_left_out_despite_a_pin_and_a_hire_takes_their_place(tmp_path):
    folder = save_folder(tmp_path / "week", tabs(Pins=rows("Tutor,Start,End|Ben,2027-01-12 10:00,2027-01-12 14:00")))
    found = generate(folder, "--without", "ben", "--hire", "algebra; hours=4; rate=30; days=Tue; times=10-14")
    tuesday = ["2027-01-12T10:00:00-05:00", "2027-01-12T14:00:00-05:00"]
    assert [shift["tutor"] for shift in found["shifts"] if shift["start"] == tuesday[0]] == ["New hire"]
    assert (found["what_if"]["without"], found["cost"]) == ([BEN], 308.22)
    hire = {"tutor": "New hire", "topics": ["Algebra"], "max": 4, "rate": 30, "available": [tuesday]}
    assert found["what_if"]["hires"] == [hire]
    assert "Coverage is the same. It costs 48 more." in found["what_if"]["effect"]


def test_every_tutor_in_a_list_is_left_out(folder):
    found = generate(folder, "--without", f"{BEN}, {CAL}", "--without", "Ash, Ada")
    assert (found["what_if"]["without"], found["shifts"]) == ([ADA, BEN, CAL], [])


def test_no_schedule_with_the_changes_is_status_1(folder):
    found = generate(folder, "--set", "Weekly budget=60")
    assert (found["exit"], found["status"], found["what_if"]["present"]["tier"]["number"]) == (1, "no_schedule", 1)
    assert found["what_if"]["effect"] == "With these changes, no tier works."
    assert "read as 60. Did you type more? A shell drops a $" in found["what_if"]["notes"][0]


def test_a_setting_that_does_nothing_this_week_is_said_to(folder):
    what_if = generate(folder, "--set", "Students per tutor=9")["what_if"]
    assert what_if["effect"] == "These changes make no difference to this week."
    assert "Students per tutor does nothing unless Demand is forecast" in what_if["notes"][0]


@pytest.mark.parametrize(
    ("flags", "error"),
    [
        (["--set", "Weekly budgit=5"], "Did you mean “Weekly budget”?"),
        *((["--set", f"budget={left}"], "drops a $") for left in (",800", "0,000", "bash0,000", "0000", "")),
        *((["--hire", f"any; rate={left}"], "drops a $") for left in ("0", ".50", "")),
        (["--set", "Weekly budget=30k"], "such as 3000."),
        (["--set", "Weekly budget=+500"], "Type the new value itself"),
        (["--set", "Max hours=30"], "Max hours is a column of the Tutors tab"),
        (["--set", "Colour=5"], "There is no setting “Colour”."),
        (["--set", "Weekly budget=lots"], "Weekly budget is “lots”."),
        (["--set", "Weekly budget"], "Type it like Weekly budget=3000."),
        (["--set", "Weekly budget=5", "--set", "budget=6"], "Weekly budget is given twice."),
        (["--set", "Shift reminder=off"], "Shift reminder has no effect on a schedule"),
        (["--set", "Shortest shift=7"], "The shortest shift is 7 hours and the longest 6."),
        (["--set", "Demand=forecast"], "needs a History tab"),
        (["--set", "Time limit=5", "--time-limit", "5"], "both give that setting"),
        (["--set", "Weekly budget=5", "--publish"], "make the changes in the workbook"),
        (["--set", "Weekly budget=5", "--weeks", "2"], "one week at a time"),
        (["--without", " "], "An option has nothing after it."),
        (["--without", "Bem"], "Did you mean Ben Birch?"),
        (["--hire", "Algebre"], "Did you mean “Algebra”?"),
        (["--hire", "hours=many"], "For the hire, Hours is “many”."),
        (["--hire", "age=30"], "“age” is not known of a hire."),
    ],
)
def test_changes_that_cannot_be_tried_are_refused(folder, flags, error):
    before, found = contents(folder), generate(folder, *flags)
    assert (found["exit"], found["status"], contents(folder)) == (2, "error", before)
    assert error in found["problems"][0]["message"]
