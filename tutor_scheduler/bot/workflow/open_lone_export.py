"""Reads a lone export for a command, with this computer's time zone to fall back on."""

import tzlocal

from ...errors import UserError
from ...sheets.cells.dates import time_zone
from ...sheets.cells.text import UnreadableError, quoted
from ...sheets.lone_export import Export, ExportRequest, read_export, read_export_at_its_step
from ...sheets.stores.opener import Opener
from .services import utc_now
from .week_names import pick_week


def open_export(
    opener: Opener,
    source: str,
    *,
    week: str = "",
    tab: str = "",
    zone: str = "",
    marks_mean: str = "",
    picks_step: bool = False,
) -> Export:
    try:
        zone = time_zone(zone).key if zone else ""
    except UnreadableError as error:
        raise UserError(f"--time-zone is {quoted(zone)}. {error}") from None
    pick = pick_week(week) if week else None
    request = ExportRequest(source, opener, utc_now(), local_zone(), zone, tab, marks_mean, pick=pick)
    return read_export_at_its_step(request) if picks_step else read_export(request)


def local_zone() -> str:
    try:
        return time_zone(tzlocal.get_localzone_name()).key
    except (UnreadableError, LookupError, TypeError, AttributeError):
        return "UTC"
