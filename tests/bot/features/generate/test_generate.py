import json
import threading

import pytest

from tutor_scheduler.bot.reports import pictures
from tutor_scheduler.errors import UserError
from tutor_scheduler.solver.calendar import DAYS

from ....workbooks import ADA, CAL, DEMAND, SHIFTS, TUTORS, VIEW, tabs
from ...expected import BEN_AND_CAL, BY_HOUR, BY_TUTOR
from ...service import CHANNEL, MIA, InProcess
from ...threads import thread


@pytest.mark.parametrize("http", [False, True], ids=["socket mode", "signed http"])
@pytest.mark.draws
def test_generate_goes_from_the_command_to_the_cells_and_the_post(service, http):
    service.solver.explain = True
    service.start(http).command("generate")
    assert "On it" in service.reply()

    assert service.shifts()[1:] == BEN_AND_CAL
    [run] = service.records("Runs")
    assert [run[name] for name in ("Week", "State", "Started by", "Tier", "Coverage", "Cost", "Format")] == [
        *("2027-01-11", "published", "Mia Maple", 1, "86.7%", 260.22, 2)
    ]
    assert not run["To do"]
    assert service.views.titles[:2] == [BY_TUTOR, BY_HOUR]
    assert service.views.rows(BY_TUTOR)[4] == ["Ben Birch", None, "10:00–14:00", *[None] * 5, 4]
    assert ["Wed 13 Jan 18:00", 1, "Cal Cedar"] in service.views.rows(BY_HOUR)
    assert service.book.rows("Coverage")[3][:2] == ["Algebra", "90.9%"]

    [post] = service.posts()
    link = f"{VIEW}/edit#gid={service.views.tab(BY_TUTOR).id}"
    for part in (
        "11 January 2027",
        "Tier 1 was needed",
        "1 tutor short",
        "86.7%",
        "Algebra 90.9%",
        "Biology 75.0%",
        link,
    ):
        assert part in post.shown
    assert service.files(CHANNEL)["coverage-2027-01-11.png"].startswith(b"\x89PNG")

    progress, report = service.posts(MIA)
    assert "Published at tier 1" in progress.shown
    for part in (
        "Cost 260.22 of a budget of 987",
        "Tier 0: proved impossible",
        "Algebra has 0 of its minimum 1",
        "Why",
    ):
        assert part in report.shown + thread(service, report)


def test_tutors_never_see_money_or_one_persons_shortfall(make_service):
    service = make_service(
        tabs(
            {"Weekly budget": 190.5},
            Tutors=[TUTORS, *tabs()["Tutors"][1:3], ["Cal Cedar", CAL, 20.75, 3, 9, "Biology"]],
        )
    )
    service.set("Weekly budget", 181)
    service.book.edit("Tutors", "D3", 4)
    service.book.edit("Tutors", "D2", 4)
    service.book.put(
        "Tiers",
        [["Name", "Topic cut", "Scarce hours only", "Min hours kept", "Staffing cut"], ["Loose", 1, "no", "70%", 0]],
    )
    service.start().command("generate")
    assert "minimum hours" in service.report().shown
    [post] = service.posts()
    public = json.dumps([post.blocks, [service.views.rows(title) for title in service.views.titles]])
    assert not [
        secret for secret in ("181", "21.37", "20.75", "180.36", "budget", "Cost", "has 3 of") if secret in public
    ]


def test_a_run_takes_the_same_few_requests_however_many_tutors_there_are(make_service):
    def requests_for(count):
        people = [[f"T{n}", f"t{n}@example.org", 1, 3, 3, "Algebra"] for n in range(count)]
        offers = [["Tutor", *DAYS], *([row[1], "09:00-12:00"] for row in people)]
        service = make_service(tabs(Tutors=[TUTORS, *people], Availability=offers)).start()
        service.command("generate")
        assert len(service.shifts()) == count
        return [call.kind for call in service.google.requests]

    few = requests_for(2)
    assert requests_for(60) == few
    assert (few.count("read"), few.count("write")) == (22, 6)  # one write notes where the report has buttons


@pytest.mark.parametrize(
    ("text", "monday"),
    [("this week", "2027-01-04"), ("“2027-01-20”", "2027-01-18"), ("—week 20 Jan 2027", "2027-01-18")],
)
def test_a_week_may_be_named(bot, text, monday):
    bot.command(f"Generate {text}")
    assert bot.records("Runs")[0]["Week"] == monday


@pytest.mark.parametrize(
    ("text", "says"), [("generate soon", "“soon” is not a week"), ("generate last week", "is over")]
)
def test_a_week_that_cannot_be_planned_is_explained(bot, text, says):
    bot.command(text)
    assert says in bot.reply()
    assert not bot.shifts()


def test_errors_in_the_sheet_are_linked_and_nothing_is_published(bot):
    bot.book.edit("Tutors", "C3", "lots")
    for word in ("generate", "check"):
        bot.command(word)
        assert "&amp;range=C3|Tutors C3>: Hourly rate is “lots”" in bot.reply()
    assert not bot.posts()
    assert not bot.shifts()


def test_without_a_schedule_sheet_the_post_has_no_link_and_managers_are_told_why(make_service):
    service = make_service(schedule_sheet=False, managers_channel="CMANAGERS").start()
    service.command("generate")
    assert BY_TUTOR in service.book.titles
    assert "docs.google.com" not in service.posts()[0].shown
    assert "set SCHEDULE_SHEET" in service.posts("CMANAGERS")[0].shown


def test_tabs_of_the_users_with_the_bots_names_are_left_alone(make_service):
    own = {name: [["my", "own"]] for name in ("shifts", "Runs", "Coverage", BY_TUTOR)}
    service = make_service(tabs() | own, schedule_sheet=False).start()
    service.command("generate")
    assert {name: service.book.rows(name) for name in own} == own
    assert len(service.records("Shifts (scheduler)")) == 3
    service.command("audit")
    assert "No rule is broken" in service.reply()


def test_a_shifts_tab_made_by_hand_is_adopted_and_feeds_the_rest_rule(make_service):
    own = [["Note", *reversed(SHIFTS)], ["late one", "2027-01-10 21:00", "2027-01-10 17:00", "Ada Ash"]]
    service = make_service(tabs(Shifts=own)).start()
    service.command("generate")
    assert service.book.rows("Shifts")[:2] == own
    assert (ADA, "2027-01-11T13:00:00-05:00", "2027-01-11T16:00:00-05:00") in service.shifts()


@pytest.mark.draws
def test_peoples_text_stays_text_everywhere(make_service):
    topic, name = "<!channel> $\\frac$ & co", "=HYPERLINK(1) <!here>"
    tutors = [TUTORS, [name, ADA, 20, 9, 12, topic]]
    service = make_service(tabs(Tutors=tutors, Demand=[DEMAND, [topic, "Monday", "9am-4pm", 1, 1]])).start()
    service.command("generate")
    assert "&lt;!channel&gt;" in service.posts()[0].shown
    assert "<!" not in json.dumps([[message.text, message.blocks] for message in service.posts() + service.posts(MIA)])
    assert service.views.rows(BY_TUTOR)[3][0] == name
    assert service.files(CHANNEL)


def test_a_long_report_is_cut_to_fit_and_attached_whole(make_service):
    unknown_settings = {f"Wish {n} " + "é" * 200: "yes" for n in range(120)}  # each gets a line of its own
    service = make_service(tabs(unknown_settings)).start()
    service.command("check")
    assert "more in the thread" in service.report().shown
    attached = service.files(MIA)["report.txt"].decode()
    assert all(f"Wish {n} " in attached for n in range(120))


def test_a_second_generate_of_the_same_week_is_turned_away_while_the_first_runs(bot):
    bot.solver.meanwhile = lambda: bot.command("generate next week")
    bot.command("generate")
    assert "already generating" in bot.reply()
    assert bot.states() == ["published"]


def test_a_sheet_that_changed_during_the_solve_stops_the_publication(bot):
    bot.solver.meanwhile = lambda: bot.book.edit("Availability", "C3", "")
    bot.command("generate")
    assert "Ben Birch is not available on Tuesday 10:00–14:00" in bot.reply()
    assert not bot.shifts()


def test_planning_far_ahead_never_drops_the_views_of_a_week_that_is_not_over(bot):
    for day in ("01-04", "01-11", "01-18", "01-25", "02-01"):
        bot.command(f"generate 2027-{day}")
    assert bot.views.titles[::2] == [
        *(f"2027-{day} by tutor" for day in ("02-01", "01-25", "01-18", "01-11", "01-04")),
        "Sheet1",
    ]


class Explaining(InProcess):
    """Does something between settling the schedule and explaining it."""

    def __init__(self, first):
        super().__init__(explain=True)
        self.first = first

    def run(self, job, on_progress=None):
        def on_step(update):
            on_progress(update)
            if update.unexplained:
                self.first()

        return super().run(job, on_step)


def test_the_week_is_posted_while_it_is_still_being_explained(service, monkeypatch):
    is_posted, seen = threading.Event(), []

    def picture(_):  # it is drawn once the post is out
        is_posted.set()
        return b"a picture"

    monkeypatch.setattr(pictures, "coverage_picture", picture)
    service.solver = Explaining(lambda: seen.append((is_posted.wait(60), len(service.posts()))))
    service.start().command("generate")
    assert seen == [(True, 1)]
    assert "Hire a tutor" in service.report().shown + thread(service)


def test_a_solver_that_dies_while_explaining_loses_only_the_explanations(service):
    def die():
        raise UserError("The solver was killed.")

    service.solver = Explaining(die)
    service.start().command("generate")
    assert service.shifts()[1:] == BEN_AND_CAL
    assert [(run["State"], run["To do"] or "") for run in service.records("Runs")] == [("published", "")]
    _, warning, report = service.posts(MIA)
    assert "has no reasons or advice" in warning.shown
    assert "The solver was killed." in warning.shown
    assert "86.7%" in report.shown
