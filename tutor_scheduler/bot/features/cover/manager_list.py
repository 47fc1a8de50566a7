"""The requests for cover, as a manager's Home lists them."""

from collections.abc import Sequence
from zoneinfo import ZoneInfo

from ....sheets.record.cover_requests import CoverRequest, CoverState
from ...slack.blocks import Block, context, header, section, sections
from ...slack.escaping import escaped
from ...slack.tutor_text import shift_times
from ...workflow.published_weeks import PublishedWeeks
from .messages import MOST_LISTED, approval_buttons, progress


def open_requests(weeks: PublishedWeeks, covers: Sequence[CoverRequest], zone: ZoneInfo) -> list[Block]:
    """Lists the requests for a manager's Home, with buttons for those that await approval."""

    def about(cover: CoverRequest) -> str:
        return f"*{shift_times(cover.shift, zone)}* · {escaped(weeks.name(cover.shift.tutor), 80)}"

    blocks, shown = [header("Open cover requests")], covers[:MOST_LISTED]
    for cover in (cover for cover in shown if cover.state == CoverState.ACCEPTED):
        accepted = f"{escaped(weeks.name(cover.taker), 80)} has accepted.\n:warning: {escaped(cover.note)}"
        blocks += [section(f"{about(cover)} · {accepted}"), approval_buttons(cover)]
    lines = [f"{about(cover)} · {progress(cover)}" for cover in shown if cover.state == CoverState.OPEN]
    if len(covers) > len(shown):
        lines.append(f"And {len(covers) - len(shown)} more, in the Requests tab.")
    return [*blocks, *sections(lines), context(f"Times are in {zone.key}.") if covers else section("None.")]
