"""A run of several weeks in Slack, from the solves to whatever they end in."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ....sheets.record.runs import Run, State
from ....sheets.record.shifts import stored
from ....solver.audit import Audit
from ....solver.english import long_date
from ....solver.result import Progress
from ...logs import log
from ...reports.series_report import plans_report
from ...slack.context import BotContext
from ...slack.follow_up import follow_up
from ...slack.summary_message import summary_message
from ...workflow.far_worse import far_worse
from ...workflow.jobs import OnProgress
from ...workflow.plan import Plan, options_of, with_figures
from ...workflow.publishing import AlreadyPublishedError
from ...workflow.series import as_series, plan_series, publish_series, save_series
from .week_in_slack import NO_SCHEDULE, needs_approval


def run_series(bot: BotContext, runs: Sequence[Run], on_progress: OnProgress) -> str:
    """Solves each week, and then publishes them all or leaves one draft for the managers. Says which."""
    services, runs = bot.services, as_series(runs)
    log.info("Run %s is solving %d weeks from %s", runs[0].id, len(runs), runs[0].week)
    plans = plan_series(services, runs, options_of, on_progress, to_publish=True)
    report = plans_report(plans, [run.week for run in runs])
    if plans[-1].shown is None:
        note = f"No schedule was found for the week of {long_date(runs[len(plans) - 1].week)}"
        bot.tell_managers(summary_message(report, ":warning: *Nothing was published.*"))
        services.save_run(
            *(replace(run, state=State.SKIPPED, engine=plans[-1].result.engine, note=f"{note}.") for run in runs)
        )
        return f"{note}, so none of the weeks was published. The managers' report says why."

    on_progress(Progress((), "Writing to the workbook"))
    solved = [(_solved(run, plan, plan.shown), plan.shown) for run, plan in zip(runs, plans, strict=True) if plan.shown]
    shifts = {run: stored(audit.week, audit.schedule) for run, audit in solved}
    weeks = None
    if not any(needs_approval(run, plan.reading.settings) for run, plan in zip(shifts, plans, strict=True)):
        with suppress(AlreadyPublishedError):  # only a manager may replace a week
            weeks = publish_series(services, shifts, may_replace=False)
    weeks = weeks or save_series(services, shifts)
    finished = follow_up(bot, *weeks, report=lambda *_: report)
    if weeks[0].run.state == State.DRAFT:
        return f"A draft of {len(weeks)} weeks is waiting for approval in the managers' report."
    return (
        f"Published {len(weeks)} weeks." if finished else f"Published {len(weeks)} weeks. Announcing them is delayed."
    )


def _solved(run: Run, plan: Plan, audit: Audit) -> Run:
    """Gives the run with what its solve came to."""
    note, warning = "" if plan.result.best else NO_SCHEDULE, far_worse(plan.reading.record, audit) or ""
    return replace(with_figures(run, audit), engine=plan.result.engine, note=note, warning=warning)
