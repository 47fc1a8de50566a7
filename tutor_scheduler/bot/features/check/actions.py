"""Reads what `check` is given, which is a workbook or a lone export."""

from collections.abc import Sequence

from ....sheets.inputs.history.expected_demand import ForecastWanted
from ....sheets.lone_export import is_workbook
from ....sheets.read_week import Reading
from ....sheets.stores.opener import lone_file
from ...config import Config
from ...workflow.open_lone_export import open_export
from ...workflow.open_services import open_services
from ...workflow.week_names import pick_week


def read_to_check(config: Config, source: str, week: str, tab: str, marks_mean: str) -> tuple[Reading, Sequence[str]]:
    """Gives the reading, and for an export what was assumed of it."""
    file = lone_file(source)
    if not (tab or marks_mean) and (file is None or file.suffix.lower() == ".xlsx"):
        reading = open_services(config, source).read(pick_week(week), students=ForecastWanted.IF_ANY)
        names = reading.record.snapshot.names
        has_one_tab = reading.availability_tab and not reading.availability_tab.tab.parts
        if has_one_tab or is_workbook(names) or not names:
            return reading, ()
    export = open_export(config.opener(), source, week=week, tab=tab, marks_mean=marks_mean)
    return export.reading, export.assumptions
