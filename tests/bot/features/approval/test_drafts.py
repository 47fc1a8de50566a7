import pytest

from ....workbooks import ADA, BEN, CAL, SHIFTS, tabs
from ...expected import BEN_AND_CAL
from ...service import MIA, TUTOR


@pytest.fixture
def draft(bot):
    bot.set("Publish", "after approval")
    bot.command("generate")
    return bot.report()


def test_a_draft_reaches_tutors_only_when_a_manager_publishes_it(bot, draft):
    assert (bot.states(), bot.shifts(), bot.posts()) == (["draft"], [], [])
    assert "schedule-2027-01-11.xlsx" in bot.files(MIA)
    bot.click(draft, "publish")
    assert (bot.states(), bot.shifts()[1:], len(bot.posts())) == (["published"], BEN_AND_CAL, 1)
    assert not bot.records("Drafts")
    assert f"Published by <@{MIA}>" in draft.shown


def test_a_draft_survives_a_restart(make_service):
    service = make_service(tabs({"Publish": "after approval"})).start(http=True)
    service.command("generate")
    service.start(http=True).click(service.report(), "publish")
    assert service.shifts()[1:] == BEN_AND_CAL


@pytest.mark.parametrize(("setting", "state"), [("up to tier 0", "draft"), ("up to tier 1", "published")])
def test_approval_may_be_needed_only_above_a_tier(bot, setting, state):
    bot.set("Publish", setting)
    bot.command("generate")
    assert bot.states() == [state]


@pytest.mark.parametrize("action", ["publish", "discard"])
def test_a_button_checks_who_presses_it_at_that_moment(bot, draft, action):
    bot.click(draft, action, TUTOR)
    bot.set("Managers", "someone@example.org")
    bot.click(draft, action, MIA)
    assert "Only managers" in bot.reply(TUTOR)
    assert "Only managers" in bot.reply(MIA)
    assert bot.states() == ["draft"]


@pytest.mark.parametrize("same_process", [True, False])
def test_two_clicks_at_once_publish_once(make_service, same_process):
    bot = make_service(tabs({"Publish": "after approval"})).start(http=True)
    bot.command("generate")
    draft = bot.report()
    if same_process:  # its writes take turns, so the second click comes during the first one's read
        bot.google.faults.add(lambda: bot.click(draft, "publish"), matching="batchGet", nth=2)
    else:
        bot.google.faults.add(lambda: bot.start(http=True).click(draft, "publish"), matching="batchUpdate")
    bot.click(draft, "publish")
    assert (len(bot.shifts()), len(bot.posts())) == (3, 1)
    assert "already been published" in bot.reply()


def test_a_discarded_or_superseded_draft_cannot_be_published(bot, draft):
    bot.command("generate")
    bot.click(bot.report(), "discard")
    bot.click(draft, "publish")
    assert "already been discarded. A newer run" in bot.reply()
    assert (bot.states(), bot.shifts()) == (["discarded", "discarded"], [])


@pytest.mark.parametrize(
    ("tab", "cell", "value", "says"),
    [
        ("Availability", "D4", "", "Cal Cedar is not available"),
        ("Tutors", "B4", "new@example.org", "not an active tutor"),
        ("Settings", "B3", 100, "over the budget"),
    ],
)
def test_a_draft_that_has_become_wrong_is_refused(bot, draft, tab, cell, value, says):
    bot.book.edit(tab, cell, value)
    bot.click(draft, "publish")
    assert says in bot.reply()
    assert not bot.shifts()


@pytest.mark.parametrize("weeks", [1, 2])
def test_a_draft_whose_week_has_begun_says_so_and_one_press_plans_the_hours_left(bot, weeks):
    bot.set("Publish", "after approval")
    bot.command(f"generate {weeks} weeks")
    bot.pass_time(days=4, hours=22)  # Monday 10:01
    bot.click(bot.report(), "publish")
    refusal = bot.slack.ephemerals(MIA)[-1]
    assert "Its week has begun, and it is too late for 1 shift in it." in refusal.shown
    assert "no longer fits" not in refusal.shown
    bot.click(refusal, "ask:generate")
    bot.click(bot.report(), "publish")
    assert bot.states() == ["discarded"] * weeks + ["published"] * weeks


def test_a_draft_does_not_replace_a_week_typed_in_meanwhile_without_asking(bot, draft):
    bot.book.put("Shifts", [SHIFTS, [ADA, "2027-01-11 09:00", "2027-01-11 12:00"]])
    bot.click(draft, "publish")
    assert len(bot.shifts()) == 1
    bot.click(bot.slack.ephemerals(MIA)[-1], "replace")
    assert sorted(bot.states()) == ["published", "replaced"]


@pytest.mark.draws
def test_with_no_tier_the_closest_schedule_is_offered_and_marked(bot):
    bot.set("Weekly budget", 60)
    bot.command("generate")
    assert "No tier can hold" in bot.report().shown
    assert "closest-schedule-2027-01-11.xlsx" in bot.files(MIA)
    assert not bot.posts()
    bot.click(bot.report(), "publish")
    assert "A manager chose the closest schedule" in bot.posts()[0].shown


def test_a_published_week_is_replaced_only_after_confirmation_and_can_be_restored(bot):
    bot.command("generate")
    first = bot.shifts()
    bot.book.edit("Tutors", "E4", 0)
    bot.command("generate")
    assert bot.shifts() == first
    assert "changes the shifts of 1 tutor" in bot.report().shown

    bot.click(bot.report(), "replace")
    assert bot.shifts() == first[:2]
    assert "Updated schedule" in bot.posts()[-1].shown

    bot.command("restore")
    assert "Cal Cedar has 3 hours, and their Max hours is 0" in bot.report().shown
    bot.click(bot.report(), "replace")
    assert (bot.shifts(), bot.states()) == (first, ["replaced", "replaced", "published"])
    assert "Max hours is 0" in bot.records("Runs")[-1]["Accepted breaches"]


def test_past_hours_never_change_not_even_those_of_someone_who_left(bot):
    bot.command("generate")
    bot.book.edit("Shifts", "C2", "2027-01-11 14:40")  # she left early
    monday, _, _ = bot.shifts()
    bot.pass_time(days=5, hours=23, minutes=30)  # Tuesday 11:31, in the middle of Ben's shift
    bot.book.put("Tutors", [row for row in bot.book.rows("Tutors") if ADA not in row])
    bot.book.put("Availability", [["Tutor", "Wednesday"], [CAL, "19:00-22:00"]])
    bot.command("generate this week")
    bot.click(bot.report(), "replace")
    assert bot.shifts() == [
        monday,
        (BEN, "2027-01-12T10:00:00-05:00", "2027-01-12T12:00:00-05:00"),
        (CAL, "2027-01-13T19:00:00-05:00", "2027-01-13T22:00:00-05:00"),
    ]


def test_a_past_row_keeps_the_minutes_that_were_typed_into_it(bot):
    bot.command("generate")
    bot.book.edit("Shifts", "B3", "2027-01-12 10:20")
    before = bot.shifts()
    bot.pass_time(days=6, hours=12)
    bot.command("generate this week")
    bot.click(bot.report(), "replace")
    assert (bot.shifts(), bot.states()) == (before, ["replaced", "published"])
