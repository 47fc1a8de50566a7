"""The figures, through the command line. The tests' made-up rates are 21.37 for Ada, 18 for Ben and 20 for Cal."""

import csv
import io
import json

import openpyxl
import pytest

from ....workbooks import ADA, BEN, CAL, SHIFTS, TUTORS, save_folder, tabs
from ...command_line import contents, run

ARCHIVE = [*SHIFTS, "Other columns", "Tutor's name"]
RUNS = ["Run", "Week", "State", "Started", "Started by", "To do", "Claimed", "Cost", "Hours scheduled"]
EVE = "eve@example.org"


def shift(who, day, start, end, *more, until=None):
    return [who, f"{day} {start}", f"{until or day} {end}", *more]


def published(week, cost, hours):
    return [f"r{week}", week, "published", f"{week} 00:00", "Mia", "", "", cost, hours]


@pytest.fixture
def add_up(tmp_path):
    def add_up(first, last, *options, shifts=(), archive=(), **others):
        content = tabs(Shifts=[SHIFTS, *shifts], Archive=[ARCHIVE, *archive], **others)
        command = ("hours", save_folder(tmp_path / "book", content), "--from", first, "--to", last)
        return run(*command, *options) if options else json.loads(run(*command, "--json").stdout)

    return add_up


def figures(found):
    return {row["tutor"]: (row["hours"], row["cost"]) for row in found["tutors"] if row["hours"]}


def problems(found):
    return "\n".join(f"{each['tab']} {each['cell']}: {each['message']}" for each in found["problems"])


def test_both_days_and_both_tabs_count_and_a_night_shift_is_shared_out_at_the_teams_midnight(add_up):
    rows = {
        "archive": [
            shift(BEN, "2025-11-30", "22:00", "02:00", until="2025-12-01"),
            shift(CAL, "2025-12-01", "09:00", "12:00"),
        ],
        "shifts": [
            shift(BEN, "2025-12-15", "21:00", "01:00", until="2025-12-16"),
            shift(CAL, "2025-12-16", "00:00", "03:00"),
        ],
    }
    assert figures(add_up("2025-11-16", "2025-11-30", **rows)) == {BEN: (2, 36)}
    assert figures(add_up("2025-12-01", "2025-12-15", **rows)) == {BEN: (5, 90), CAL: (3, 60)}
    assert figures(add_up("2025-12-16", "2025-12-16", **rows)) == {BEN: (1, 18), CAL: (3, 60)}


def test_a_shift_over_a_clock_change_counts_the_time_that_passes(add_up):
    rows = [shift(BEN, "2025-03-09", "00:00", "06:00"), shift(CAL, "2025-11-02", "00:00", "06:00")]
    assert figures(add_up("2025-03-09", "2025-11-02", archive=rows)) == {BEN: (5, 90), CAL: (7, 140)}


def test_pay_is_exact_and_rounded_once_for_each_tutor(add_up):
    rows = [shift(ADA, f"2025-12-0{day}", "09:00", "12:30") for day in (1, 2, 3)]
    found = add_up("2025-12-01", "2025-12-07", shifts=[*rows, shift(BEN, "2025-12-01", "09:00", "09:20")])
    assert figures(found) == {ADA: (10.5, 224.39), BEN: (1 / 3, 6)}  # 224.385; three rounded shifts make 224.40
    assert (found["cost"], found["complete"], found["problems"]) == (230.39, True, [])
    assert [(row["tutor"], row["cost"]) for row in found["tutors"]][-1] == (CAL, 0)


def test_hours_that_are_in_both_tabs_or_overlap_count_once(add_up):
    twice, later = shift(BEN, "2025-12-01", "09:00", "13:00"), shift("Ben Birch", "2025-12-01", "12:00", "14:00")
    found = add_up("2025-12-01", "2025-12-07", archive=[twice], shifts=[twice, later])
    assert figures(found) == {BEN: (5, 90)}
    assert problems(found).count("count once") == 2


def test_a_former_email_counts_for_the_tutor_with_that_name_but_a_namesakes_does_not(add_up):
    archive = [
        shift("b@old.example.org", "2025-12-01", "09:00", "13:00", "", "Ben Birch"),
        shift(BEN.upper(), "2025-12-02", "09:00", "10:00"),
        shift(CAL, "2025-12-01", "09:00", "10:00", "", "Cal Cedar"),
        shift("other.cal@example.org", "2025-12-03", "09:00", "12:00", "", "Cal Cedar"),
    ]
    found = add_up("2025-12-01", "2025-12-07", archive=archive)
    assert figures(found) == {BEN: (5, 90), CAL: (1, 20), "other.cal@example.org": (3, None)}
    assert f"Archive A2: “b@old.example.org” is no longer in Tutors. Its hours count for {BEN}" in problems(found)


def test_a_tutor_who_left_is_paid_and_one_with_no_rate_is_never_a_silent_zero(add_up, tmp_path):
    people = [["Ada", ADA, 21, "no"], ["Ben", BEN, "", "yes"], ["Cal", CAL, "ask HR", "no"], ["Vi", "v@example.org", 0]]
    rows = [shift(who, "2025-12-01", "09:00", "11:00") for who in (ADA, BEN, CAL, EVE, "v@example.org", "")]
    book = {"shifts": rows, "Tutors": [[*TUTORS[:3], "Active"], *people]}
    found = add_up("2025-12-01", "2025-12-07", **book)
    unknown = dict.fromkeys((BEN, CAL, EVE, ""), (2, None))
    assert figures(found) == {ADA: (2, 42), "v@example.org": (2, 0), **unknown}
    assert (found["complete"], found["cost"]) == (False, None)
    assert {(each["tab"], each["cell"]) for each in found["problems"]} == {
        *(("Tutors", "C3"), ("Tutors", "C4"), ("Shifts", "A5"), ("Shifts", "A7"))
    }
    report = add_up("2025-12-01", "2025-12-07", "--out", tmp_path / "out", **book).stdout
    assert "Pay: 42, without Ben, Cal and 2 more" in report
    assert "Ben,ben@example.org,2025-12-01,2025-12-07,2,,," in next((tmp_path / "out").glob("*.csv")).read_text()


def test_a_doubt_about_a_column_of_pay_is_passed_on(add_up):
    people = [["Name", "Email", "Hourly rtae", "Night rate"], ["Ada", ADA, 30, 45]]
    found = add_up("2025-12-01", "2025-12-07", shifts=[shift(ADA, "2025-12-01", "01:00", "03:00")], Tutors=people)
    assert figures(found) == {ADA: (2, 60)}
    assert {each["cell"] for each in found["problems"]} == {"C1", "D1"}


def test_a_team_with_no_pay_is_told_nothing_of_money(add_up, tmp_path):
    book = {"shifts": [shift("Ada", "2025-12-01", "09:00", "11:00")], "Tutors": [["Name"], ["Ada"]]}
    found = add_up("2025-12-01", "2025-12-07", **book)
    assert (figures(found), found["complete"], found["cost"]) == ({"Ada": (2, None)}, True, None)
    report = add_up("2025-12-01", "2025-12-07", "--out", tmp_path / "out", **book).stdout
    said = report + next((tmp_path / "out").glob("*.csv")).read_text()
    assert not [word for word in ("Pay", "pay", "rate") if word in said]


def test_a_changed_rate_a_week_with_fewer_rows_a_cleared_week_and_an_unpublished_one_are_each_named(add_up):
    runs = [RUNS, published("2025-11-03", 68, 4), published("2025-11-10", 144, 8), published("2025-11-17", 72, 4)]
    archive = [shift(BEN, day, "09:00", "13:00") for day in ("2025-11-03", "2025-11-10")]
    found = add_up("2025-11-01", "2025-11-30", archive=archive, Runs=runs)
    assert (figures(found), found["complete"]) == ({BEN: (8, 144)}, False)
    assert found["unpublished"] == [["2025-11-01", "2025-11-02"], ["2025-11-24", "2025-11-30"]]
    assert "3 November 2025 cost 68 when it was published, and costs 72 now" in problems(found)
    assert "10 November 2025 was published with 8 hours, and its rows now have 4 hours" in problems(found)
    assert "17 November 2025 was published, but its shifts are in neither" in problems(found)


def test_a_cleared_week_is_not_hidden_by_a_night_shift_from_the_week_before(add_up):
    night = shift(BEN, "2025-11-09", "22:00", "02:00", until="2025-11-10")
    for hours, is_complete in ((2, True), (40, False)):
        found = add_up("2025-11-10", "2025-11-16", archive=[night], Runs=[RUNS, published("2025-11-10", 36, hours)])
        assert found["complete"] == is_complete


def test_an_unreadable_row_is_reported_unless_it_is_about_another_time_and_so_is_a_note_of_absence(add_up):
    archive = [[BEN, "2025-12-02 09:00", "noonish"], [BEN, "2024-01-01 09:00", "?"], [CAL, "?", "?"]]
    archive.append(shift(CAL, "2025-12-03", "09:00", "10:00", "Status: cancelled"))
    found = add_up("2025-12-01", "2025-12-07", archive=archive)
    assert [each["cell"] for each in found["problems"]] == ["C2", "B4", "A5"]
    assert (figures(found), found["complete"]) == ({CAL: (1, 20)}, False)


def test_the_files_keep_names_as_text_and_the_workbook_is_not_written(add_up, tmp_path):
    names = ['=HYPERLINK("x")', "+Zoë, Jr"]
    book = {"Tutors": [TUTORS[:3], [names[0], ADA, 21.37], [names[1], BEN, 18]]}
    book["shifts"] = [shift(ADA, "2025-12-01", "09:00", "12:30"), shift(BEN, "2025-12-02", "09:00", "10:00")]
    add_up("2025-12-01", "2025-12-07", **book)
    before = contents(tmp_path / "book")
    assert add_up("2025-12-01", "2025-12-07", "--out", tmp_path / "out", **book).exit_code == 0
    files, name = contents(tmp_path / "out"), "hours-2025-12-01-to-2025-12-07"
    assert list(csv.reader(files[f"{name}.csv"].decode("utf-8-sig").splitlines())) == [
        ["Name", "Email", "From", "To", "Hours", "Hourly rate", "Pay", "Notes"],
        [f"'{names[1]}", BEN, "2025-12-01", "2025-12-07", "1", "18.00", "18.00", ""],
        [f"'{names[0]}", ADA, "2025-12-01", "2025-12-07", "3.5", "21.37", "74.80", ""],
    ]
    hours, shifts = openpyxl.load_workbook(io.BytesIO(files[f"{name}.xlsx"]))
    assert (names[0], ADA, 3.5, 21.37, 74.8, None) in hours.values
    assert ("Total", None, 4.5, None, 92.8, None) in hours.values
    assert (names[0], ADA, "2025-12-01 09:00", "2025-12-01 12:30", 3.5, None) in shifts.values
    assert not [cell for tab in (hours, shifts) for row in tab for cell in row if cell.data_type == "f"]
    assert contents(tmp_path / "book") == before


@pytest.mark.parametrize(
    ("first", "last", "book", "said"),
    [
        ("2025-12-07", "2025-12-01", {}, "before it starts"),
        ("01/02/2025", "2025-12-01", {}, "--from is “01/02/2025”"),
        ("2025-12-01", "2025-12-07 14:00", {}, "--to is"),
        ("2015-12-01", "2025-12-07", {}, "over three years"),
        ("2025-12-01", "2025-12-07", {"settings": {"Time zone": None}}, "time zone"),
        ("2025-12-01", "2025-12-07", {"Tutors": [["Name", "Rate (per session)"], ["Ada", 30]]}, "for one hour"),
    ],
)
def test_what_would_make_the_figures_wrong_is_refused(add_up, first, last, book, said):
    result = add_up(first, last, "--json", **book)
    assert result.exit_code == 2
    assert said.lower() in problems(json.loads(result.stdout)).lower()


def test_hours_in_time_off_are_counted_and_named_even_for_a_tutor_who_has_left(add_up, tmp_path):
    rows = {
        "shifts": [shift(who, "2025-12-01", "09:00", "14:00") for who in (ADA, BEN, CAL)],
        "Tutors": [
            [*TUTORS, "Active"],
            ["Ada Ash", ADA, 20, 0, 12, "Algebra"],
            ["Ben Birch", BEN, 20, 0, 12, "Algebra", "no"],
            ["Cal Cedar", CAL, 20, 0, 12, "Algebra"],
        ],
        "Time_off": [
            ["Tutor", "From", "To", "Status", "Reason"],
            [ADA, "2025-12-01", "2025-12-01", "booked", "Sick"],
            [BEN, "2025-12-01 12:00", "2025-12-01 13:30", "approved"],
            [BEN, "2025-12-01 13:00", "2025-12-01 18:00", "approved"],
            [CAL, "2025-12-01", "2025-12-01", "declined"],
        ],
    }
    found = add_up("2025-12-01", "2025-12-01", **rows)
    assert figures(found) == dict.fromkeys((ADA, BEN, CAL), (5, 100))
    assert ([row["hours_in_time_off"] for row in found["tutors"]], found["hours_in_time_off"]) == ([5, 2, 0], 7)
    report = " ".join(add_up("2025-12-01", "2025-12-01", "--out", tmp_path / "out", **rows).stdout.split())
    assert "This counts 7 hours in the time off of Ada Ash and Ben Birch." in report
    written = next((tmp_path / "out").glob("*.csv")).read_text()
    assert "Includes 5 hours in their time off: Mon 1 Dec (5 hours, sick)" in written
