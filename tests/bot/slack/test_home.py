"""A manager's Home."""

from datetime import date, timedelta

from tutor_scheduler.bot.slack.blocks import button, section
from tutor_scheduler.bot.slack.feature import Feature, HomeItem, HomeRank
from tutor_scheduler.sheets.record.runs import Run, State

from ...workbooks import ADA, NOW, tabs
from ..service import MIA
from ..team import MONDAY_SHIFT, TUESDAY_SHIFT, UADA, crowd, owners, published, team, with_ada_away


def headings(home):
    return [block["text"]["text"] for block in home.blocks if block["type"] == "header"]


def test_a_draft_waits_at_the_top_and_is_published_from_there(make_service):
    service = make_service(tabs({"Publish": "after approval"})).start()
    service.command("generate")
    home = service.home(MIA)
    assert headings(home)[0] == "Waiting for you"
    (run,) = service.records("Runs")
    figures = f"Coverage {run['Coverage']}, tier {run['Tier']}, cost {run['Cost']}."
    assert f"*Draft for the week of 11 January 2027*\n{figures}" in home.shown
    assert "Draft" not in service.home(UADA).shown

    service.click(home, "publish", UADA)
    assert "Only managers" in service.slack.home(UADA).shown
    assert str(run["Cost"]) not in service.slack.home(UADA).shown
    service.click(home, "publish")
    home = service.slack.home(MIA)
    assert service.states() == ["published"]
    assert "Published by" in home.blocks[0]["text"]["text"]
    assert "Waiting for you" not in headings(home)
    assert f"{service.book.id}" in home.shown.partition("|Open the workbook>")[0].rpartition("<")[2]


def test_a_button_that_fails_on_home_says_so_above_the_rest(make_service):
    service = make_service(tabs({"Publish": "after approval"})).start()
    service.command("generate")
    home = service.home(MIA)
    service.click(service.report(), "discard")
    service.click(home, "publish")
    assert "That could not be done" in service.slack.home(MIA).blocks[0]["text"]["text"]
    assert "The schedule" in headings(service.slack.home(MIA))


def test_home_shows_today_and_the_gaps_with_the_controls_that_features_give(make_service):
    short = (ADA, MONDAY_SHIFT[1], "2027-01-11T12:00:00-05:00")
    service = published(make_service, shifts=(short, TUESDAY_SHIFT), told=False)
    controls = Feature(
        beside_shift=lambda shift, _: button("Move", "move", shift.tutor),
        beside_gap=lambda gap, _: button("Fill", "fill", f"{gap.first_day} {gap.end - gap.start}"),
    )
    service.features.insert(0, controls)
    service.now = service.now.replace(day=11, hour=15)
    home = service.start().home(MIA)
    beside = {block["text"]["text"]: block["accessory"]["value"] for block in home.blocks if "accessory" in block}
    assert "1 tutor today, 1 on now." in home.shown
    assert beside == {
        "09:00–12:00 · Ada Ash · *on now*": ADA,
        ":warning: *Mon 11 Jan, 12:00–13:00* · nobody on": "2027-01-11 1:00:00",
    }
    service.pass_time(hours=4)
    assert "every shift is over" in service.home(MIA).shown
    assert "No gaps in the published shifts up to 17 January 2027" in service.home(MIA).shown


def test_a_shift_in_its_tutors_time_off_is_a_gap(make_service):
    shown = with_ada_away(make_service).home(MIA).shown
    assert "Mon 11 Jan, 09:00–13:00* · nobody on, because of time off" in shown
    assert "No gaps" not in shown


def test_gaps_follow_the_shifts_at_once_and_cost_no_read_of_their_own(week):
    assert "No gaps" in week.home(MIA).shown
    week.book.put("Shifts", [row for row in week.book.rows("Shifts") if ADA not in row])

    def reads(user):
        week.google.requests.clear()
        week.home(user)
        return len(week.google.requests)

    assert reads(MIA) == reads(UADA)
    assert "Mon 11 Jan, 09:00–13:00* · nobody on" in week.slack.home(MIA).shown


def test_home_does_not_say_that_there_are_no_gaps_when_it_cannot_tell(make_service):
    service = published(make_service, team(), told=False).start()
    service.book.edit("Demand", "D2", "many")
    shown = service.home(MIA).shown
    assert "I cannot look for gaps in the week of 11 January 2027" in shown
    assert "No gaps" not in shown


def test_a_crowded_home_has_the_soonest_first_and_counts_the_rest(make_service):
    service, _ = crowd(make_service, 120)
    many = [
        HomeItem(rank, [section(f"{rank.name} {n}."), section("More.")], NOW + timedelta(days=30 + n))
        for rank in HomeRank
        for n in reversed(range(200))
    ]
    service.features.append(Feature(home_for_managers=lambda *_: many))
    service.now = service.now.replace(day=11, hour=15)
    home = service.start().home(MIA)
    assert len(home.blocks) <= 100
    assert home.shown.index("WAITING 0.") < home.shown.index("WAITING 9.") < home.shown.index("120 tutors today")
    assert "And 190 more, which will appear" in home.shown
    assert "And 112 more" in home.shown
    service.command("today")
    assert "· 120 tutors" in service.reply()


def test_a_repair_and_a_failed_run_wait_for_her(make_service):
    service = with_ada_away(make_service)
    service.command("replan")
    services = service.context().services
    failed = Run(date(2027, 1, 18), service.now, "the clock", State.FAILED, note="Demand has an error.")
    tabs_now = services.settings_and_runs()
    services.workbook.write(tabs_now.snapshot, tabs_now.runs.save(failed))
    home = service.home(MIA)
    assert "*The week of 18 January 2027 could not be made.* Demand has an error." in home.shown
    assert "*Repair for the week of 11 January 2027*" in home.shown
    service.click(home, "replace")
    assert ADA not in owners(service)
