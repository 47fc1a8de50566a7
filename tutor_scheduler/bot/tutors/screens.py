"""What `me`, `now`, `cover` and the App Home show, as pure functions."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import groupby
from zoneinfo import ZoneInfo

from ...sheets.inputs.time_off import Absence
from ...sheets.record.cover_requests import CoverRequest, CoverState
from ...sheets.record.shifts import Shift
from ...solver.calendar import WEEK
from ...solver.english import count, listed, long_date
from ..slack.asking_tutor import AskingTutor
from ..slack.blocks import Block, Message, actions, button, context, escaped, header, section, sections
from ..slack.tutor_text import day, length, period, standing, when
from ..workflow.published_weeks import PublishedWeeks

MOST_LISTED = 30


def my_weeks(tutor: AskingTutor, now: datetime) -> list[Block]:
    weeks, blocks = tutor.weeks, []
    offered = {cover.shift: cover for cover in weeks.live_covers(now)}

    def line(shift: Shift, away: Sequence[Absence]) -> str:
        state = "done" if shift.end <= now else "*on now*" if shift.start <= now else ""
        if not state and any(off.start < shift.end and shift.start < off.end for off in away):
            state = ":warning: in your time off, but still yours"
        state = f":mag: {standing(offered[shift])}" if shift in offered else state
        return f"• {when(shift, tutor.zone)}" + f" · {state}" * bool(state)

    left = weeks.by_person.get(tutor.person, [])
    for title, monday in (("This week", weeks.monday(now)), ("Next week", weeks.monday(now) + WEEK)):
        calendar = weeks.calendar(monday)
        own = [shift for shift in left if shift.within(calendar)]
        left = [shift for shift in left if shift not in own]  # one that runs on into Monday is shown once
        published = weeks.shifts.has_week(calendar) or weeks.tabs.runs.published(monday)
        away = weeks.time_off(tutor.person, monday)
        lines = [line(shift, away) for shift in own] or ["You have no shifts." if published else "Not published yet."]
        lines += [f"Time off: {period(*off, tutor.zone)}" for off in away[:7]]
        blocks += sections([f"*{title}*, from {long_date(monday)}" + f" · {length(own)}" * bool(own), *lines])
    accepted = [shift for shift, cover in offered.items() if cover.taker == tutor.person.email]
    blocks += sections([f":hourglass: Not yours until a manager approves: {when(s, tutor.zone)}" for s in accepted])
    return [*blocks, context(f"Times are in {tutor.zone.key}.")]


def me(tutor: AskingTutor, now: datetime) -> Message:
    return Message("Your shifts", [*my_weeks(tutor, now), tutor_buttons()])


def tutor_buttons() -> Block:
    return actions(
        button("Find cover", "cover", "all"),
        button("Take time off", "off", "new"),
        button("Change availability", "availability", "standing"),
    )


def on_now(shifts: Mapping[Shift, str], topic: str, now: datetime, zone: ZoneInfo) -> Message:
    """`shifts` gives each one's tutor by name."""

    def clock(moment: datetime) -> str:
        local = moment.astimezone(zone)
        return f"{local:%H:%M}" if local.date() == now.astimezone(zone).date() else f"{day(local)}, {local:%H:%M}"

    def grouped(word: str, people: list[tuple[datetime, str]], most: int) -> list[str]:
        groups = groupby(sorted(people), key=lambda entry: entry[0])
        lines = [f"• {word} {clock(at)}: {escaped(listed([name for _, name in same], 25), 600)}" for at, same in groups]
        return lines[:most]

    on = [(shift.end, name) for shift, name in shifts.items() if shift.start <= now < shift.end]
    later = [(shift.start, name) for shift, name in shifts.items() if shift.start > now]
    title = "On now" + f" for {escaped(topic, 100)}" * bool(topic)
    blocks = [
        *sections(
            [f"*{title}*" + f" · {count(len(on), 'tutor')}" * bool(on), *(grouped("Until", on, 8) or ["Nobody."])]
        ),
        *sections(["*Next*", *(grouped("From", later, 3) or ["No later shift is published."])]),
        context(f"Times are in {zone.key}."),
    ]
    return Message(title, blocks)


def shifts_to_offer(tutor: AskingTutor, shifts: Sequence[Shift], now: datetime) -> list[Block]:
    offered = {cover.shift: cover for cover in tutor.weeks.live_covers(now)}

    def row(shift: Shift) -> Block:
        if cover := offered.get(shift):
            text, control = f"\n:mag: {standing(cover).capitalize()}", button("Keep it", "withdraw", cover.id)
        else:
            text, control = "", button("Find cover", "offer", shift.start.isoformat(), "primary")
        return section(f"*{when(shift, tutor.zone)}*{text}") | {"accessory": control}

    later = f" {count(len(shifts) - MOST_LISTED, 'later shift')} not shown." * (len(shifts) > MOST_LISTED)
    return [*map(row, shifts[:MOST_LISTED]), context(f"Times are in {tutor.zone.key}.{later}")]


def open_requests(weeks: PublishedWeeks, covers: Sequence[CoverRequest], zone: ZoneInfo) -> list[Block]:
    """For managers."""

    def about(cover: CoverRequest) -> str:
        return f"*{when(cover.shift, zone)}* · {escaped(weeks.name(cover.shift.tutor), 80)}"

    blocks, shown = [header("Open cover requests")], covers[:MOST_LISTED]
    for cover in (cover for cover in shown if cover.state == CoverState.ACCEPTED):
        accepted = f"{escaped(weeks.name(cover.taker), 80)} has accepted.\n:warning: {escaped(cover.note)}"
        blocks += [section(f"{about(cover)} · {accepted}"), approval_buttons(cover)]
    lines = [f"{about(cover)} · {standing(cover)}" for cover in shown if cover.state == CoverState.OPEN]
    lines += [f"And {len(covers) - len(shown)} more, in the Requests tab."] * (len(covers) > len(shown))
    return [*blocks, *sections(lines), context(f"Times are in {zone.key}.") if covers else section("None.")]


def approval_buttons(cover: CoverRequest) -> Block:
    value = f"{cover.id} {cover.token}"
    return actions(button("Approve", "approve", value, "primary"), button("Decline", "decline", value))
