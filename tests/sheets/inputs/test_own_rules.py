"""The rules about shifts, as settings and as columns of Tutors."""

import pytest

from tutor_scheduler.bot.features.check.json_output import check_json
from tutor_scheduler.bot.features.check.reports import check_report
from tutor_scheduler.solver.shift_rules import SHIFT_RULES
from tutor_scheduler.solver.week import Rules

from ...workbooks import found_at, read, rows, tabs

every_rule = pytest.mark.parametrize("rule", SHIFT_RULES, ids=lambda rule: rule.title)


def with_column(heading, *cells, settings=None):
    header, *people = tabs()["Tutors"]
    filled = [[*row, cell] for row, cell in zip(people, [*cells, "", ""], strict=False)]
    return read(tabs(settings, Tutors=[[*header, heading], *filled]))


def values(reading, field):
    return [getattr(reading.week.rules_for(tutor), field) for tutor in reading.week.tutors]


@every_rule
def test_a_column_holds_for_its_tutor_and_an_empty_cell_takes_the_setting(rule):
    reading = with_column(rule.title, 4, "", "-", settings={rule.title: f"5 {rule.unit}s"})
    assert values(reading, rule.field) == [4, 5, 5]
    assert reading.unread == ()
    assert not [finding for finding in reading.findings if finding.ignored or finding.level == "error"]


@every_rule
def test_a_cell_that_cannot_be_read_is_an_error_at_that_cell(rule):
    assert "Type a" in found_at(with_column(rule.title, "", "a few"), "Tutors G3").message


def test_a_tutor_may_be_exempt_from_a_rule_that_is_off_by_default():
    reading = with_column("Max consecutive days", "no limit", settings={"Max days in a row": 3})
    assert values(reading, "max_days_in_a_row") == [None, 3, 3]


@pytest.mark.parametrize("name", ["Rest between shifts", "Hours between shifts", "Minimum rest (hours)"])
def test_rest_is_never_taken_for_the_hours_between_starts(name):
    assert read(tabs({name: 11})).week.rules == Rules(rest=11)


def test_a_limit_on_shifts_in_a_day_is_not_taken_for_the_weeks():
    assert "must be for one week" in found_at(with_column("Max shifts (per day)", 1), "Tutors G1").message


@pytest.mark.parametrize(
    ("heading", "level", "says"),
    [
        ("Longest shift", "error", "The shortest shift for Ben Birch is 3 hours and the longest 2."),
        ("Max hours per day", "warning", "for Ben Birch is 3 hours and Max hours per day is 2"),
    ],
)
def test_a_limit_below_the_shortest_shift_is_reported_at_its_cell(heading, level, says):
    finding = found_at(with_column(heading, "", 2), "Tutors G3")
    assert (finding.level, says in finding.message) == (level, True)


def test_time_off_is_known_to_the_solver():
    ben = read(tabs(Time_off=rows("Tutor,From,To|Ben,2027-01-12,"))).week.tutors[1]
    assert ben.time_off == set(range(24, 48))


def test_check_says_which_rules_were_understood():
    reading = with_column(
        "Max hours per day", 4, "none", 4, settings={"Rest between shifts": 11, "Max hours per day": 8}
    )

    assert set(dict(check_report(reading).sections)["What was understood"]) >= {
        "A tutor must rest for at least 11 hours between shifts.",
        "Nobody may work more than 8 hours in a day.",
        "Max hours per day is 4 hours for Ada Ash and Cal Cedar; off for Ben Birch.",
    }
    found = check_json(reading)
    assert [each["rules"]["Max hours per day"] for each in (found, *found["tutors"])] == [8, 4, None, 4]
