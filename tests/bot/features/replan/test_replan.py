import json
from copy import copy

import pytest

from tutor_scheduler.solver.calendar import DAYS

from ....workbooks import ADA, BEN, CAL, DEMAND, SHIFTS, save_folder
from ...command_line import WEEK, contents, run
from ...service import MIA
from ...team import DEE, MONDAY_SHIFT, TUESDAY_SHIFT, UADA, UBEN, UCAL, heard, offer, published, team, with_ada_away
from ...threads import thread


def test_a_repair_shows_the_differences_first_and_then_tells_only_those_affected(make_service):
    service = with_ada_away(make_service)
    service.command("replan")
    shown = service.report().shown
    assert "Ada Ash: loses Monday 09:00–13:00" in shown
    assert "Ben Birch: gains Monday 09:00–13:00" in shown
    assert "1 other tutor: 4 hours added, 0 taken away" in shown
    assert service.shifts() == [MONDAY_SHIFT, TUESDAY_SHIFT]

    assert set(heard(service, lambda: service.click(service.report(), "replace"))) == {UADA, UBEN}
    assert service.shifts() == [(BEN, *MONDAY_SHIFT[1:]), TUESDAY_SHIFT]
    assert service.views.rows("2027-01-11 by tutor")[4][1] == "09:00–13:00"
    assert not service.posts()
    service.command("replan next week")
    assert "Nothing to repair" in service.report().shown


def test_a_repair_is_refused_once_the_week_has_changed_under_it(make_service):
    service = with_ada_away(make_service)
    service.command("replan")
    service.book.edit("Shifts", "C3", "2027-01-12 13:00")
    service.click(service.report(), "replace")
    assert "have changed since it was made. Replan the week again" in service.reply()


def test_a_waiting_repair_whose_report_was_lost_is_shown_again_after_a_restart(make_service):
    service = with_ada_away(make_service)
    service.slack.faults.add(500, matching=lambda call: "Repair of" in str(call.args), times=4)
    service.command("replan")
    service.pass_time(minutes=10)
    service.clock().tick()
    assert any("Ben Birch: gains Monday" in post.shown for post in service.posts(MIA))


def test_the_shifts_of_a_tutor_who_has_left_are_made_up_for(make_service):
    content = team()
    content["Tutors"][0][-1] = "Active"
    service = published(make_service, content).start()
    service.book.edit("Tutors", "H2", "no")
    service.command("replan")
    assert "Ada Ash, who is no longer active: loses Monday" in service.report().shown
    assert set(heard(service, lambda: service.click(service.report(), "replace"))) == {UADA, UBEN}


def test_where_the_tier_moves_many_a_quieter_repair_is_offered_and_publishing_one_discards_the_other(make_service):
    offers = [["Tutor", *DAYS], [ADA, "09:00-12:00", "09:00-12:00"], [BEN, "09:00-12:00"], [CAL, "", "09:00-12:00"]]
    offers += [[DEE, "09:00-12:00", "09:00-12:00"]]
    content = team(Availability=offers, Demand=[DEMAND, ["Algebra", "Mon-Tue", "09:00-10:00", 1, 1]])
    content["Tutors"][4][4] = 0
    shifts = [(ADA, f"2027-01-{day}T09:00:00-05:00", f"2027-01-{day}T12:00:00-05:00") for day in (11, 12)]
    service = with_ada_away(make_service, content, shifts)
    service.command("replan")
    full, quiet = service.posts(MIA)[-2:]
    assert "2 other tutors" in full.shown
    assert "Tier 0" in full.shown
    assert "Quieter repair" in quiet.shown
    assert "Nobody else's shifts change." in quiet.shown
    assert "It opens new gaps: Algebra has 0 of its minimum" in quiet.shown
    assert "It opens new gaps: 2 tutor-hours" in thread(service, quiet)
    unrefreshed = copy(quiet)
    assert set(heard(service, lambda: service.click(full, "replace"))) == {UADA, UBEN, UCAL}
    assert "A newer run took its place" in quiet.shown
    service.click(unrefreshed, "replace")
    assert "already been discarded" in service.reply()


def test_with_nothing_published_there_is_nothing_to_repair(bot):
    bot.command("replan")
    assert "Neither this week nor next is published" in bot.reply()
    bot.command("replan 2027-02-01")
    assert "nothing in the week of 1 February 2027" in bot.reply()


def test_a_minimum_that_nobody_is_left_to_meet_is_named_though_it_costs_no_tier(make_service):
    service = published(make_service).start()
    service.book.put("Time off", [["Tutor", "From", "To"], *([who, "2027-01-11"] for who in (ADA, BEN, CAL))])
    service.command("replan")
    assert "Tier 0" in service.report().shown
    assert "It opens new gaps: Algebra has 0 of its minimum 1 tutor on Monday 09:00–13:00." in service.report().shown


def test_time_off_over_a_pin_is_explained(make_service):
    content = team(Pins=[SHIFTS, MONDAY_SHIFT], Time_off=[["Tutor", "From", "To"], [ADA, "2027-01-11"]])
    service = published(make_service, content).start()
    service.command("replan")
    assert "Ada Ash has time off during this pin" in service.report().shown


def test_replan_shows_the_differences_and_publishes_only_when_asked(tmp_path):
    off = [["Tutor", "From", "To"], [ADA, "2027-01-11", "2027-01-11"]]
    folder = save_folder(tmp_path / "week", team(Shifts=[SHIFTS, MONDAY_SHIFT, TUESDAY_SHIFT], Time_off=off))
    before = contents(folder)
    assert "Ben Birch" in run("replan", folder, *WEEK).stdout
    assert contents(folder) == before
    found = json.loads(run("replan", folder, *WEEK, "--json", "--publish").stdout)
    assert (found["published"], found["tier"]["number"], found["quieter"]) == (True, 0, None)
    assert found["changes"] == [
        {"tutor": ADA, "removed": [[*MONDAY_SHIFT[1:]]], "added": []},
        {"tutor": BEN, "removed": [], "added": [[*MONDAY_SHIFT[1:]]]},
    ]
    assert "Nothing to repair" in run("replan", folder, *WEEK).stdout


def test_an_accepted_breach_is_listed_while_it_stays_and_never_keeps_a_shift_in_time_off(make_service):
    service = published(make_service).start()
    service.book.edit("Shifts", "A2", DEE)
    service.command("audit")
    service.click(service.slack.ephemerals(MIA)[-1], "redraw")
    service.command("replan")
    assert "A rule is broken: Dee Dogwood is not available on Monday" in service.report().shown
    assert "accepted, and stay*\n• Dee Dogwood is not available on Monday" in thread(service)
    assert "No shift breaks a rule" not in service.report().shown

    service.book.put("Time off", [["Tutor", "From", "To"], [DEE, "2027-01-11"]])
    service.command("replan")
    assert "Dee Dogwood: loses Monday 09:00–13:00" in service.report().shown


def test_restoring_a_shift_in_time_off_says_what_is_accepted_and_the_next_repair_undoes_it(make_service):
    service = with_ada_away(make_service)
    service.command("replan")
    service.click(service.report(), "replace")
    service.command("restore")
    assert "Publishing it accepts the broken rules that it lists" in service.report().shown
    service.click(service.report(), "replace")
    assert "*Published*" in service.report().shown
    assert "A rule is broken: Ada Ash is not available on Monday" in service.report().shown
    service.command("replan")
    assert "Ada Ash: loses Monday 09:00–13:00" in service.report().shown


@pytest.mark.parametrize("command", ["replan", "generate"])
def test_managers_are_asked_to_tell_someone_who_loses_shifts_and_has_no_row_in_tutors(make_service, command):
    service = published(make_service).start()
    service.book.delete_rows("Tutors", 1)
    service.command(command)
    [line] = [line for line in service.report().shown.splitlines() if "I cannot tell them, so please do." in line]
    assert (ADA in line, "not in the Tutors tab" in line) == (True, True)


@pytest.mark.parametrize("minimum", [0, 1])
def test_a_shift_on_offer_is_left_alone_or_else_the_report_says_who_cannot_make_it(make_service, minimum):
    content = team(
        Availability=[["Tutor", *DAYS], [ADA, "09:00-13:00"], [BEN, "09:00-16:00"], [CAL, ""], [DEE, ""]],
        Demand=[DEMAND, ["Algebra", "Monday", "10:00-16:00", 1, minimum]],
    )
    ten, one, four = (f"2027-01-11T{hour}:00:00-05:00" for hour in (10, 13, 16))
    service = with_ada_away(make_service, content, ((ADA, ten, one), (BEN, one, four)))
    offer(service, UBEN)
    service.command("replan")
    report = next(post for post in service.posts(MIA) if "Repair of" in post.shown)
    assert ("Ben Birch cannot make Monday 13:00–16:00" in report.shown) == bool(minimum)
    service.click(report, "replace")
    service.deliver()
    assert service.records("Requests")[0]["State"] == ("lapsed" if minimum else "open")
