"""Answers `status`, and shows the state of the schedule on a manager's Home."""

from ....sheets.record.runs import Run, State
from ....solver.audit_text import tier_label
from ....solver.english import long_date
from ...slack.blocks import Block, Message, section, sections
from ...slack.escaping import escaped
from ...slack.feature import Command, Feature, HomeItem, HomeRank
from ...slack.interaction import Interaction
from ...slack.run_messages import local_time, next_run_block
from ...workflow.due_weeks import next_due
from ...workflow.published_weeks import PublishedWeeks
from .coming_gaps import coming_gaps
from .waiting_drafts import waiting_drafts
from .workbook_guide import WORKBOOK

MOST_LISTED = 4
DECIDING = ("approve", "release", "send out", "discard")
LOOKING = ("show", "me", "see", "view", "review", "open", "is", "at")
DRAFT = ("draft", "the draft", "my draft", "a draft")


def status(interaction: Interaction) -> None:
    """Shows the last run and the next. A manager first gets each waiting draft, with its buttons."""
    runs = [run for run in interaction.tabs.runs.all if _is_worth_showing(run)]
    last = [run for run in interaction.tabs.runs.series_of(runs[-1]) if run in runs] if runs else []
    lines = _last_run_lines(last, for_manager=interaction.by_manager) if last else ["*Last run:* none yet."]
    waiting: list[Block] = []
    if interaction.by_manager:
        weeks = interaction.bot.published_weeks()
        lines += _lost_lines(weeks)
        drafts = waiting_drafts(interaction, weeks)
        waiting = [block for item in drafts[:MOST_LISTED] for block in item.blocks]
        if not drafts:
            lines.append("No draft is waiting to be published.")
        elif len(drafts) > MOST_LISTED:
            waiting.append(section(f"And {len(drafts) - MOST_LISTED} more, on Home."))
    interaction.reply(Message("Status", [*waiting, *sections(lines), _next_run(interaction)]))


def home(interaction: Interaction, weeks: PublishedWeeks) -> list[HomeItem]:
    return [
        *_troubles(interaction, weeks),
        *waiting_drafts(interaction, weeks),
        *coming_gaps(interaction, weeks),
        HomeItem(HomeRank.SCHEDULE, _published_weeks(interaction, weeks)),
    ]


def _troubles(interaction: Interaction, weeks: PublishedWeeks) -> list[HomeItem]:
    """Lists lost weeks, and each coming week whose last run failed or was left unfinished."""
    now, lines = interaction.now(), _lost_lines(weeks)
    last_runs = {run.week: run for run in weeks.runs.all if run.week >= weeks.first_day(now)}
    for day, run in last_runs.items():
        if run.trouble:
            lines.append(f":warning: *The week of {long_date(day)} is not finished.* {escaped(run.trouble, 400)}")
        elif run.state == State.FAILED and not weeks.runs.of_week(day, State.PUBLISHED, State.DRAFT):
            again = f"Type `{interaction.bot.command} generate {day}` to try again."
            lines.append(
                f":warning: *The week of {long_date(day)} could not be made.* {escaped(run.note, 400)} {again}"
            )
    return [HomeItem(HomeRank.WAITING, [section(line)], now) for line in lines]


def _published_weeks(interaction: Interaction, weeks: PublishedWeeks) -> list[Block]:
    """Shows each published week that is not over, or else the last one, and the next run."""
    runs = sorted((run for run in weeks.runs.all if run.state == State.PUBLISHED), key=lambda run: run.week)
    current = [run for run in runs if run.week >= weeks.first_day(interaction.now())]
    lines = [*map(_run_line, current[:MOST_LISTED] or runs[-1:])] or ["No week is published yet."]
    if len(current) > MOST_LISTED:
        lines.append(f"And {len(current) - MOST_LISTED} more, in the Runs tab.")
    return [*sections(lines), _next_run(interaction)]


def _lost_lines(weeks: PublishedWeeks) -> list[str]:
    return [f":warning: {escaped(str(week.finding), 600)}" for week in weeks.published.lost.values()][:3]


def _is_worth_showing(run: Run) -> bool:
    """Says whether a run still stands. One that was skipped counts only if it got as far as solving."""
    return run.state != State.REPLACED and (run.state != State.SKIPPED or bool(run.engine))


def _last_run_lines(series: list[Run], *, for_manager: bool) -> list[str]:
    run = series[-1]
    lines = [f"*Last run:* {local_time(run.started)}, started by {escaped(run.by)}.", *map(_run_line, series)]
    if for_manager and run.note:
        lines.append(escaped(run.note))
    if for_manager and run.trouble:
        lines.append(f"Not finished: {escaped(run.trouble)}")
    return lines


def _run_line(run: Run) -> str:
    figures = f", {tier_label(run.tier, run.lowered)}, coverage {escaped(run.coverage)}" if run.coverage else ""
    state = "waiting for approval" if run.state == State.DRAFT else run.state.value
    return f"The week of {long_date(run.week)}: {state}{figures}."


def _next_run(interaction: Interaction) -> Block:
    tabs, now = interaction.tabs, interaction.now()
    due = next_due(tabs.settings, now, tabs.changeover(now)) if tabs.keeps_time else None
    return next_run_block(due, tabs.runs)


FEATURE = Feature(
    commands=[
        Command(
            "status",
            status,
            for_managers=False,
            about="See when the next schedule is made",
            phrases=(
                "next run",
                "next schedule",
                "published",
                "schedule out",
                "schedule be out",
                "schedule ready",
                "schedule be ready",
                *(f"{verb} out" for verb in ("come", "came", "schedule go", "rota go", "it go", "week go", "send it")),
                *(f"{what} {verb} out" for what in ("schedule", "rota", "it") for verb in ("gone", "went", "sent")),
                *("rota out", "week out", "out yet", "schedule sent", "schedule been sent", "publish"),
                *(f"{verb} {what}" for verb in DECIDING for what in ("schedule", "the schedule", "the rota")),
                *(f"{verb} {what}" for verb in (*DECIDING, *LOOKING) for what in DRAFT),
            ),
            weak_phrases=("draft", "drafts"),
            label="When is the next schedule?",
        ),
        WORKBOOK,
    ],
    home_for_managers=home,
)
