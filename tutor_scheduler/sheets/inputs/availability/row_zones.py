"""Reads a time zone that is given on each row of availability."""

import re
from collections.abc import Sequence
from dataclasses import replace
from zoneinfo import ZoneInfo

from ...cells import dates
from ...cells.findings import place
from ...cells.text import UnreadableError, can_read, folded, quoted
from .responses import Response
from .tab_reader import ParsedTab, TabReader

HEADING = re.compile(r"time[ _]?zone|\btz\b|^zone$|fuseau|zona horaria|zeitzone")
# People type EST all year round, so each stands for a region and not for an offset.
REGIONS = {
    r"e[sd]?t|eastern": "America/New_York",
    r"cd?t|central": "America/Chicago",
    r"m[sd]?t|mountain": "America/Denver",
    r"p[sd]?t|pacific": "America/Los_Angeles",
    r"bst|uk": "Europe/London",
    r"ces?t|central european": "Europe/Paris",
    r"ees?t": "Europe/Athens",
    r"wat": "Africa/Lagos",
    r"cat": "Africa/Maputo",
    r"eat": "Africa/Nairobi",
    r"sast": "Africa/Johannesburg",
    r"sgt": "Asia/Singapore",
    r"hkt": "Asia/Hong_Kong",
    r"jst": "Asia/Tokyo",
    r"kst": "Asia/Seoul",
    r"ae[sd]?t": "Australia/Sydney",
    r"nz[sd]?t": "Pacific/Auckland",
}


def with_row_zones(reader: TabReader, parsed: ParsedTab) -> ParsedTab:
    """Gives each response the zone in its row. A row whose zone is not clear counts as unreadable."""
    rows = [(response, response.row.index) for response in parsed.responses if response.row]
    for at, heading in parsed.unread.items():
        if not HEADING.search(folded(heading)):
            continue
        cells = {reader.tab.cell(row, at) for _, row in rows}
        if any(can_read(lambda text: _zone(text, reader.zone), cell) for cell in cells):
            _read_zones(reader, rows, at)
            return replace(parsed, unread={other: text for other, text in parsed.unread.items() if other != at})
    return parsed


def _read_zones(reader: TabReader, rows: Sequence[tuple[Response, int]], column: int) -> None:
    for response, row in rows:
        text = reader.tab.cell(row, column)
        try:
            response.zone = _zone(text, reader.zone) if text else None
        except UnreadableError as error:
            for answer in response.answers.values():
                fault = UnreadableError(f"The time zone {quoted(text)} is not clear. {error}")
                answer.fail(place(reader.tab, row, column), fault, answer.asked)
                answer.marked, answer.unread_cells = {}, answer.filled


def _zone(text: str, own: ZoneInfo) -> ZoneInfo:
    """Reads a zone's name, its usual letters, or a whole offset. CST and IST each stand for several."""
    short = re.sub(r"(?: standard| daylight)? time$", "", folded(text))
    if short == "cst" and own.key.startswith("America/"):
        short = "ct"
    if region := next((name for letters, name in REGIONS.items() if re.fullmatch(letters, short)), None):
        return ZoneInfo(region)
    if offset := re.fullmatch(r"(?:utc|gmt) ?([+-])0?(\d|1[0-2])(?::00)?", short):
        return ZoneInfo(f"Etc/GMT{-int(offset[1] + offset[2]):+}")  # these names have the sign reversed
    return dates.time_zone(text)
