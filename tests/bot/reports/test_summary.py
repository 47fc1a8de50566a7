"""The managers' report is short, hides nothing that they must know, and has all the rest in its thread."""

import math

import pytest

from tutor_scheduler.bot.slack.blocks import button
from tutor_scheduler.bot.slack.feature import Feature
from tutor_scheduler.bot.slack.questions import buttons_in
from tutor_scheduler.solver.calendar import DAYS

from ...servers import Refusal
from ...workbooks import ADA, BEN, DEMAND, TUTORS, tabs
from ..service import MIA, InProcess
from ..threads import replies, thread


def test_a_troubled_week_is_summed_up_and_its_thread_has_the_rest(make_service):
    topics = [f"Topic {n}" for n in range(12)]
    content = tabs(
        {"Publish": "after approval"},
        Tutors=[TUTORS, *([f"T{n}", f"t{n}@example.org", 9, 8, 9, topic] for n, topic in enumerate(topics))],
        Availability=[["Tutor", *DAYS], *([f"t{n}@example.org", "09:00-12:00"] for n in range(12))],
        Demand=[DEMAND, *([topic, "every day", "09:00-12:00", 1, 1] for topic in topics)],
        Closures=[["Date"], ["2027-01-15"]],
        Time_off=[["Tutor", "From", "To"], ["nobody@example.org", "2027-01-12"]],
    )
    service = make_service(content).start()
    service.command("generate")
    shown = service.report().shown
    for must_know in (
        "*Tier 0:* 228 minimums were lowered first.",
        "*Coverage 14.3%*",
        "*Cost 324* of a budget of 987.",
        "Nobody at all is on shift in 18 hours with demand: Tuesday 09:00–12:00",
        "216 tutor-hours short of the minimums",
        "12 tutors under their minimum hours",
        "2 things in the workbook were left out: Time off A2 and Closures.",
        "Publish\nDiscard",
    ):
        assert must_know in shown
    assert len(shown) < 800
    for detail in ("Tiers tried", "In figures", "Topic 11 has 0 of its minimum", "This tab is not read"):
        assert (detail in shown, detail in thread(service)) == (False, True)


def test_no_topic_is_listed_as_both_important_and_weakest(make_service):
    demand = [DEMAND, ["Algebra", "Monday", "09:00-13:00", 2, 1], ["Biology", "Sunday", "09:00-13:00", 1]]
    service = make_service(tabs(Demand=demand)).start()
    service.command("generate")
    post = service.posts()[0].shown
    assert (post.count("Algebra"), "*Weakest other topics*\nBiology 0.0%" in post) == (1, True)
    assert "Weakest other topics: Biology 0.0%\n" in thread(service)


def test_features_add_a_row_of_buttons_and_one_beside_the_advice_to_ask_a_tutor(make_service):
    offers = [["Tutor", *DAYS], [ADA, "09:00-16:00"], [BEN, "13:00-15:00"]]
    service = make_service(tabs({"Publish": "after approval"}, Availability=offers))

    def beside(week, ask, _run):
        return button("Ask", "ask", f"{week.tutors[ask.tutor].name}, {week.calendar.when(ask.spans[0])}")

    added = Feature(report_buttons=lambda weeks: [button("Open", "gaps", weeks[0].run.state)], advice_button=beside)
    service.solver, service.features = InProcess(explain=True), [added, *service.features]
    service.start().command("generate")
    report = service.report()

    def values(message):
        return {each["action_id"]: each["value"] for block in message.blocks for each in buttons_in(block)}

    [asking] = [block["text"]["text"] for block in report.blocks if "accessory" in block]
    name, when = values(report)["ask"].split(", ")
    assert (name, f"Ask {name} to add {when}" in asking, values(report)["gaps"]) == ("Ben Birch", True, "draft")
    assert "Ask Ben Birch" not in thread(service)
    assert "Hire a tutor" in thread(service)
    service.click(report, "publish")
    assert ("ask" in values(report), "publish" in values(report)) == (True, False)
    assert values(service.report())["gaps"] == "published"
    assert f"Ask {name} to add {when}" in service.report().shown
    assert values(service.report())["ask"] == values(report)["ask"]


@pytest.mark.parametrize("command", ["generate", "preview"])
def test_a_thread_that_slack_refuses_is_reported_once_and_arrives_later_once(bot, command):
    bot.slack.faults.add(Refusal("never_seen_before"), matching=lambda call: "thread_ts" in call.args, times=math.inf)
    bot.set("Publish", "after approval")
    bot.command(command)
    *_, report, notice = bot.posts(MIA)
    assert "I could not attach the details" in notice.shown
    sender = bot.sender(bot.dispatcher.bot)
    for minute in range(7):
        if minute == 5:
            assert bot.records("Undelivered")[0]["Message"].startswith("Only the thread, which goes with “Schedule")
            bot.slack.faults.clear()
        sender.deliver()
        bot.pass_time(minutes=1)
    [details] = replies(bot, report)
    assert ("Tiers tried" in details.shown, "schedule-2027-01-11.xlsx" in bot.files(MIA)) == (True, True)
    assert (bot.last(MIA), bot.records("Undelivered")) == (notice, [])
