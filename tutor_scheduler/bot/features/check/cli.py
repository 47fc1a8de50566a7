"""The `check` command."""

from ...terminal.options import AsJson, Out, Source, WeekName


def check(workbook: Source, week: WeekName = "next week", out: Out = None, as_json: AsJson = False) -> int:
    """Say what was understood of a workbook, and list its problems."""
    from ....sheets.inputs.history.expected_demand import ForecastWanted
    from ...config import load_config
    from ...terminal.output import save, show, show_json
    from ...workflow.open_services import open_services
    from ...workflow.week_names import pick_week
    from .json_output import check_json
    from .reports import availability_file, check_report

    reading = open_services(load_config(), workbook).read(pick_week(week), students=ForecastWanted.IF_ANY)
    if as_json:
        show_json(check_json(reading))
    else:
        show(check_report(reading))
    if out:
        save(availability_file(reading.week), out)
    return 2 if reading.errors else 0


COMMANDS = [check]
