"""A crowd's changes share one read and one write, and hold up nobody who only asks."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from functools import partial
from threading import Event

import pytest

from tutor_scheduler.bot.features.cover import actions as cover_actions
from tutor_scheduler.bot.features.cover import offers
from tutor_scheduler.bot.features.cover.handlers import CHECKING
from tutor_scheduler.bot.features.time_off.actions import add_time_off
from tutor_scheduler.bot.workflow.batches import GAP
from tutor_scheduler.errors import ServiceError, UserError
from tutor_scheduler.sheets.inputs.time_off import TimeOff, TimeOffState

from ...servers import Refusal
from ...workbooks import ADA, BEN, CAL
from ..team import MONDAY_SHIFT, UADA, UCAL, UDEE, offered, owners, published, team

ADAS_TUESDAY = (ADA, "2027-01-12T10:00:00-05:00", "2027-01-12T14:00:00-05:00")


def in_one_batch(service, context, *steps):
    """Gives each step's future. They arrive in order, while the batch waits out the gap after earlier ones."""
    batches, futures = context.batches, []
    for _ in range(2):
        batches.run(lambda _: None)
    service.google.requests.clear()
    with ThreadPoolExecutor(len(steps)) as people:

        def let_the_others_arrive(seconds):
            service.pass_time(seconds=seconds)
            for step in steps[1:]:
                waiting = len(batches._waiting)
                futures.append(people.submit(step))
                while len(batches._waiting) == waiting and not futures[-1].done():
                    time.sleep(0.001)

        batches.pause = let_the_others_arrive
        (first := people.submit(steps[0])).exception()
    return [first, *futures]


def requests_of(service, kind):
    return sum(call.kind == kind for call in service.google.requests)


def offering(context):
    weeks = context.published_weeks()
    return [
        partial(offers.offer, context.batches, weeks, shift, lambda _: weeks.zone) for shift, _ in weeks.shifts.rows
    ]


def test_offers_that_wait_together_take_one_read_and_one_write(make_service):
    service = published(make_service)
    context = service.context()
    adas, bens = offering(context)
    first, _, again = (future.result() for future in in_one_batch(service, context, adas, bens, adas))
    assert first.cover.id == again.cover.id
    assert [row["Tutor"] for row in service.records("Requests")] == [ADA, BEN]
    assert len(context.published_weeks().covers.all) == 2
    assert (requests_of(service, "read"), requests_of(service, "write")) == (3, 1)


def test_of_two_who_accept_in_one_batch_the_first_gets_it(make_service):
    service = offered(make_service)
    context = service.context()
    accept = partial(
        cover_actions.accept, context.batches, context.published_weeks(), context.published_weeks().covers.all[0]
    )
    cals, bens = in_one_batch(service, context, partial(accept, CAL), partial(accept, BEN))
    assert (cals.result().taker, owners(service)) == (CAL, [CAL, BEN])
    assert "already been taken" in str(bens.exception())


def test_two_shifts_that_only_together_break_a_rule_are_not_both_taken(make_service):
    content = team()
    content["Tutors"][3][4] = 6  # Ben's Max hours
    content["Availability"][1].append("10:00-14:00")
    service = published(make_service, content, [MONDAY_SHIFT, ADAS_TUESDAY])
    context = service.context()
    covers = [offer().cover for offer in offering(context)]
    steps = [partial(cover_actions.accept, context.batches, context.published_weeks(), cover, BEN) for cover in covers]
    _, second = in_one_batch(service, context, *steps)
    assert "Max hours is 6" in str(second.exception())
    assert owners(service) == [BEN, ADA]


def test_when_the_write_fails_nobody_is_told_that_the_shift_is_theirs_or_has_gone(make_service):
    service = offered(make_service)
    context = service.context()
    accept = partial(
        cover_actions.accept, context.batches, context.published_weeks(), context.published_weeks().covers.all[0]
    )
    service.google.faults.add(500, matching="batchUpdate", times=3)
    outcomes = in_one_batch(service, context, partial(accept, CAL), partial(accept, BEN))
    assert [type(outcome.exception()) for outcome in outcomes] == [ServiceError, ServiceError]
    assert (owners(service), context.published_weeks().covers.all[0].waiting) == ([ADA, BEN], True)


def test_a_change_that_fails_does_not_stop_the_others_in_its_batch(make_service):
    def refused(services):
        raise UserError("No.")

    service = published(make_service)
    context = service.context()
    weeks, days = context.published_weeks(), [datetime.fromisoformat(f"2027-02-0{day} 05:00Z") for day in (1, 2)]
    ada, cal = (
        partial(add_time_off, weeks=weeks, new=TimeOff(person, *days, TimeOffState.BOOKED))
        for person in weeks.roster.people[:2]
    )
    with pytest.raises(UserError, match="No"):
        context.batches.run_all([ada, refused, cal])
    assert [row["Tutor"] for row in service.records("Time off")] == [ADA, CAL]


def test_changes_that_never_stop_stay_within_the_quota(make_service):
    service = published(make_service)
    context, began = service.context(), service.now
    for _ in range(25):
        context.batches.run(lambda _: None)
    assert service.now - began == 23 * GAP
    assert all(call.status == 200 for call in service.google.requests)


def test_availability_in_another_workbook_is_read_once_a_batch_and_lengthens_the_gap(make_service):
    key, content = "A" * 44, team()
    service = published(make_service)
    service.google.add(key, {"Availability": content["Availability"]})
    service.set("Availability from", f"https://docs.google.com/spreadsheets/d/{key}/edit")
    context = service.context()
    adas, _ = in_one_batch(service, context, *offering(context))
    assert adas.result().cover.asked == (BEN, CAL)
    assert requests_of(service, "read") == 6
    waits = []
    context.batches.pause = waits.append
    context.batches.run(lambda _: None)
    assert [timedelta(seconds=wait) for wait in waits] == [2 * GAP]


def test_a_chart_with_the_name_of_a_tab_costs_no_reads(make_service):
    service = published(make_service)
    service.book.add_chart("Pins")
    service.book.add_chart("Time off")
    context = service.context()
    in_one_batch(service, context, *offering(context))
    context.published_weeks()
    assert requests_of(service, "read") == 3


def test_time_off_that_a_manager_has_denied_is_not_called_recorded(make_service):
    denied = [["Tutor", "From", "To", "Status"], [ADA, "2027-02-01", "2027-02-01", "Denied"]]
    service = published(make_service, team(**{"Time off": denied})).start()
    service.command("off", UADA)
    service.submit(UADA, First_day="2027-02-01")
    assert "is not approved" in service.last(UADA).shown
    assert service.book.rows("Time off") == denied


def test_while_a_change_is_being_written_its_tutor_has_a_reply_and_others_are_answered(make_service):
    service, seen = published(make_service).start(), {}

    def meanwhile():
        seen["Ada"] = service.slack.modal(UADA).shown
        service.slack.command(UDEE, "me")
        seen["Dee"] = service.slack.wait_for(lambda: service.slack.ephemerals(UDEE), 30)[-1].text

    service.command("cover", UADA)
    service.dispatcher.waiting.append(Event())
    service.google.faults.add(meanwhile, matching="batchUpdate")
    service.click(service.slack.modal(UADA), "offer", UADA)
    assert seen == {"Ada": CHECKING, "Dee": "Your shifts"}
    assert "Looking for cover" in service.slack.modal(UADA).shown


def test_a_shift_is_taken_though_slack_refuses_the_first_reply(make_service):
    service = offered(make_service)
    service.slack.faults.add("drop_before", matching="response_url")
    service.slack.faults.add(Refusal("never_seen_before"), matching="chat.postMessage")
    service.click(ask := service.last(UCAL), "take", UCAL)
    assert ("It is yours" in ask.shown, owners(service)) == (True, [CAL, BEN])
