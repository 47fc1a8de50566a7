"""The `budget` command."""

from ...terminal.options import AsJson, Out, Source, WeekName


def budget(workbook: Source, week: WeekName = "next week", out: Out = None, as_json: AsJson = False) -> None:
    """Show coverage against budget. Publishes nothing."""
    from ...config import load_config
    from ...terminal.output import save, say, show, show_json, spinner
    from ...workflow.open_services import open_services
    from ...workflow.week_names import pick_week
    from .actions import try_budgets
    from .json_output import budget_json
    from .reports import budget_file, budget_report

    services = open_services(load_config(), workbook)
    with spinner("Reading the workbook") as on_progress:
        reading = services.read_valid(pick_week(week))
        points = try_budgets(services, reading, on_progress)
    if as_json:
        show_json(budget_json(reading.week, points))
    else:
        show(budget_report(reading.week, points, bars=20))
    if out:
        save(budget_file(reading.week, points), out)
    elif not as_json:
        say("Add --out DIR for a picture.")


COMMANDS = [budget]
