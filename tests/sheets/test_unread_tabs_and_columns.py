"""Columns and tabs that a manager adds are named, warned of if they look like a rule, and never misapplied."""

import pytest

from tutor_scheduler.bot.features.check.json_output import check_json
from tutor_scheduler.bot.features.check.reports import check_report
from tutor_scheduler.sheets.cells.drawn_tab_signature import SIGNATURE
from tutor_scheduler.sheets.inputs.history.expected_demand import ForecastWanted
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.sheets.template import create_template

from ..workbooks import BEN, PLAN, SHIFTS, found_at, offered, opener_for, read, rows, save_folder, save_xlsx, tabs

EVERY_TAB = tabs(
    Staffing=rows("Days,Hours,Min tutors,Max tutors|Tuesday,all day,0,1"),
    Tiers=rows("Name,Topic cut,Scarce hours only,Min hours kept,Staffing cut|Strict,0,no,100%,0"),
    Time_off=rows("Tutor,From,To|Cal,2027-01-15,"),
    Pins=[SHIFTS, [BEN, "2027-01-16 09:00", "2027-01-16 12:00"]],
)
USUAL = read(EVERY_TAB)
BENS_TUESDAY = ["Tuesday 10:00–14:00"]


def with_column(tab, heading, *cells):
    header, *data = EVERY_TAB[tab]
    cells = [*cells, *[""] * len(data)]
    filled = [[*row, *[""] * (len(header) - len(row)), cell] for row, cell in zip(data, cells, strict=False)]
    return read(EVERY_TAB | {tab: [[*header, heading], *filled]})


def new_findings(reading):
    return [finding for finding in reading.findings if finding not in USUAL.findings]


def unread(reading):
    return [(each.kind, each.place.tab, each.text) for each in reading.unread]


@pytest.mark.parametrize(
    ("tab", "heading", "cell"),
    [
        ("Tutors", "Max nights", 2),
        ("Tutors", "maxDays", 2),
        ("Tutors", "Night rate", 30),
        ("Tutors", "Not with", "Ben Birch"),
        ("Tutors", "Start date", "2027-03-01"),
        ("Demand", "Location", "North"),
        ("Demand", "Language", "French"),
        ("Staffing", "Priority", "high"),
        ("Pins", "Repeat", "weekly"),
        ("Time off", "Recurring", "yes"),
        ("Availability", "Campus", "North"),
        ("Availability", "tz", "ask me"),
    ],
)
def test_a_column_that_looks_like_a_rule_is_named_and_warned_of(tab, heading, cell):
    reading = with_column(tab, heading, cell)
    [warning] = new_findings(reading)
    assert (warning.level, warning.ignored, f"“{heading}”" in warning.message) == ("warning", True, True)
    assert (reading.week, unread(reading)) == (USUAL.week, [("column", tab, heading)])


@pytest.mark.parametrize("tab", EVERY_TAB)
@pytest.mark.parametrize("heading", ["Notes", "Night rate notes", "Colour"])
def test_any_other_filled_column_is_only_named(tab, heading):
    reading = with_column(tab, heading, "blue")
    assert (new_findings(reading), unread(reading)) == ([], [("column", tab, heading)])


@pytest.mark.parametrize("cell", ["", "FALSE"])
def test_an_empty_column_is_not_mentioned(cell):
    reading = with_column("Tutors", "Nights only", cell)
    assert (new_findings(reading), unread(reading)) == ([], [])


@pytest.mark.parametrize("heading", ["Location", "Campus"])
def test_two_sites_are_never_merged(heading):
    [error] = with_column("Demand", heading, "North", "South").errors
    assert "“North” and “South”" in error.message


def test_one_persons_setting_is_never_applied_to_everybody():
    settings = rows("Setting,Value,Tutor|Time zone,America/Toronto,|Longest shift,5,all|Max shifts per week,1,Ada")
    reading = read(tabs(Settings=settings))
    assert [str(error.place) for error in reading.errors] == ["Settings C4"]
    assert (reading.week.rules.max_shifts, reading.week.rules.longest) == (5, 5)


@pytest.mark.parametrize(
    ("tab", "heading", "cell"),
    [("Staffing", "Topic", "Algebra"), ("Demand", "Tutor", "Ada Ash"), ("Tiers", "Days", "Weekends")],
)
def test_a_row_that_is_meant_for_only_some_is_an_error(tab, heading, cell):
    [error] = with_column(tab, heading, cell).errors
    assert f"only for “{cell}”" in error.message


@pytest.mark.parametrize(
    ("status", "is_applied", "is_reported"),
    [
        ("Approved", True, False),
        ("TRUE", True, False),
        ("", True, False),
        ("ask Mia", True, True),
        ("Denied", False, True),
        ("pending", False, True),
        ("Not approved", False, True),
        ("❌ cancelled", False, True),
        ("FALSE", False, True),
    ],
)
def test_time_off_follows_its_status(status, is_applied, is_reported):
    reading = read(tabs(Time_off=rows(f"Tutor,From,To,Status|Ben,2027-01-12,,{status}")))
    assert offered(reading, 1) == ([] if is_applied else BENS_TUESDAY)
    assert ("Time off D2" in [str(finding.place) for finding in reading.findings]) == is_reported


@pytest.mark.parametrize("tab", ["Pins", "Staffing", "Demand", "Availability"])
def test_a_cancelled_row_of_any_tab_is_left_out_and_reported(tab):
    header, _, *others = EVERY_TAB[tab]
    reading = with_column(tab, "Status", "cancelled")
    assert reading.week == read(EVERY_TAB | {tab: [header, *others]}).week
    assert any("“cancelled”" in finding.message and finding.ignored for finding in reading.findings)


@pytest.mark.parametrize("name", ["Holidays", "Closures", "Days off", "Bank holidays 2027"])
@pytest.mark.parametrize("sheet", ["Date|2027-01-12", "Date,Name|2027-01-12,Founders' Day", "2027-01-12|2027-04-02"])
def test_a_tab_of_closed_days_warns_and_does_not_stop_the_run(name, sheet):
    reading = read(tabs() | {name: rows(sheet)})
    assert (reading.errors, unread(reading)) == ([], [("tab", name, name)])
    assert "Max tutors 0" in found_at(reading, name).message


def test_a_holidays_tab_of_tutors_is_still_time_off():
    assert offered(read(tabs(Holidays=rows("Tutor,From,To|Ben,2027-01-12,"))), 1) == []


def test_a_second_tab_of_a_kind_is_warned_of():
    reading = read(EVERY_TAB | {"Leave": rows("Tutor,From,To|Ben,2027-01-12,")})
    assert "Move its rows to Time off" in found_at(reading, "Leave").message


@pytest.mark.parametrize("save", [save_folder, save_xlsx])
def test_the_bots_own_tabs_and_empty_ones_raise_no_alarm(tmp_path, save):
    view = [["Week of 11 January"], [SIGNATURE], ["Tutor", "Monday"]]
    copies = dict.fromkeys(["2027-01-11 by hour", "January", "Exam week shifts", "Vacation week"], view)
    own = dict.fromkeys(["Coverage (scheduler)", "Messages (scheduler 2)", "Archive", "Undelivered"], rows("About|1"))
    content = EVERY_TAB | copies | own | {"Sheet1": [], "Closures": [], "Birthdays": [["Ada", "1 May"]]}
    reading = read(
        save(tmp_path / ("book.xlsx" if save is save_xlsx else "book"), content), students=ForecastWanted.IF_ANY
    )
    assert (new_findings(reading), unread(reading)) == ([], [("tab", "Birthdays", "Birthdays")])


def test_the_template_raises_no_alarm(tmp_path):
    create_template(Opener().open(str(tmp_path)), "America/Toronto")
    reading = read(tmp_path, students=ForecastWanted.IF_ANY)
    assert (reading.findings, unread(reading)) == ((), [("column", "Settings", "What it does")])


def test_check_names_everything_unread_in_words_and_in_json():
    header, ada, *others = tabs()["Tutors"]
    reading = read(tabs(Tutors=[["Team"], [*header, "Phone", ""], [*ada, "555", "new"], *others], Ideas=[["Tea"]]))
    assert dict(check_report(reading).sections)["Not read"] == [
        "Other tabs: “Ideas”.",
        "Other columns of Tutors: “Phone” and column H (no heading).",
        "Above the header of Tutors: “Team”.",
    ]
    assert {"kind": "column", "tab": "Tutors", "cell": "G2", "text": "Phone"} in check_json(reading)["unread"]


def test_a_chart_named_as_the_source_of_availability_is_an_error(google):
    google.add(PLAN, tabs({"Availability from": "Chart1"})).add_chart("Chart1")
    [error] = read(PLAN, opener=opener_for(google)).errors
    assert "“Chart1” is a chart" in error.message


def test_a_note_below_the_tiers_is_not_a_tier():
    reading = read(EVERY_TAB | {"Tiers": [*EVERY_TAB["Tiers"], ["Ask Mia before changing these"]]})
    assert (reading.week.ladder, found_at(reading, "Tiers A3").ignored) == (USUAL.week.ladder, True)


def test_a_row_of_staffing_with_no_limits_is_reported():
    reading = read(tabs(Staffing=rows("Days,Hours,Min tutors,Max tutors,Notes|Monday,all day,,,closed")))
    assert "changes nothing" in found_at(reading, "Staffing C2").message
