"""`generate`, `preview` and `budget`: the commands that solve."""

from functools import partial

from ...sheets.record.runs import Run
from ...solver.english import long_date
from ..planning.plan import make_plan, options_of, refuse_past_week
from ..planning.weeks import fixed
from ..reports import files, text
from .blocks import report_message
from .progress import ticking
from .requests import Command, Request, Requests
from .running import run_week

ON_IT = "On it."


def register(requests: Requests) -> None:
    requests.add(
        Command("generate", partial(generate, requests), ON_IT, solves=True),
        Command("preview", preview, ON_IT, solves=True),
        Command("budget", budget, ON_IT, solves=True),
    )


def generate(requests: Requests, request: Request) -> None:
    office, monday = request.office, request.monday
    week = f"the week of {long_date(monday)}"
    with (
        requests.only_one(monday, f"I am already generating {week}."),
        ticking(office.slack, request.asker.id, f"Generating {week}") as ticker,
    ):
        reading = office.desk.read_sound(fixed(monday), keep_past=True, replacing=True)
        ticker.say("Waiting for the solver")
        run = Run(monday, office.desk.now(), request.asker.name)
        ticker.say(run_week(office, run, reading, ticker.tell, offer_to_replace=True))


def preview(request: Request) -> None:
    office, user = request.office, request.asker.id
    with ticking(office.slack, user, f"Previewing the week of {long_date(request.monday)}") as ticker:
        reading = office.desk.read_sound(fixed(request.monday), keep_past=True)
        refuse_past_week(reading)
        ticker.say("Waiting for the solver")
        plan = make_plan(office.desk, reading, options_of(reading), ticker.tell)
        state = ":eyes: *Preview.* Nothing was published." + " The files are in the thread." * bool(plan.shown)
        attached = files.schedule_files(plan.shown) if plan.shown else {}
        office.slack.post(user, report_message(text.plan_report(plan), state), attached)
        ticker.say("Done. The report is below.")


def budget(request: Request) -> None:
    office, user = request.office, request.asker.id
    with ticking(office.slack, user, f"Trying budgets for the week of {long_date(request.monday)}") as ticker:
        reading = office.desk.read_sound(fixed(request.monday))
        ticker.say("Waiting for the solver")
        points = office.desk.solver.budget_curve(reading.week, options_of(reading), ticker.tell)
        message = report_message(text.budget_report(reading.week, points), footer="The picture is in the thread.")
        office.slack.post(user, message, files.budget_file(reading.week, points))
        ticker.say("Done. The figures are below.")
