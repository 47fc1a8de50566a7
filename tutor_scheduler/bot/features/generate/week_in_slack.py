"""One run in Slack, from the solve to whatever it ends in. The command and the weekly run both come here."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ....errors import UserError
from ....sheets.inputs.settings import Settings
from ....sheets.read_week import Reading
from ....sheets.record.runs import Run, State
from ....sheets.record.shifts import stored
from ....solver.audit_text import tier_label
from ....solver.result import Progress
from ...logs import log
from ...reports.attachments import loading_file_libraries
from ...reports.report import Report, week_of
from ...reports.schedule_reports import plan_report
from ...slack.blocks import failure_message
from ...slack.context import BotContext
from ...slack.follow_up import follow_up
from ...slack.summary_message import summary_message
from ...workflow.far_worse import far_worse
from ...workflow.jobs import OnProgress
from ...workflow.plan import Plan, options_of, planning, refuse_past_week, with_figures
from ...workflow.publishing import AlreadyPublishedError, publish, save_drafts

NO_SCHEDULE = "No tier gave a schedule."


def run_week(bot: BotContext, run: Run, reading: Reading, on_progress: OnProgress, *, offer_to_replace: bool) -> str:
    """Solves, and then publishes or leaves a draft for the managers. Says which, in a sentence."""
    refuse_past_week(reading)
    log.info("Run %s is solving the week of %s for %d tutors", run.id, run.week, len(reading.week.tutors))
    with (
        loading_file_libraries(),
        planning(bot.services, reading, options_of(reading), on_progress) as (plan, explained),
    ):
        report = partial(_report, bot, plan, explained)
        return _record_and_announce(bot, run, plan, report, on_progress, offer_to_replace=offer_to_replace)


def _report(bot: BotContext, plan: Plan, explained: Callable[[], Plan]) -> Report:
    """Waits for the explanations. By now the week may be published, so it is reported even if they fail."""
    try:
        return plan_report(explained())
    except UserError as error:
        title = f"The report on the {week_of(plan.reading.week)} has no reasons or advice"
        bot.tell_managers(
            failure_message(title, error, f"The schedule is not affected. {bot.command} preview gives them.")
        )
        return plan_report(plan)


def _record_and_announce(
    bot: BotContext,
    run: Run,
    plan: Plan,
    report: Callable[[], Report],
    on_progress: OnProgress,
    *,
    offer_to_replace: bool,
) -> str:
    services, reading, audit = bot.services, plan.reading, plan.shown
    run = replace(run, engine=plan.result.engine, note="" if plan.result.best else NO_SCHEDULE)
    if audit is None:
        log.info("Run %s found no schedule", run.id)
        bot.tell_managers(summary_message(report(), ":warning: *Nothing was published.*"))
        services.save_run(replace(run, state=State.SKIPPED))
        return "No schedule was found, and nothing was published. The managers' report says why."

    on_progress(Progress(plan.result.attempts, "Writing to the workbook"))
    run = replace(with_figures(run, audit), warning=far_worse(reading.record, audit) or "")
    shifts, recorded = stored(audit.week, audit.schedule), None
    if not needs_approval(run, reading.settings):
        try:
            recorded = publish(services, run, shifts, may_replace=False)
        except AlreadyPublishedError as error:
            if not offer_to_replace:
                services.save_run(replace(run, state=State.SKIPPED, note=str(error)))
                return str(error)
    recorded = recorded or save_drafts(services, {run: shifts})[0]
    log.info("Run %s is recorded as %s: tier %s, coverage %s", run.id, recorded.run.state, run.tier, run.coverage)
    finished = follow_up(bot, recorded, report=lambda *_: report())
    return _outcome(run, recorded.run.state, finished=finished)


def needs_approval(run: Run, settings: Settings) -> bool:
    return bool(run.warning) or run.tier is None or run.tier > settings.publish_up_to


def _outcome(run: Run, state: State, *, finished: bool) -> str:
    figures = f"{tier_label(run.tier, run.lowered)}, with coverage {run.coverage}"
    if state == State.PUBLISHED:
        return f"Published at {figures}." if finished else f"Published at {figures}. Announcing it is delayed."
    if run.tier is None:
        return (
            "No tier works, so nothing was published. The managers' report says why, and offers the closest schedule."
        )
    return f"{run.warning} A draft at {figures}, is waiting for approval in the managers' report.".strip()
