"""Ada cannot make her Monday. Ben is free then but at his Max hours, and Ada could work his Tuesday."""

from copy import deepcopy
from dataclasses import replace

import pytest

from tutor_scheduler.bot.features.cover import actions
from tutor_scheduler.bot.features.cover.trades import swap_token

from ....workbooks import ADA, BEN, CAL, PLAN, opener_for
from ...service import MIA
from ...team import MONDAY_SHIFT, TUESDAY_SHIFT, UADA, UBEN, UCAL, UDEE, heard, offer, owners, published, put_out, team
from .test_cover import forged

CALS_WEDNESDAY = (CAL, "2027-01-13T09:00:00-05:00", "2027-01-13T12:00:00-05:00")


def swapping(*, bens_max=4, cal=("",), dees_max=3):
    content = team()
    content["Tutors"][3][4], content["Tutors"][4][4] = bens_max, dees_max
    content["Availability"][1] = [ADA, "09:00-16:00", "09:00-16:00", "09:00-16:00"]
    content["Availability"][3] = [CAL, *cal]
    return content


def shown_swaps(make_service, content=None, **options):
    service = published(make_service, content or swapping(), **options).start()
    offer(service)
    return service


def proposed(make_service, content=None, **options):
    service = shown_swaps(make_service, content, **options)
    service.click(service.slack.modal(UADA), "cover_propose", UADA)
    service.deliver()
    return service


def can_be_pressed(message):
    return any(block["type"] == "actions" for block in message.blocks)


def test_a_swap_is_offered_when_a_hand_over_would_break_max_hours_and_is_made_once_both_agree(make_service):
    service = shown_swaps(make_service)
    choice = deepcopy(service.slack.modal(UADA))
    assert "*Tue 12 Jan, 10:00–14:00*\nYou work Ben Birch's 4 hours instead." in choice.shown
    assert not heard(service, lambda: None)

    service.click(choice, "cover_propose", UADA)
    news = heard(service, lambda: service.click(choice, "cover_propose", UADA))  # a double click
    assert list(news) == [UBEN]
    assert news[UBEN].count("You work *Mon 11 Jan, 09:00–13:00*") == 1
    assert "Ada Ash works your *Tue 12 Jan, 10:00–14:00*" in news[UBEN]
    assert owners(service) == [ADA, BEN]

    service.dispatcher.bot = service.context()  # a restart
    ask = service.last(UBEN)
    service.click(ask, "cover_swap", UBEN)
    assert "You have swapped" in ask.shown
    news = heard(service, lambda: None)
    assert (owners(service), set(news)) == ([BEN, ADA], {UADA, UBEN})
    assert "*Added: Tue 12 Jan, 10:00–14:00* · from Ben Birch" in news[UADA]
    service.command("replan")
    assert "Nothing to repair" in service.report().shown


def test_a_swap_saves_the_budget_and_if_it_no_longer_does_a_manager_sees_both_shifts_and_no_tutor_sees_pay(
    make_service,
):
    content = swapping(bens_max=12)
    content["Tutors"][3][2] = 200  # Ben's rate: his four hours fit the budget, and eight would not
    service = proposed(make_service, content)
    ask = service.last(UBEN)
    assert "Will you swap" in ask.shown
    service.book.put("Demand", [*content["Demand"], ["Chemistry", "Tuesday", "10:00-14:00", 1, 1]])
    service.book.edit("Tutors", "F4", "Algebra, Biology, Chemistry")
    news = heard(service, lambda: service.click(ask, "cover_swap", UBEN))
    assert "Ben Birch works Mon 11 Jan, 09:00–13:00\nAda Ash works Tue 12 Jan, 10:00–14:00" in news[MIA]
    assert ("Chemistry would be under" in news[MIA], "budget" in news[MIA]) == (True, False)
    assert "in return for Tue 12 Jan" in service.home(MIA).shown
    service.click(service.last(MIA), "approve")
    assert owners(service) == [BEN, ADA]
    service.deliver()
    seen = [each.shown for user in (UADA, UBEN) for each in (*service.posts(user), *service.slack.ephemerals(user))]
    assert not any(pay in text for text in (*seen, service.slack.modal(UADA).shown) for pay in ("880", "987", "budget"))


@pytest.mark.parametrize("why", ["topic", "not available"])
def test_no_swap_is_suggested_that_needs_a_manager_or_that_the_owner_cannot_work(make_service, why):
    content = swapping()
    if why == "topic":
        content["Tutors"][3][5] = "Biology"
    else:
        content["Availability"][1][2] = "09:00-13:00"
    service = shown_swaps(make_service, content)
    assert "Nobody else can take it" in service.slack.modal(UADA).shown
    assert "swap" not in service.slack.modal(UADA).shown


def test_the_button_of_an_earlier_plain_question_never_makes_a_swap(make_service):
    service = shown_swaps(make_service, swapping(bens_max=12))
    service.deliver()
    plain = service.last(UBEN)
    service.command("cover", UADA)
    service.click(service.slack.modal(UADA), "cover_swaps", UADA)
    assert (
        "Will you swap" in heard(service, lambda: service.click(service.slack.modal(UADA), "cover_propose", UADA))[UBEN]
    )
    service.click(plain, "take", UBEN)
    assert owners(service) == [BEN, BEN]
    assert not service.records("Requests")[0].get("In return")


def test_of_two_who_accept_a_swap_at_once_only_the_first_gives_up_a_shift(make_service):
    content = swapping(cal=("09:00-13:00", "", "09:00-12:00"))
    content["Tutors"][2][4] = 4
    service = proposed(make_service, content, shifts=(MONDAY_SHIFT, TUESDAY_SHIFT, CALS_WEDNESDAY))
    service.click(service.slack.modal(UADA), "cover_propose", UADA)
    service.deliver()
    ask, other = service.last(UBEN), service.context()
    other.services = other.batches.services = replace(other.services, workbook=opener_for(service.google).open(PLAN))
    weeks = other.published_weeks()
    [cover] = weeks.covers.all
    cals = swap_token(cover.return_from(CAL))
    service.google.faults.add(lambda: actions.accept(other.batches, weeks, cover, CAL, cals), matching="batchUpdate")
    service.click(ask, "cover_swap", UBEN)
    assert "has gone" in ask.shown
    assert owners(service) == [CAL, BEN, ADA]


def test_a_swap_whose_return_shift_changes_is_refused_and_taken_away_and_the_owner_hears(make_service):
    service = proposed(make_service)
    ask = service.last(UBEN)
    put_out(service, MONDAY_SHIFT, (BEN, TUESDAY_SHIFT[1], "2027-01-12T13:00:00-05:00"))
    stale = deepcopy(ask)
    news = heard(service, lambda: None)
    assert ("no longer on offer" in ask.shown, can_be_pressed(ask)) == (True, False)
    assert ("is still yours" in news[UADA], "Nobody has taken" in news[MIA]) == (True, True)

    service.command("cover", UADA)
    service.click(service.slack.modal(UADA), "cover_swaps", UADA)
    choice = service.slack.modal(UADA)
    assert "Tue 12 Jan, 10:00–13:00" in heard(service, lambda: service.click(choice, "cover_propose", UADA))[UBEN]
    service.click(stale, "cover_swap", UBEN)  # it stands for the swap as it was
    assert owners(service) == [ADA, BEN]
    service.click(service.last(UBEN), "cover_swap", UBEN)
    assert owners(service) == [BEN, ADA]


def test_a_return_shift_that_was_lengthened_by_hand_is_not_swapped_in_part(make_service):
    service = proposed(make_service)
    service.book.edit("Shifts", "C3", "2027-01-12 15:00")
    ask = service.last(UBEN)
    service.click(ask, "cover_swap", UBEN)
    assert ("one of its shifts has changed" in ask.shown, owners(service)) == (True, [ADA, BEN])


@pytest.mark.parametrize(("first", "ending"), [(UBEN, [BEN, ADA]), (UDEE, [ADA, "dee@example.org"])])
def test_a_return_shift_that_is_itself_on_offer_goes_only_once(make_service, first, ending):
    content = swapping(dees_max=12)
    content["Availability"][4] = ["dee@example.org", "", "10:00-14:00"]
    service = proposed(make_service, content)
    swap = deepcopy(service.last(UBEN))
    offer(service, UBEN)
    service.deliver()
    presses = [(swap, "cover_swap", UBEN), (deepcopy(service.last(UDEE)), "take", UDEE)]
    for press in sorted(presses, key=lambda press: press[2] != first):
        service.click(*press)
    assert owners(service) == ending
    service.deliver()
    assert sorted(row["State"] for row in service.records("Requests")) == (
        ["lapsed", "taken"] if first == UBEN else ["open", "taken"]
    )


def test_as_a_last_way_a_swap_is_suggested_with_someone_who_is_told_that_it_is_outside_their_availability(make_service):
    content = swapping()
    content["Availability"][2][1] = ""
    service = proposed(make_service, content)
    assert "is outside your availability" in service.last(UBEN).shown
    service.click(service.last(UBEN), "cover_swap", UBEN)
    assert owners(service) == [BEN, ADA]
    service.command("replan")
    assert "Nothing to repair" in service.report().shown


def test_what_a_tutor_would_type_leads_to_her_shifts(make_service):
    service = published(make_service, swapping()).start()
    for words in ("swap", "trade", "can't make my shift", "I can't make monday", "swap my shift"):
        service.command(words, UADA)
        view = service.slack.modal(UADA)
        assert "Which shift can you not make" in view.shown, words
        view.open = False


def test_nobody_can_propose_or_accept_a_swap_that_is_not_theirs(make_service):
    service = shown_swaps(make_service)
    adas = deepcopy(service.slack.modal(UADA))
    service.command("cover", UBEN)
    bens = service.slack.modal(UBEN)
    bens.edit(adas.body)
    service.click(bens, "cover_propose", UBEN)
    assert "not your shift" in bens.shown

    [row] = service.records("Requests")
    own = swap_token(service.context().published_weeks().shifts.all[0])
    service.click(forged(adas, f"{row['Request']} {own}"), "cover_propose", UADA)
    assert "no longer possible" in service.slack.modal(UADA).shown

    service.click(adas, "cover_propose", UADA)
    service.deliver()
    for user in (UADA, UCAL):
        service.click(deepcopy(service.last(UBEN)), "cover_swap", user)
    assert owners(service) == [ADA, BEN]


def test_the_owners_time_off_stops_a_swap_and_is_not_shown_to_the_other_tutor(make_service):
    service = proposed(make_service)
    service.book.put("Time off", [["Tutor", "From", "To"], [ADA, "2027-01-12"]])
    service.click(service.last(UBEN), "cover_swap", UBEN)
    assert "one of the other tutor's rules" in service.reply(UBEN)
    assert owners(service) == [ADA, BEN]


def test_if_the_owner_picks_no_swap_others_are_asked_outside_availability_and_then_the_managers_hear(make_service):
    service = shown_swaps(make_service, swapping(dees_max=12))
    assert list(heard(service, lambda: service.pass_time(minutes=30))) == [UDEE]
    assert set(heard(service, lambda: service.pass_time(minutes=30))) == {UADA, MIA}
