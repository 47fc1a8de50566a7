"""The tutors' requests for cover, as a manager's Home lists them."""

from datetime import datetime
from zoneinfo import ZoneInfo

from ....sheets.record.cover_requests import CoverRequest, CoverState
from ...slack.blocks import section
from ...slack.escaping import escaped
from ...slack.feature import HomeItem, HomeRank
from ...slack.tutor_text import shift_times
from ...workflow.published_weeks import PublishedWeeks
from .actions import alarm_time
from .status_messages import approval_buttons, open_button, progress, seen_button
from .untaken import is_unseen


def requests_for_home(weeks: PublishedWeeks, now: datetime, zone: ZoneInfo) -> list[HomeItem]:
    """Lists those that await approval, that nobody took, and for which cover is still sought."""

    def item(cover: CoverRequest) -> HomeItem | None:
        start = cover.shift.start
        about = f"*{shift_times(cover.shift, zone)}* · {escaped(weeks.name(cover.shift.tutor), 80)}"
        missed = weeks.away.missed(weeks.roster.one(cover.shift.tutor), cover.shift)
        waits_as_time_off = any(now < part.end for part in missed)  # so Home has it under Waiting for you already
        if is_unseen(weeks, cover, now) and not waits_as_time_off:
            text = f":warning: {about} asked for cover, and nobody took it. Check that someone worked it."
            return HomeItem(HomeRank.WAITING, [section(text) | {"accessory": seen_button(cover)}], start)
        if not weeks.is_live(cover, now):
            return None
        if cover.state == CoverState.OPEN:
            is_late = now >= alarm_time(cover)
            line = section(f":mag: {about} · {progress(cover)}")
            if is_late and not cover.opened_by:
                line |= {"accessory": open_button(cover)}
            return HomeItem(HomeRank.WAITING if is_late and not waits_as_time_off else HomeRank.COMING, [line], start)
        returned = cover.return_from(cover.taker)
        swap = f", in return for {shift_times(returned, zone)}" if returned else ""
        accepted = f"{escaped(weeks.name(cover.taker), 80)} has accepted{swap}.\n:warning: {escaped(cover.note, 2000)}"
        return HomeItem(HomeRank.WAITING, [section(f"{about} · {accepted}"), approval_buttons(cover)], start)

    return [found for cover in weeks.covers.all if cover.shift.tutor and (found := item(cover))]
