"""What `generate` does in a terminal when it is given one week."""

from contextlib import nullcontext

from ....sheets.record.runs import Run
from ...reports.attachments import EarlyFiles, loading_file_libraries
from ...reports.people_lines import cannot_tell_line
from ...reports.schedule_json import plan_json
from ...reports.schedule_reports import plan_report
from ...terminal.output import save, say, show, show_json, spinner
from ...terminal.read_and_publish import COMMAND_LINE, SolveFlags, confirm_replacing, publish_and_draw, read_for
from ...workflow.child_process import ChildSolver
from ...workflow.plan import make_plan, with_figures


def generate_week(workbook: str, flags: SolveFlags, solver: ChildSolver, *, as_json: bool) -> int:
    """Plans the week, and publishes it if that is asked for and it has a schedule."""
    services, reading = read_for(workbook, flags, keep_past=flags.publish, replacing=flags.replace, solver=solver)
    may_replace = flags.publish and confirm_replacing(services, reading, confirmed=flags.replace)
    with spinner("Starting the solver") as on_progress, loading_file_libraries() if flags.out else nullcontext():
        files = EarlyFiles(on_progress)
        plan = make_plan(services, reading, flags.options(reading), files.on_progress if flags.out else on_progress)

    if not as_json:
        show(plan_report(plan))
    if flags.out and plan.shown:
        save(files.of(plan.shown), flags.out)
    best = plan.result.best
    if best and flags.publish:
        run = Run(reading.week.calendar.first_day, services.now(), COMMAND_LINE, engine=plan.result.engine)
        publish_and_draw(services, with_figures(run, best), best, may_replace=may_replace)
        if cannot_tell := cannot_tell_line(reading):
            say(cannot_tell, "yellow")
    if as_json:
        show_json(plan_json(plan, published=bool(best) and flags.publish))
    return 0 if best else 1
