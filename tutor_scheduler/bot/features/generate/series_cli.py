"""What `generate` does in a terminal when it is given several weeks."""

from dataclasses import replace

from ....sheets.record.runs import Run
from ....sheets.record.shifts import stored
from ...reports.attachments import schedule_files
from ...reports.people_lines import cannot_tell_line
from ...reports.schedule_json import plan_json
from ...reports.series_report import plans_report
from ...terminal.output import save, say, show, show_json, spinner
from ...terminal.read_and_publish import COMMAND_LINE, SolveFlags, confirm_replacing, draw_published, read_for
from ...workflow.child_process import ChildSolver
from ...workflow.plan import with_figures
from ...workflow.series import as_series, plan_series, publish_series, save_first_versions
from ...workflow.week_names import weeks_from


def generate_series(workbook: str, flags: SolveFlags, weeks: int, solver: ChildSolver, *, as_json: bool) -> int:
    """Plans the weeks in order. They are published only if every one has a schedule."""
    services, first = read_for(workbook, flags, keep_past=flags.publish, replacing=flags.replace, solver=solver)
    first_days, now = weeks_from(first.week.calendar.first_day, weeks), services.now()
    may_replace = flags.publish and confirm_replacing(services, first, confirmed=flags.replace, weeks=weeks)
    runs = as_series([Run(day, now, COMMAND_LINE) for day in first_days])
    with spinner("Starting the solver") as on_progress:
        plans = plan_series(services, runs, flags.options, on_progress, to_publish=flags.publish)

    if not as_json:
        show(plans_report(plans, first_days))
    for plan in plans:
        if flags.out and plan.shown:
            save(schedule_files(plan.shown), flags.out)
    solved = {
        replace(with_figures(run, best), engine=plan.result.engine): stored(best.week, best.schedule)
        for run, plan in zip(runs, plans, strict=False)
        if (best := plan.result.best)
    }
    is_whole = len(solved) == weeks
    if flags.publish and is_whole:
        with spinner("Publishing"):
            recorded = publish_series(services, solved, may_replace=may_replace)
        draw_published(services, recorded)
        save_first_versions(services, runs)
        if cannot_tell := cannot_tell_line(*(plan.reading for plan in plans)):
            say(cannot_tell, "yellow")
    elif flags.publish:
        say("None of the weeks was published, since not all of them have a schedule.", "red")
    if as_json:
        published, status = flags.publish and is_whole, "scheduled" if is_whole else "no_schedule"
        each = [plan_json(plan, published=published) for plan in plans]
        show_json({"week": first_days[0].isoformat(), "status": status, "published": published, "weeks": each})
    return 0 if is_whole else 1
