"""Shifts that start in one week and end in the next, from the workbook to the record."""

from datetime import timedelta

import pytest

from tutor_scheduler.bot.features.replan.actions import changes_of, repair_run, to_repair
from tutor_scheduler.bot.features.restore.actions import earlier_version
from tutor_scheduler.bot.workflow.audit_shifts import edited_by_hand, review_record
from tutor_scheduler.bot.workflow.publishing import publish
from tutor_scheduler.bot.workflow.services import Services
from tutor_scheduler.bot.workflow.week_names import fixed_week
from tutor_scheduler.sheets.record.runs import Run
from tutor_scheduler.sheets.record.shifts import stored
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.sheets.views.schedule import by_hour_view, by_tutor_view
from tutor_scheduler.solver.calendar import DAYS, WEEK, Span
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.repair.solve import repair

from ...workbooks import ADA, BEN, DEMAND, MONDAY, NOW, TUTORS, read, save_folder, tabs

NEXT = MONDAY + WEEK
OPTIONS = Options(engine="ilp", workers=1, explain=False)
SUNDAY_NIGHT = Span(166, 174)


def nights(settings=None, **others):
    """Two made-up tutors who offer 22:00-06:00 every night, with eight-hour shifts."""
    rules = {"Shortest shift": 8, "Longest shift": 8, "Shifts cross weeks": "yes", "Weekly budget": None}
    team = {
        "Tutors": [TUTORS, ["Ada Ash", ADA, 20, 0, 40, "Algebra"], ["Ben Birch", BEN, 21, 0, 40, "Algebra"]],
        "Availability": [["Tutor", *DAYS], *([who, *["22:00-06:00"] * 7] for who in (ADA, BEN))],
        "Demand": [DEMAND, ["Algebra", "Monday-Sunday", "22:00-06:00", 1]],
    }
    return tabs(rules | (settings or {}), **team | others)


def off_next_monday(*people):
    return [["Tutor", "From", "To"], *([who, "2027-01-18 02:00", "2027-01-18 12:00"] for who in people)]


class Team:
    def __init__(self, folder, content):
        self.folder, opener = folder, Opener()
        self.services = Services(opener.open(save_folder(folder, content)), opener, solver=None, now=lambda: NOW)

    def read(self, first_day):
        return self.services.read_valid(fixed_week(first_day), keep_past=True)

    def publish(self, run, found):
        publish(self.services, run, stored(found.week, found.schedule), may_replace=True)

    def generate(self, *first_days):
        for first_day in first_days:
            self.publish(Run(first_day, NOW, "Mia"), solve(self.read(first_day).week, OPTIONS).best)

    def replan(self, first_day):
        reading = self.read(first_day)
        found = repair(reading.week, to_repair(reading, NOW), OPTIONS).main.best
        self.publish(repair_run(self.services, reading, found, "Mia"), found)
        return changes_of(reading, found)

    def crossing_rows(self):
        reading = self.read(MONDAY)
        spans = ((shift.tutor, shift.span(reading.week.calendar)) for shift, _ in reading.record.shifts.rows)
        return [(who, span) for who, span in spans if span.start <= 168 <= span.end]

    def audited(self, first_day):
        reading = self.read(first_day)
        review = review_record(reading)
        assert (review.breaches, edited_by_hand(reading)) == ([], False)
        assert reading.record.runs.published(first_day).cost == review.audit.cost
        return review.audit


def test_two_tutors_cover_every_night_for_a_month(tmp_path):
    team, month = Team(tmp_path / "nights", nights()), [MONDAY + n * WEEK for n in range(5)]
    team.generate(*month)
    audits = [*map(team.audited, month)]
    assert [found.unstaffed for found in audits] == [[*range(6)], [], [], [], []]
    assert [found.staff.total() for found in audits] == [50, 56, 56, 56, 56]
    rows = team.read(MONDAY).record.shifts.rows
    assert [shift.end - shift.start for shift, _ in rows] == [timedelta(hours=8)] * 35
    week, schedule = audits[0].week, audits[0].schedule
    assert sum(row[-1].value for row in by_tutor_view(week, schedule).rows[3:]) == 50
    assert sum(row[1].value for row in by_hour_view(week, schedule).rows[3:]) == 50
    cells = [cell.value for row in by_tutor_view(audits[1].week, audits[1].schedule).rows[3:] for cell in row[1:2]]
    assert sum("00:00–06:00\n(began Sun)" in cell for cell in cells) == 1


@pytest.mark.parametrize("order", [(MONDAY, NEXT, MONDAY, NEXT), (NEXT, MONDAY, NEXT, MONDAY)])
def test_either_week_may_be_published_first_and_replaced(tmp_path, order):
    team = Team(tmp_path / "nights", nights())
    for first_days in (order[:2], order[2:]):
        team.generate(*first_days)
        assert [span for _, span in team.crossing_rows()] == [SUNDAY_NIGHT]
        assert (team.audited(MONDAY).staff[167], team.audited(NEXT).unstaffed) == (1, [])


def test_a_repair_moves_the_whole_shift_and_a_restore_of_next_week_leaves_it(tmp_path):
    team = Team(tmp_path / "nights", nights(Time_off=off_next_monday(ADA)))
    team.generate(MONDAY, NEXT)
    assert team.crossing_rows() == [(BEN, SUNDAY_NIGHT)]
    assert not team.replan(MONDAY)
    save_folder(team.folder, {"Time off": off_next_monday(BEN)})
    save_folder(team.folder, {"Tutors": [TUTORS, ["Ada Ash", ADA, 20, 0, 48, "Algebra"], nights()["Tutors"][2]]})
    assert any("replan the week of 11 January" in found.message for found in team.read(NEXT).findings)
    team.replan(MONDAY)
    assert (team.crossing_rows(), team.audited(NEXT).unstaffed) == ([(ADA, SUNDAY_NIGHT)], [])
    carried = (tmp_path / "nights/Carried over.csv").read_text()
    assert "2027-01-17T22:00-05:00/2027-01-18T00:00-05:00" in carried  # a week's row has none of the next one's hours
    restored = earlier_version(team.services, fixed_week(NEXT), "Mia", 1)
    team.publish(restored.run, restored.review.audit)
    assert (team.crossing_rows(), team.audited(NEXT).unstaffed) == ([(ADA, SUNDAY_NIGHT)], [])


def test_next_week_lengthens_a_shift_in_its_one_row(tmp_path):
    content = nights({"Shortest shift": 3}, Availability=[["Tutor", *DAYS], [ADA, *[""] * 6, "22:00-06:00"]])
    team = Team(tmp_path / "nights", content | {"Time off": [["Tutor", "From", "To"], [ADA, MONDAY, MONDAY]]})
    team.generate(MONDAY)
    assert team.crossing_rows() == [(ADA, Span(166, 169))]
    team.generate(NEXT)
    assert team.crossing_rows() == [(ADA, SUNDAY_NIGHT)]
    assert (team.audited(MONDAY).schedule[0][-1], team.audited(NEXT).schedule[0][0]) == (SUNDAY_NIGHT, Span(0, 6))


def test_a_tutor_who_works_the_first_morning_is_given_the_last_night_whole_and_next_week_may_still_shorten_it(tmp_path):
    content = nights({"Shortest shift": 3}, Availability=[["Tutor", *DAYS], [ADA, *[""] * 6, "22:00-06:00"]])
    team = Team(tmp_path / "nights", content)
    team.generate(MONDAY)
    assert team.crossing_rows() == [(ADA, SUNDAY_NIGHT)]
    assert not team.replan(MONDAY)
    save_folder(team.folder, {"Demand": [DEMAND, ["Algebra", "Sunday", "22:00-03:00", 1]]})
    save_folder(team.folder, {"Settings": [*content["Settings"], ["Keep last week", "no"]]})
    team.generate(NEXT)
    assert team.crossing_rows() == [(ADA, Span(166, 171))]


@pytest.mark.parametrize(
    ("limit", "end"),
    [
        ({}, 174),
        ({"Demand": [DEMAND, ["Algebra", "Sunday", "22:00-05:00", 1]]}, 173),
        ({"Time_off": [["Tutor", "From", "To"], [ADA, "2027-01-18 04:00", "2027-01-18 12:00"]]}, 172),
        ({"Staffing": [["Days", "Hours", "Max tutors"], ["Monday", "05:00-06:00", 0]]}, 173),
        ({"Pins": [["Tutor", "Start", "End"], [ADA, "2027-01-18 20:00", "2027-01-19 03:00"]]}, 173),  # for her rest
    ],
)
def test_a_new_shift_runs_on_as_far_as_a_published_next_week_lacks_it_and_allows(tmp_path, limit, end):
    sundays = {"Availability": [["Tutor", *DAYS], [ADA, *[""] * 6, "22:00-06:00"]]}
    team = Team(tmp_path / "nights", nights({"Shortest shift": 6, "Rest between shifts": 15}, **sundays | limit))
    save_folder(team.folder, {"Time off": off_next_monday(ADA)})  # so that she gets no shift from midnight
    team.generate(NEXT)
    save_folder(team.folder, {"Time off": limit.get("Time_off", off_next_monday())})
    team.generate(MONDAY)
    assert team.crossing_rows() == [(ADA, Span(166, end))]
    assert team.audited(NEXT).schedule[0][0] == Span(0, end - 168)
    assert not team.replan(MONDAY)


@pytest.mark.parametrize("order", [(MONDAY, NEXT), (NEXT, MONDAY)])
def test_a_pin_across_the_midnight_is_one_row(tmp_path, order):
    pins = [["Tutor", "Start", "End"], [BEN, "2027-01-17 22:00", "2027-01-18 06:00"]]
    team = Team(tmp_path / "nights", nights(Pins=pins))
    team.generate(*order)
    assert team.crossing_rows() == [(BEN, SUNDAY_NIGHT)]
    assert (team.audited(MONDAY).staff[167], team.audited(NEXT).staff[0]) == (1, 1)


@pytest.mark.parametrize(
    ("start", "end", "crossing"),
    [("2027-01-17 20:00", "2027-01-18 04:00", [(ADA, Span(164, 172))]), ("2027-01-17 09:00", "2027-01-17 17:00", [])],
)
def test_a_published_crossing_shift_gives_way_to_its_tutors_new_pin(tmp_path, start, end, crossing):
    team = Team(tmp_path / "nights", nights(Availability=[["Tutor", *DAYS], [ADA, *[""] * 6, "22:00-06:00"]]))
    team.generate(MONDAY, NEXT)
    save_folder(team.folder, {"Pins": [["Tutor", "Start", "End"], [ADA, start, end]]})
    team.replan(MONDAY)
    assert team.crossing_rows() == crossing
    assert (team.audited(MONDAY).staff.total(), team.audited(NEXT).staff[4]) == (4 if crossing else 8, 0)


def allotted(content):
    return [tutor.tail.allotted for tutor in read(content).week.tutors]


def test_a_tail_must_fit_what_next_week_has_left():
    assert allotted(nights()) == [6, 6]
    assert allotted(nights(Time_off=off_next_monday(ADA))) == [0, 6]
    one_desk = [["Days", "Hours", "Max tutors"], ["Monday", "00:00-06:00", 1]]
    assert allotted(nights(Staffing=one_desk)) == [6, 0]
    poor = nights()
    poor["Settings"] = [["Setting", "Value", "Week"], *poor["Settings"][1:], ["Weekly budget", 200, NEXT]]
    assert allotted(poor) == [6, 0]


def test_no_tail_runs_into_hours_that_nobody_wants_if_the_shift_can_start_earlier():
    evenings = [["Tutor", *DAYS], [ADA, *["18:00-06:00"] * 7], [BEN, *["23:00-06:00"] * 7]]
    until_midnight = [DEMAND, ["Algebra", "Monday-Sunday", "20:00-24:00", 1]]
    assert allotted(nights({"Shortest shift": 3}, Availability=evenings, Demand=until_midnight)) == [0, 2]


def test_check_names_the_setting_only_when_it_is_the_cause_of_a_gap():
    def named(settings):
        return [found.message for found in read(nights(settings)).findings if "Shifts cross weeks" in found.message]

    [message] = named({"Shifts cross weeks": "no"})
    assert "Monday 00:00–06:00 and Sunday 22:00–24:00" in message
    assert named({}) == named({"Shifts cross weeks": "no", "Shortest shift": 2}) == []
