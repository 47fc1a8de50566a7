"""What a repair spares, and what managers hear when it runs out of time."""

import json
from dataclasses import replace
from datetime import timedelta
from threading import Event

from benchmarks.repair import MID_WEEK_CLOCK, mid_week
from tutor_scheduler.bot.features.replan.actions import OUT_OF_TIME
from tutor_scheduler.solver.repair.solve import repair

from ....workbooks import ADA, SHIFTS, save_folder
from ...command_line import WEEK, run
from ...service import MIA
from ...team import MONDAY_SHIFT, TUESDAY_SHIFT, published, team, with_ada_away

REPAIR = "tutor_scheduler.solver.repair.solve.repair"
UNDECIDED = "Time ran out before it was decided whether a repair can keep tier 0."


def test_the_shifts_of_the_next_day_and_those_taken_over_are_protected():
    week, given = mid_week()
    gus = next(n for n, tutor in enumerate(week.tutors) if tutor.email == "gus@example.org")
    taken_over = {(gus, slot) for slot in range(3 * 24 + 18, 3 * 24 + 23)}
    within_a_day = {
        (n, slot)
        for n, shifts in enumerate(given.schedule)
        for shift in shifts
        for slot in shift.slots
        if slot >= week.now and week.calendar.time(shift.start) <= MID_WEEK_CLOCK + timedelta(days=1)
    }
    assert within_a_day
    assert given.protected == taken_over | within_a_day


def with_no_time(make_service, monkeypatch):
    service, out_of_time = with_ada_away(make_service), Event()
    out_of_time.set()
    monkeypatch.setattr(REPAIR, lambda *given: repair(*given, called_off=out_of_time))
    return service


def test_a_manager_hears_that_the_tier_was_given_up_for_lack_of_time(make_service, monkeypatch):
    service = with_no_time(make_service, monkeypatch)
    service.command("replan")
    assert UNDECIDED in service.report().shown
    assert "Nobody else's shifts change." in service.report().shown


def test_with_time_enough_nothing_is_said_of_the_time(make_service):
    service = with_ada_away(make_service)
    service.command("replan")
    assert "1 other tutor" in service.report().shown
    assert not any(OUT_OF_TIME in post.shown for post in service.posts(MIA))


NO_TIME = ("--time-limit", "1e-9")


def test_the_command_line_warns_of_the_time_and_the_record_keeps_the_warning(tmp_path):
    off = [["Tutor", "From", "To"], [ADA, "2027-01-11", "2027-01-11"]]
    folder = save_folder(tmp_path / "week", team(Shifts=[SHIFTS, MONDAY_SHIFT, TUESDAY_SHIFT], Time_off=off))
    assert f"{UNDECIDED} To look further, raise --time-limit" in run("replan", folder, *WEEK, *NO_TIME).stdout
    assert json.loads(run("replan", folder, *WEEK, *NO_TIME, "--json", "--publish").stdout)["out_of_time"]
    assert UNDECIDED in (tmp_path / "week" / "Runs.csv").read_text()


def test_a_search_that_had_no_time_does_not_say_that_there_is_nothing_to_repair(make_service, monkeypatch):
    service = published(make_service).start()
    monkeypatch.setattr(REPAIR, lambda *given: replace(repair(*given), cut_short=True))
    service.command("replan")
    shown = service.report().shown
    assert "No repair was found" in shown
    assert OUT_OF_TIME in shown
    assert "no change would" not in shown
