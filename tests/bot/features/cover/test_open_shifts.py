"""Nobody is on for Algebra on Wednesday 09:00-13:00, and Cal and Dee could work it."""

from copy import deepcopy
from dataclasses import replace

import pytest

from tutor_scheduler.bot.features.cover.open_shifts.actions import OpenShifts
from tutor_scheduler.bot.features.cover.open_shifts.tutor_messages import Choice
from tutor_scheduler.bot.features.cover.reaching import reaching
from tutor_scheduler.bot.slack.questions import buttons_in
from tutor_scheduler.solver.calendar import DAYS

from ....workbooks import ADA, BEN, CAL, PLAN, opener_for, tabs
from ...service import MIA, InProcess
from ...team import DEE, UADA, UBEN, UCAL, UDEE, heard, offer, owners, published, team

WEDNESDAY = "Wed 13 Jan, 09:00–13:00"
BEN_FILLS_THE_GAP = "15:00-16:00"  # Ada then works until 16:00, and need not move for him


def short(*demand, cal="09:00-13:00", dee="09:00-13:00", settings=None):
    content = team(settings)
    content["Availability"][3:] = [[CAL, "", "", cal, "09:00-12:00"], [DEE, "", "", dee, "09:00-12:00"]]
    content["Demand"] += demand or [["Algebra", "Wednesday", "09:00-13:00", 1, 1]]
    return content


def answer(service, user=MIA):
    return service.slack.ephemerals(user)[-1]


def actions(message):
    return [each["action_id"] for block in message.blocks for each in buttons_in(block)]


def states(service):
    return [row["State"] for row in service.records("Requests")]


def open_all(service):
    service.command("open")
    return heard(service, lambda: service.click(answer(service), "open_weeks"))


def opened(make_service, content=None):
    service = published(make_service, content or short()).start()
    return service, open_all(service)


def test_the_first_to_accept_gets_a_gap_and_the_others_lose_their_buttons(make_service):
    service = published(make_service, short()).start()
    service.command("open")
    listing = deepcopy(answer(service))
    service.click(listing, "open_weeks", UCAL)
    assert not states(service)
    service.click(listing, "open_weeks")
    assert f"{WEDNESDAY} · Algebra · 2 asked" in answer(service).shown
    news = heard(service, lambda: service.click(listing, "open_weeks"))  # a double press
    assert ("open already" in answer(service).shown, states(service), set(news)) == (True, ["open"], {UCAL, UDEE})
    assert "1 open shift" in service.home(UCAL).shown
    service.command("extra shifts", UBEN)
    assert "no open shifts that you could take" in answer(service, UBEN).shown

    service.dispatcher.bot = service.context()  # a restart
    cals, dees = service.last(UCAL), service.last(UDEE)
    stale = deepcopy(dees)
    service.click(cals, "open_take", UBEN)
    assert "not one that you can take" in answer(service, UBEN).shown
    for _ in range(2):
        service.click(cals, "open_take", UCAL)
        assert f"{WEDNESDAY} is yours" in answer(service, UCAL).shown
    news = heard(service, lambda: None)
    assert (owners(service), list(news), f"Added: {WEDNESDAY}" in news[UCAL]) == ([ADA, BEN, CAL], [UCAL], True)
    assert ("Cal Cedar has taken it" in dees.shown, "open_take" in actions(dees)) == (True, False)
    assert ("You have taken it" in cals.shown, "Cal Cedar" in cals.shown) == (True, False)
    service.click(stale, "open_take", UDEE)
    assert "has gone" in answer(service, UDEE).shown
    service.command("replan")
    assert "Nothing to repair" in service.report().shown


def test_of_two_who_accept_in_two_processes_only_one_gets_it(make_service):
    service, _ = opened(make_service)
    other = service.context()
    other.services = other.batches.services = replace(other.services, workbook=opener_for(service.google).open(PLAN))
    weeks = other.published_weeks()
    [cover], steps = weeks.covers.all, OpenShifts(other.batches, weeks, reaching(other, weeks))
    token = Choice.as_offered(cover, DEE).value.split()[1]
    service.google.faults.add(lambda: steps.take(cover, DEE, token), matching="batchUpdate")
    service.click(service.last(UCAL), "open_take", UCAL)
    assert ("has gone" in answer(service, UCAL).shown, owners(service)) == (True, [ADA, BEN, DEE])


def test_a_short_gap_lengthens_one_tutors_shift_and_is_a_whole_shift_for_another(make_service):
    content = short(["Algebra", "Monday", "13:00-14:00", 1, 1])
    content["Availability"][3][1] = "13:00-18:00"
    service = published(make_service, content).start()
    news = heard(service, lambda: service.click(service.home(MIA), "open_gap"))
    assert "open_gap" not in actions(service.slack.home(MIA))
    assert set(news) == {UADA, UCAL}
    assert "13:00–14:00*\n1 hour · Algebra\nIt lengthens your shift to Mon 11 Jan, 09:00–14:00" in news[UADA]
    assert "Mon 11 Jan, 13:00–16:00" in news[UCAL]
    service.click(service.last(UCAL), "open_take", UCAL)
    assert (CAL, "2027-01-11T13:00:00-05:00", "2027-01-11T16:00:00-05:00") in service.shifts()


def test_only_those_who_teach_it_are_asked_outside_availability_and_a_gap_that_nobody_could_work_is_said(make_service):
    demand = [["Biology", "Wednesday", "09:00-13:00", 1, 1], ["Biology", "Friday", "01:00-04:00", 1, 1]]
    content = short(*demand) | {"Time off": [["Tutor", "From", "To"], [ADA, "2027-01-13", "2027-01-13"]]}
    service, news = opened(make_service, content)
    assert "Nobody could work these*\n• Fri 15 Jan, 01:00–04:00 · Biology" in answer(service).shown
    assert (list(news), "outside your availability" in news[UBEN]) == ([UBEN], True)
    service.click(service.last(UBEN), "open_take", UBEN)
    service.command("replan")
    assert (owners(service), "Nothing to repair" in service.report().shown) == ([ADA, BEN, BEN], True)


def test_an_acceptance_is_audited_afresh(make_service):
    service, _ = opened(make_service)
    service.book.edit("Tutors", "E3", 3)
    service.click(service.last(UCAL), "open_take", UCAL)
    assert "would now break a rule" in answer(service, UCAL).shown
    service.book.edit("Tutors", "F5", "Biology")
    service.click(service.last(UDEE), "open_take", UDEE)
    assert owners(service) == [ADA, BEN]
    service.pass_time(hours=1)
    service.deliver()
    assert "open_take" not in actions(service.last(UCAL))


@pytest.mark.parametrize("allowed", [True, False])
def test_going_over_the_budget_needs_a_manager_unless_she_has_allowed_it(make_service, allowed):
    service, _ = opened(make_service, short(settings={"Weekly budget": 177}))
    assert "could cost 240, over the budget of 177" in answer(service).shown
    if allowed:
        service.click(answer(service), "open_allow")
    news = heard(service, lambda: service.click(service.last(UCAL), "open_take", UCAL))
    assert (MIA in news, CAL in owners(service)) == (not allowed, allowed)
    if not allowed:
        assert "approve" in actions(service.home(MIA))
        news = heard(service, lambda: service.click(service.last(MIA), "decline"))
        assert ("You are not taking" in news[UCAL], WEDNESDAY in news[UDEE]) == (True, True)
        heard(service, lambda: service.click(service.last(UDEE), "open_take", UDEE))
        heard(service, lambda: service.click(service.last(MIA), "approve"))
        assert owners(service) == [ADA, BEN, DEE]
    seen = [each.shown for user in (UCAL, UDEE) for each in (*service.posts(user), *service.slack.ephemerals(user))]
    assert not any(pay in text for text in seen for pay in ("240", "177", "budget"))


def test_what_she_allowed_does_not_cover_a_dearer_week(make_service):
    service, _ = opened(make_service, short(settings={"Weekly budget": 177}))
    service.click(answer(service), "open_allow")
    service.book.edit("Tutors", "C3", 21)
    service.click(service.last(UCAL), "open_take", UCAL)
    assert states(service) == ["awaiting approval"]


def test_dozens_of_gaps_are_one_short_message_for_each_tutor_and_the_rest_are_in_their_list(make_service):
    content = short(*(["Algebra", day, "08:00-20:00", 2, 2] for day in DAYS[2:]))
    content["Availability"][3:] = [[who, "", "", *["08:00-20:00"] * 5] for who in (CAL, DEE)]
    service, news = opened(make_service, content)
    assert (len(states(service)), set(news)) == (20, {UCAL, UDEE})
    assert (news[UCAL].count("Can you work"), actions(service.last(UCAL)).count("open_take") <= 5) == (1, True)
    service.pass_time(hours=1)
    assert not heard(service, lambda: None)
    service.click(service.last(UCAL), "open_mine", UCAL)
    picks = [each["value"] for block in answer(service, UCAL).blocks for each in buttons_in(block)]
    service.click(answer(service, UCAL), "open_pick", UCAL, picks[-1])
    assert (len(picks), service.shifts()[-1][:2]) == (10, (CAL, "2027-01-17T14:00:00-05:00"))
    assert states(service).count("open") == 19  # those hours still lack a second tutor
    assert "Still unfilled: 19 open shifts" in service.home(MIA).shown


def test_one_tutor_who_teaches_both_fills_two_gaps_with_one_press(make_service):
    content = short(*([topic, "Wednesday", "09:00-13:00", 1, 1] for topic in ("Algebra", "Biology")))
    content["Availability"][2].append("09:00-13:00")
    service, news = opened(make_service, content)
    assert (actions(service.last(UBEN)).count("open_take"), "Algebra and Biology" in news[UBEN]) == (1, True)
    service.click(service.last(UBEN), "open_take", UBEN)
    assert sorted(states(service)) == ["lapsed", "taken"]


def test_one_that_is_no_longer_needed_cannot_be_taken_and_closes(make_service):
    service, _ = opened(make_service)
    service.book.put("Demand", team()["Demand"])
    service.click(service.last(UCAL), "open_take", UCAL)
    assert "no longer needed" in answer(service, UCAL).shown
    assert not heard(service, lambda: None)
    assert (states(service), "no longer needed" in service.last(UDEE).shown) == (["lapsed"], True)


def test_she_hears_once_of_what_stays_unfilled_and_can_close_it_or_see_it_begin(make_service):
    service, _ = opened(make_service, short(["Algebra", "Wednesday", "09:00-13:00", 2, 2]))
    service.pass_time(days=6)
    assert "2 open shifts are still unfilled" in heard(service, lambda: None)[MIA]
    alarm = service.last(MIA)
    first = buttons_in(alarm.blocks[1])[0]["value"]
    service.click(alarm, "open_close", UCAL, first)
    assert states(service) == ["open", "open"]
    assert not heard(service, lambda: service.click(alarm, "open_close", MIA, first))
    service.pass_time(days=1)
    assert MIA not in heard(service, lambda: None)
    assert sorted(states(service)) == ["lapsed", "withdrawn"]
    assert "1 open shift began unfilled" in service.home(MIA).shown
    service.click(service.slack.home(MIA), "open_seen")
    assert "began unfilled" not in service.slack.home(MIA).shown


def test_a_shift_that_nobody_took_is_opened_from_its_alarm_and_anyone_who_could_may_volunteer(make_service):
    service = published(make_service).start()
    offer(service)
    service.deliver()
    service.pass_time(days=4)
    service.deliver()
    alarm = service.last(MIA)
    heard(service, lambda: service.click(alarm, "open_untaken"))
    assert ("open to everyone" in answer(service).shown, actions(alarm)) == (True, [])
    service.command("open", UDEE)
    assert "for Ada Ash\n*It is outside your availability" in answer(service, UDEE).shown
    news = heard(service, lambda: service.click(answer(service, UDEE), "open_pick", UDEE))
    assert (owners(service), "Dee Dogwood has taken it" in news[MIA]) == ([DEE, BEN], True)


def advised(make_service, command="generate", settings=None, ada_likes="09:00-10:00"):
    """Ada cannot work all of Monday's seven hours of Algebra, so the advice is to ask Ben for some."""
    offers = [["Tutor", *DAYS], [ADA, "09:00-16:00"], [BEN, "13:00-15:00"]]
    liked = [["Tutor", *DAYS], [ADA, ada_likes]]  # which settles at which end the gap is
    service = make_service(tabs(settings, Availability=offers, Preferences=liked))
    service.solver = InProcess(explain=True)
    service.start().command(command)
    service.solver.explain = False
    service.sender(service.dispatcher.bot).deliver()
    report = next(message for message in service.slack.messages(MIA) if "open_ask" in actions(message))
    stale = deepcopy(report)
    service.click(report, "open_ask")
    news = heard(service, lambda: service.click(stale, "open_ask"))  # a double press
    assert (list(news), len(states(service)), "Ben Birch has been asked" in report.shown) == ([UBEN], 1, True)
    service.dispatcher.bot = service.context()  # a restart
    return service, report


def test_a_yes_to_the_advice_on_a_published_week_gives_him_the_hours(make_service):
    service, report = advised(make_service, ada_likes=BEN_FILLS_THE_GAP)
    question = service.last(UBEN)
    for action in ("open_take", "open_no"):
        service.click(question, action, UADA)
    assert states(service) == ["open"]
    news = heard(service, lambda: service.click(question, "open_take", UBEN))
    assert ("Ben Birch said yes" in news[MIA], BEN in owners(service), "open_no" in actions(question)) == (
        True,
        True,
        False,
    )
    service.click(report, "open_weeks")
    assert "Mon 11 Jan" not in answer(service).shown


@pytest.mark.parametrize("report_on", ["draft", "preview", "published"])
def test_a_yes_to_advice_that_needs_a_new_plan_leads_to_the_better_week(make_service, report_on):
    settings = {} if report_on == "published" else {"Publish": "after approval"}
    service, report = advised(make_service, "preview" if report_on == "preview" else "generate", settings)
    assert ("open_weeks" in actions(report)) == (report_on == "published")
    news = heard(service, lambda: service.click(service.last(UBEN), "open_yes", UBEN))
    assert ("Press *Generate the week*" in news[MIA], BEN in owners(service)) == (True, False)
    service.click(service.last(MIA), actions(service.last(MIA))[0])
    assert ("Tier 0" in report.shown, "Tier 0" in service.report().shown) == (False, True)


def lowered(make_service):
    """Nobody is available for the last hour of Monday's Algebra, and the draft's advice is to ask Ada."""
    content = team({"Publish": "after approval", "Generate on": "never"})
    content["Availability"][1:] = [[ADA, "09:00-12:00"]]
    service = make_service(content)
    service.solver = InProcess(explain=True)
    service.start().command("generate")
    return service, service.report()


def test_a_yes_on_a_draft_is_one_message_whose_button_gives_what_the_advice_promised(make_service):
    service, draft = lowered(make_service)
    assert "Ask Ada Ash to add Monday 12:00–13:00" in draft.shown
    heard(service, lambda: service.click(draft, "open_ask"))
    before = len(service.posts(MIA))
    heard(service, lambda: (service.click(service.last(UADA), "open_yes", UADA), service.clock().tick()))
    assert (len(service.posts(MIA)) - before, service.states()) == (1, ["draft"])
    service.click(service.last(MIA), "ask:generate")
    assert "*Tier 0:* no rule was relaxed" in service.report().shown


def test_a_yes_leaves_the_draft_fit_to_publish_and_its_message_keeps_the_button_that_it_names(make_service):
    service, draft = lowered(make_service)
    heard(service, lambda: service.click(draft, "open_ask"))
    service.click(service.last(UADA), "open_yes", UADA)
    service.click(draft, "publish")
    assert (service.states(), "Ada Ash has been asked" in service.report().shown) == (["published"], True)
    service.deliver()
    [yes] = [message for message in service.posts(MIA) if "said yes" in message.shown]
    heard(service, lambda: service.click(yes, "open_weeks"))
    assert ("Press *Generate the week*" in yes.shown, actions(yes)) == (True, ["ask:generate"])


def test_the_published_report_keeps_the_drafts_ask_button_and_a_yes_then_gives_the_hours(make_service):
    service, draft = lowered(make_service)
    service.click(draft, "publish")
    heard(service, lambda: service.click(service.report(), "open_ask"))
    [question] = [message for message in service.posts(UADA) if "open_take" in actions(message)]
    service.click(question, "open_take", UADA)
    assert service.shifts()[-1] == (ADA, "2027-01-11T12:00:00-05:00", "2027-01-11T13:00:00-05:00")


def test_she_hears_his_no(make_service):
    service, _ = advised(make_service, ada_likes=BEN_FILLS_THE_GAP)
    question = deepcopy(service.last(UBEN))
    assert "Ben Birch said no" in heard(service, lambda: service.click(service.last(UBEN), "open_no", UBEN))[MIA]
    service.click(question, "open_take", UBEN)
    assert (states(service), BEN in owners(service)) == (["refused"], False)


def test_one_press_opens_only_the_soonest_and_says_how_to_open_the_rest(make_service, monkeypatch):
    monkeypatch.setattr("tutor_scheduler.bot.features.cover.open_shifts.actions.EACH_PRESS", 1)
    monkeypatch.setattr("tutor_scheduler.bot.features.cover.open_shifts.actions.MOST_OPEN", 2)
    demand = [["Algebra", "Thursday", "09:00-12:00", 2, 2], ["Algebra", "Wednesday", "09:00-13:00", 1, 1]]
    service, _ = opened(make_service, short(*demand))
    assert (states(service), WEDNESDAY in answer(service).shown) == (["open"], True)
    assert "Not opened yet: 2 more shifts*, from Thu 14 Jan, 09:00–12:00 on." in answer(service).shown
    for words in ("I have opened 1 shift", "I have opened no more"):
        service.click(answer(service), "open_weeks")
        assert (words in answer(service).shown, "when some are taken or closed" in answer(service).shown) == (
            True,
            True,
        )
        assert states(service) == ["open", "open"]


def test_a_week_that_lacks_much_is_planned_only_as_far_as_is_needed(make_service, monkeypatch):
    monkeypatch.setattr("tutor_scheduler.bot.features.cover.open_shifts.fitting.ENOUGH", 1)
    demand = [["Algebra", "Thursday", "09:00-12:00", 2, 2], ["Algebra", "Wednesday", "09:00-13:00", 2, 2]]
    service, _ = opened(make_service, short(*demand))
    assert (answer(service).shown.count(WEDNESDAY), "Thu" in answer(service).shown) == (2, False)
    service.command("open")
    assert "Thu 14 Jan, 09:00–12:00" in answer(service).shown
