"""A waiting draft that time off or availability has spoiled."""

import math

import pytest

from ....servers import Refusal
from ....workbooks import ADA, BEN, CAL
from ...service import MIA
from ...team import UADA, fill_in, owners, published, team
from ..edit.manager import Manager

SETTINGS = {"Publish": "after approval", "Generate on": "never"}


def away(service, *rows):
    service.book.put("Time off", [["Tutor", "From", "To"], *rows])


def drafted(service):
    """Gives who works on which day in the drafts that wait."""
    cells = [(row["Tutor"], shift) for row in service.records("Drafts") for shift in row["Shifts"].split()]
    return sorted({(shift[:10], tutor) for tutor, shift in cells if shift.startswith("2027")})


@pytest.fixture
def waiting(make_service):
    """Ada has Monday and Ben has Tuesday, in a draft."""
    service = make_service(team(SETTINGS)).start(http=True)
    service.command("generate")
    assert drafted(service) == [("2027-01-11", ADA), ("2027-01-12", BEN)]
    return service


def test_a_spoiled_draft_is_repaired_once_and_only_its_new_button_publishes(waiting):
    old = waiting.report()
    fill_in(waiting, UADA, "off", First_day="2027-01-11")
    for _ in range(2):
        waiting.clock().tick()
    new = waiting.report()
    assert waiting.states() == ["discarded", "draft"]
    assert "I have repaired this draft. Ada Ash is not available on Monday 09:00–13:00." in new.shown
    assert "Ben Birch: gains Monday 09:00–13:00. Nothing else changes." in new.shown
    assert "whatever Publish says" not in new.shown

    waiting.click(old, "publish")
    assert ("a repaired draft took its place" in waiting.reply() + old.shown, waiting.shifts()) == (True, [])
    waiting.click(new, "publish")
    assert owners(waiting) == [BEN, BEN]


def test_availability_edited_by_hand_spoils_it_too_but_other_edits_start_no_repair(waiting):
    away(waiting, [CAL, "2027-01-11"])
    waiting.set("Weekly budget", 9)
    waiting.clock().tick()
    assert waiting.states() == ["draft"]
    waiting.set("Weekly budget", 987)
    waiting.book.edit("Availability", "B2", "")
    waiting.clock().tick()
    assert drafted(waiting) == [("2027-01-11", BEN), ("2027-01-12", BEN)]


def test_a_repair_gives_way_to_what_a_manager_did_during_its_solve(waiting):
    draft = waiting.report()
    away(waiting, [ADA, "2027-01-11"])
    waiting.solver.meanwhile = lambda: waiting.click(draft, "discard")
    waiting.clock().tick()
    assert (waiting.states(), waiting.report()) == (["discarded"], draft)


def test_two_processes_leave_one_repair(waiting):
    def other_process():
        waiting.solver.meanwhile = lambda: None
        waiting.clock().tick()

    away(waiting, [ADA, "2027-01-11"])
    waiting.solver.meanwhile = other_process
    waiting.clock().tick()
    assert waiting.states() == ["discarded", "draft"]
    assert sum("I have repaired" in message.shown for message in waiting.posts(MIA)) == 1


def test_managers_hear_of_a_repair_although_slack_was_down_when_it_was_made(waiting):
    away(waiting, [ADA, "2027-01-11"])
    waiting.slack.faults.add(Refusal("message_limit_exceeded"), matching="chat.postMessage", times=math.inf)
    waiting.clock().tick()
    waiting.slack.faults.clear()
    waiting.pass_time(minutes=11)
    waiting.clock().tick()
    assert "I have repaired this draft" in waiting.report().shown


def test_a_series_is_repaired_in_the_week_concerned_and_still_published_whole(make_service):
    service = make_service(team(SETTINGS)).start(http=True)
    service.command("generate 2 weeks")
    away(service, [ADA, "2027-01-18"])
    service.clock().tick()
    assert drafted(service) == [("2027-01-11", ADA), ("2027-01-12", BEN), ("2027-01-18", BEN), ("2027-01-19", BEN)]
    assert "I have repaired this draft" in service.report().shown
    service.click(service.report(), "publish")
    assert service.states() == ["discarded", "discarded", "published", "published"]


@pytest.mark.parametrize("ada_is_back", [False, True])
def test_a_waiting_repair_is_made_afresh_from_the_published_week(make_service, ada_is_back):
    service = published(make_service, team(SETTINGS)).start(http=True)
    away(service, [ADA, "2027-01-11"])
    service.command("replan next week")
    away(service, [BEN, "2027-01-11"], *([] if ada_is_back else [[ADA, "2027-01-11"]]))
    service.clock().tick()
    if ada_is_back:
        assert service.states() == ["published", "discarded"]
        assert "now needs no repair" in service.report().shown
    else:
        assert "takes the place of the repair that was waiting" in service.report().shown
        assert drafted(service) == [("2027-01-11", CAL), ("2027-01-12", BEN)]


def test_a_repair_keeps_a_broken_rule_that_an_edit_accepted_and_the_edit_can_still_be_undone(waiting):
    mia = Manager(waiting)
    saved = mia.type("edit ben 12 jan").pick("tutor", "Cal").save()
    assert "Cal Cedar is not available" in saved.shown
    away(waiting, [ADA, "2027-01-11"])
    waiting.clock().tick()
    assert drafted(waiting) == [("2027-01-11", BEN), ("2027-01-12", CAL)]
    assert "Cal Cedar is not available" in waiting.records("Runs")[-1]["Accepted breaches"]
    mia.press("Undo", saved)
    assert drafted(waiting) == [("2027-01-11", BEN), ("2027-01-12", BEN)]


def test_she_hears_that_a_repair_made_afresh_lacks_her_edits(make_service):
    service = published(make_service, team(SETTINGS)).start(http=True)
    away(service, [ADA, "2027-01-11"])
    service.command("replan next week")
    Manager(service).type("edit draft ben 12 jan").pick("ends", "Until 13:00").save()
    away(service, [ADA, "2027-01-11"], [BEN, "2027-01-11"])
    service.clock().tick()
    assert "The edits made to that one are not in this one." in service.report().shown


def test_she_hears_once_that_a_version_that_waits_to_be_restored_no_longer_fits(make_service):
    service = published(make_service, team(SETTINGS)).start(http=True)
    Manager(service).type("edit ada 11 jan").pick("tutor", "Cal").save()
    service.command("restore next week")
    away(service, [ADA, "2027-01-11"])
    for _ in range(2):
        service.clock().tick()
    [notice] = [post.shown for post in service.posts(MIA) if "no longer fits" in post.shown]
    assert "Ada Ash is not available on Monday 09:00–13:00." in notice
    assert (service.states(), owners(service).count(CAL)) == (["published", "discarded"], 1)
