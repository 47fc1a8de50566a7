"""`generate`, `preview` and `budget`: the commands that solve."""

from functools import partial

from ...sheets.record.runs import Run
from ...solver.english import long_date
from ..reports import files, text
from ..workflow.plan import make_plan, options_of, refuse_past_week
from ..workflow.week_names import fixed_week
from .blocks import report_message
from .dispatcher import Command, Dispatcher, Interaction
from .progress import showing_progress
from .running import run_week

ON_IT = "On it."


def register(dispatcher: Dispatcher) -> None:
    dispatcher.add(
        Command("generate", partial(generate, dispatcher), ON_IT, solves=True),
        Command("preview", preview, ON_IT, solves=True),
        Command("budget", budget, ON_IT, solves=True),
    )


def generate(dispatcher: Dispatcher, interaction: Interaction) -> None:
    bot, monday = interaction.bot, interaction.monday
    week = f"the week of {long_date(monday)}"
    with (
        dispatcher.only_one(monday, f"I am already generating {week}."),
        showing_progress(bot.slack, interaction.asker.id, f"Generating {week}") as progress,
    ):
        reading = bot.services.read_valid(fixed_week(monday), keep_past=True, replacing=True)
        progress.say("Waiting for the solver")
        run = Run(monday, bot.services.now(), interaction.asker.name)
        progress.say(run_week(bot, run, reading, progress.tell, offer_to_replace=True))


def preview(interaction: Interaction) -> None:
    bot, user = interaction.bot, interaction.asker.id
    with showing_progress(bot.slack, user, f"Previewing the week of {long_date(interaction.monday)}") as progress:
        reading = bot.services.read_valid(fixed_week(interaction.monday), keep_past=True)
        refuse_past_week(reading)
        progress.say("Waiting for the solver")
        plan = make_plan(bot.services, reading, options_of(reading), progress.tell)
        state = ":eyes: *Preview.* Nothing was published." + " The files are in the thread." * bool(plan.shown)
        attached = files.schedule_files(plan.shown) if plan.shown else {}
        bot.slack.post(user, report_message(text.plan_report(plan), state), attached)
        progress.say("Done. The report is below.")


def budget(interaction: Interaction) -> None:
    bot, user = interaction.bot, interaction.asker.id
    with showing_progress(
        bot.slack, user, f"Trying budgets for the week of {long_date(interaction.monday)}"
    ) as progress:
        reading = bot.services.read_valid(fixed_week(interaction.monday))
        progress.say("Waiting for the solver")
        points = bot.services.solver.budget_curve(reading.week, options_of(reading), progress.tell)
        message = report_message(text.budget_report(reading.week, points), footer="The picture is in the thread.")
        bot.slack.post(user, message, files.budget_file(reading.week, points))
        progress.say("Done. The figures are below.")
