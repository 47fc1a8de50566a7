"""What managers see of open shifts."""

from collections.abc import Sequence
from datetime import date, datetime
from zoneinfo import ZoneInfo

from .....sheets.record.cover_requests import CoverRequest, CoverState
from .....sheets.record.runs import State
from .....sheets.record.shifts import Shift
from .....solver.english import count, listed, long_date, money
from .....solver.week import ANY_TOPIC
from ....slack.blocks import STATE_BLOCK, Block, Message, button, button_row, context, section
from ....slack.escaping import escaped
from ....slack.feature import Feature, HomeItem, HomeRank
from ....slack.run_messages import plan_again_buttons
from ....slack.tutor_text import shift_times
from ....workflow.published_weeks import PublishedWeeks
from ....workflow.week_names import name_weeks
from ..status_messages import approval_buttons, open_button
from .actions import EACH_PRESS, MOST_OPEN, WEEKS_EACH_PRESS, Lack, Opening, Overspend, began_unfilled
from .fitting import ENOUGH
from .rounds import NOBODY_CAN, is_late

COMMAND = "open"
OPEN_WEEKS, OPEN_GAP, CLOSE, ALLOW, SEEN, ASK = (
    "open_weeks",
    "open_gap",
    "open_close",
    "open_allow",
    "open_seen",
    "open_ask",
)
MOST_LINES, MOST_ROWS = 6, 12
MOST_ON_HOME = 3  # more than these are one line


def open_weeks_button(label: str, first_days: Sequence[date], since: datetime) -> Block:
    """Gives a button that opens some weeks' gaps. It is taken away once any are opened after `since`."""
    return button(label, OPEN_WEEKS, " ".join([f"{since.timestamp():.0f}", *map(str, first_days)]))


def gaps_opened(
    openings: Sequence[Opening],
    later_weeks: Sequence[date],
    again: Block,
    off: Sequence[Block],
    zone: ZoneInfo,
    slash: str,
) -> Message:
    """Says what a press opened and what it left. `again` is the same button, which goes on from there.

    `off` lists the hours that time off leaves unworked.
    """
    opened = [cover for opening in openings for cover in opening.opened]
    unworkable = [lack for opening in openings for lack in opening.unworkable]
    asked = {key for cover in opened for key in cover.asked}
    if opened:
        title = f"I have opened {count(len(opened), 'shift')}"
        lines = [f"{_about(cover, zone)} · {_progress(cover)}" for cover in opened]
        who = f"I am asking {count(len(asked), 'tutor')}" if asked else "Tutors can see them in their lists"
        lead = f":mega: *{title}.* {who}, and will tell you of any that is unfilled the day before."
        blocks = [section(f"{lead}\n{_bullets(lines)}")]
    else:
        title = "No minimum is missed ahead, so there is nothing to open"
        if any(opening.left for opening in openings):
            title = "I have opened no more"
        elif any(opening.already_open for opening in openings):
            title = "All that can be opened is open already"
        elif unworkable or off:
            title = "I have opened nothing"
        blocks = [section(f"*{title}.*")]
    blocks += _not_opened(openings, later_weeks, again, zone)
    blocks += [*_nobody_could(unworkable, zone), *off]
    blocks += [block for opening in openings for block in _over_budget(opening.overspend)]
    return Message(title, [*blocks, context(f"`{slash} {COMMAND}` shows how they stand. Times are in {zone.key}.")])


def _not_opened(openings: Sequence[Opening], later_weeks: Sequence[date], again: Block, zone: ZoneInfo) -> list[Block]:
    lines = []
    if left := [lack for opening in openings for lack in opening.left]:
        is_cut_short = any(len(each.opened) + len(each.left) > ENOUGH for each in openings)
        number = f"{'at least ' if is_cut_short else ''}{count(len(left), 'more shift')}"
        lines.append(f"*Not opened yet: {number}*, from {shift_times(left[0].shift, zone)} on.")
    if later_weeks:
        lines.append(f"*I have not yet looked at the {name_weeks(later_weeks)}.*")
    if not lines:
        return []
    if any(opening.is_full for opening in openings):
        lines.append(f"A week can have {MOST_OPEN} open at once. Press again when some are taken or closed, or replan.")
    else:
        lines.append(
            f"One press opens the soonest {EACH_PRESS}, in up to {WEEKS_EACH_PRESS} weeks, to spare the tutors."
        )
    return [section(f":warning: {' '.join(lines)}"), button_row(again)]


def untaken_opened(weeks: PublishedWeeks, cover: CoverRequest, opening: Opening, zone: ZoneInfo) -> Message:
    owner = escaped(weeks.name(cover.shift.tutor), 80)
    what = f"{owner}'s shift on {shift_times(cover.shift, zone)}"
    if opening.unworkable:
        text = (
            f":warning: *Nobody could work {what}*, even outside their availability: each is on shift, is off, is not "
            f"in Slack or would break a rule. It is still {owner}'s. You can shorten it, move it or remove it."
        )
    elif opening.opened:
        more = len(set(opening.opened[0].asked) - set(cover.asked))
        asking = (
            f"I am asking {count(more, 'more tutor')}." if more else "There is nobody more whom I may ask just now."
        )
        text = (
            f":mega: *{what} is open to everyone.* {asking} Anyone who could work it, even outside their "
            f"availability, now finds it under open shifts. It is {owner}'s until someone takes it."
        )
    else:
        text = f"{what} is open already."
    return Message(what, [section(text), *_over_budget(opening.overspend), context(f"Times are in {zone.key}.")])


def hours_asked(name: str, opening: Opening, zone: ZoneInfo, *, is_published: bool) -> Message:
    name = escaped(name, 80)
    if not opening.opened:
        text = f"{name} has already been asked for those hours."
        return Message(text, [section(text)])
    hours = listed([shift_times(cover.hours_for(cover.only_for), zone) for cover in opening.opened])
    if opening.opened[0].offered:
        then = "A yes gives them the hours, and I will tell you either way."
    else:
        then = "A yes adds to their availability for that week. I will tell you either way, and what to press next."
        if is_published:
            then = f"Those hours help only if other shifts move too. {then}"
    blocks = [section(f":mega: *I am asking {name}* about {hours}. {then}"), *_over_budget(opening.overspend)]
    return Message(f"I am asking {name}", [*blocks, context(f"Times are in {zone.key}.")])


def overview(
    weeks: PublishedWeeks,
    covers: Sequence[CoverRequest],
    gaps: dict[date, tuple[list[Lack], list[Lack]]],
    overspends: Sequence[Overspend],
    now: datetime,
    zone: ZoneInfo,
) -> list[Block]:
    """Lists what is open, what could be opened, and what nobody could work."""
    blocks = []
    if covers:
        blocks += [section("*Waiting for a tutor*"), *(_row(weeks, cover, zone) for cover in covers[:MOST_ROWS])]
    if later := covers[MOST_ROWS:]:
        after = button(f"Show {len(later)} more", COMMAND, f"after {covers[MOST_ROWS - 1].id}")
        blocks.append(button_row(after))
    blocks += [block for each in overspends for block in _over_budget(each)]
    for first_day, (workable, _) in gaps.items():
        if workable:
            title = f"*Gaps that could be opened, week of {long_date(first_day)}*"
            label = "Open this gap" if len(workable) == 1 else "Open these gaps"
            beyond = "\nThese are the soonest, and there may be more." if len(workable) > ENOUGH else ""
            blocks += [
                section(f"{title}\n{_lacks(workable, zone)}{beyond}"),
                button_row(open_weeks_button(label, [first_day], now)),
            ]
    blocks += _nobody_could([lack for _, unworkable in gaps.values() for lack in unworkable], zone)
    blocks += in_time_off(weeks, [*gaps], now, zone)
    if not blocks:
        looked_at = f"the week of {listed([long_date(day) for day in gaps])} misses no minimum from now on"
        return [section(f"No shifts are open, and {looked_at if gaps else 'no published week is ahead'}.")]
    return [*blocks, context(f"Times are in {zone.key}.")]


def in_time_off(weeks: PublishedWeeks, first_days: Sequence[date], now: datetime, zone: ZoneInfo) -> list[Block]:
    """Lists the hours of some weeks that are not over, and that nobody works because their tutor is off."""
    calendars = [weeks.calendar(first_day) for first_day in first_days]
    missed = [
        part
        for person, own in weeks.by_person.items()
        for shift in own
        for part in weeks.away.missed(person, shift)
        if now < part.end and any(map(part.within, calendars))
    ]
    if not missed:
        return []
    missed.sort(key=lambda part: part.start)
    lines = [f"{shift_times(part, zone)} · {escaped(weeks.name(part.tutor), 80)}" for part in missed]
    lead = ":warning: *These tutors are off, and nobody has taken over*"
    return [section(f"{lead}\n{_bullets(lines)}\nHome has buttons to edit those shifts, or to replan.")]


def approval(weeks: PublishedWeeks, cover: CoverRequest, zone: ZoneInfo, *, soon: bool) -> Message:
    what = "more hours" if cover.only_for else "an open shift"
    title = f"{'It starts soon: approve' if soon else 'Approve'} {escaped(weeks.name(cover.taker), 80)} taking {what}?"
    times = shift_times(cover.hours_for(cover.taker), zone)
    blocks = [
        section(f"*{title}*\n{times} ({zone.key})\n:warning: {escaped(cover.note, 2000)}"),
        approval_buttons(cover),
        context("They have said yes. Until you answer, nobody works these hours.") | {"block_id": STATE_BLOCK},
    ]
    return Message(title, blocks)


def unfilled(weeks: PublishedWeeks, covers: Sequence[CoverRequest], slash: str, zone: ZoneInfo) -> Message:
    title = f"{count(len(covers), 'open shift')} {'is' if len(covers) == 1 else 'are'} still unfilled"
    later = f"And {len(covers) - MOST_LINES} more: `{slash} {COMMAND}` lists them. " if covers[MOST_LINES:] else ""
    small_print = f"{later}Each stays open until it begins, unless you close it. Times are in {zone.key}."
    rows = [_row(weeks, cover, zone) for cover in covers[:MOST_LINES]]
    return Message(title, [section(f":warning: *{title}.*"), *rows, context(small_print)])


def answered(
    weeks: PublishedWeeks, cover: CoverRequest, now: datetime, zone: ZoneInfo, *, features: Sequence[Feature]
) -> Message:
    """Passes on a tutor's yes or no to a request for more hours, with what to press next."""
    name, first_day = escaped(weeks.name(cover.only_for), 80), weeks.first_day(cover.shift.start)
    times, buttons = shift_times(cover.hours_for(cover.only_for), zone), []
    title = f"{name} said {'no' if cover.state == CoverState.REFUSED else 'yes'} to {times}"
    is_published = weeks.published.includes(weeks.calendar(first_day))
    if cover.state == CoverState.TAKEN:
        text = "Those hours are now theirs, in the published week."
    elif cover.state == CoverState.REFUSED:
        text = "Nothing has changed."
    else:
        drafts = weeks.runs.of_week(first_day, State.DRAFT)
        first_days = [run.week for run in weeks.runs.series_of(drafts[-1])] if drafts else [first_day]
        buttons = plan_again_buttons(features, first_days)
        text = "They are now available then, for that week only. They have no shift then yet."
        if buttons:
            text += f" Press *{buttons[0]['text']['text']}* for a schedule that can use those hours."
            text += " It takes the place of the waiting draft, and of any edits to that." if drafts else ""
            text += " It may move others, so you see it before it replaces the published week." if is_published else ""
        if silent := _yet_to_answer(weeks, first_day, now):
            text += f" I am still waiting to hear about more hours from {escaped(listed(silent), 300)}."
    if is_published and cover.state != CoverState.TAKEN:
        buttons.append(open_weeks_button("Open the week's gaps", [first_day], now))
    rows = map(button_row, buttons)  # one each, as a row goes whole when one of its buttons no longer applies
    return Message(title, [section(f"*{title}.*\n{text}"), *rows, context(f"Times are in {zone.key}.")])


def _yet_to_answer(weeks: PublishedWeeks, first_day: date, now: datetime) -> list[str]:
    """Names those who were asked for more hours in a week and have not said, since advice may need them all."""
    asked = [cover for cover in weeks.live_covers(now) if cover.only_for and cover.state == CoverState.OPEN]
    return sorted({weeks.name(cover.only_for) for cover in asked if weeks.first_day(cover.shift.start) == first_day})


def open_shifts_for_home(weeks: PublishedWeeks, now: datetime, zone: ZoneInfo) -> list[HomeItem]:
    """Lists those that await approval, those that began unfilled, and those that are open."""
    items, live = [], [cover for cover in weeks.live_covers(now) if not cover.shift.tutor]
    for cover in (cover for cover in live if cover.state == CoverState.ACCEPTED):
        taker = escaped(weeks.name(cover.taker), 80)
        times = shift_times(cover.hours_for(cover.taker), zone)
        text = f"*{times}* · {taker} has accepted an open shift.\n:warning: {escaped(cover.note, 2000)}"
        items.append(HomeItem(HomeRank.WAITING, [section(text), approval_buttons(cover)], cover.shift.start))
    if missed := [*filter(began_unfilled, weeks.covers.all)]:
        lines = _bullets([_about(cover, zone) for cover in missed])
        seen = button("Seen", SEEN, f"{missed[-1].shift.start.timestamp():.0f}")
        text = f":warning: {count(len(missed), 'open shift')} began unfilled.\n{lines}"
        items.append(HomeItem(HomeRank.WAITING, [section(text) | {"accessory": seen}], missed[0].shift.start))
    unanswered = [cover for cover in live if cover.state == CoverState.OPEN]
    pressing = [cover for cover in unanswered if is_late(cover, now) or cover.note == NOBODY_CAN]
    if len(pressing) <= MOST_ON_HOME:
        items += [HomeItem(HomeRank.WAITING, [_row(weeks, cover, zone)], cover.shift.start) for cover in pressing]
    else:
        items.append(_in_one_line(HomeRank.WAITING, pressing, now, zone))
    if others := [cover for cover in unanswered if cover not in pressing]:  # Home lists their gaps already
        items.append(_in_one_line(HomeRank.COMING, others, now, zone))
    return items


def _in_one_line(rank: HomeRank, covers: Sequence[CoverRequest], now: datetime, zone: ZoneInfo) -> HomeItem:
    line = section(f":mega: Still unfilled: {count(len(covers), 'open shift')}, from {_about(covers[0], zone)}")
    return HomeItem(rank, [line | {"accessory": button("See open shifts", COMMAND, "all")}], now)


def _row(weeks: PublishedWeeks, cover: CoverRequest, zone: ZoneInfo) -> Block:
    whose = f" · {escaped(weeks.name(cover.shift.tutor), 80)}'s shift" if cover.shift.tutor else ""
    progress = _progress(cover)
    if cover.only_for and cover.state == CoverState.OPEN:
        progress = f"{escaped(weeks.name(cover.only_for), 80)} has not answered"
    line = section(f"*{shift_times(cover.shift, zone)}*{_topic(cover.needed_for)}{whose}\n:mega: {progress}")
    if cover.shift.tutor:
        return line if cover.opened_by or cover.state != CoverState.OPEN else line | {"accessory": open_button(cover)}
    return line | {"accessory": button("Close", CLOSE, cover.id)} if cover.waiting else line


def _progress(cover: CoverRequest) -> str:
    if cover.state == CoverState.ACCEPTED:
        return "accepted, and waiting for approval"
    if not cover.waiting:
        return "it has begun"
    if cover.note == NOBODY_CAN:
        return "nobody could work it now"
    if not (asked := cover.candidates if cover.shift.tutor else [shift.tutor for shift in cover.offered]):
        return "listed for tutors, nobody asked yet" if cover.opened_by else "nobody free so far"
    return f"{len(asked)} asked{', outside availability' if set(asked) <= set(cover.asked_outside) else ''}"


def _nobody_could(lacks: Sequence[Lack], zone: ZoneInfo) -> list[Block]:
    why = (
        "Whoever teaches that is off, on shift or not in Slack, would break a rule, or would be asked for night hours."
    )
    return [section(f":warning: *Nobody could work these*\n{_lacks(lacks, zone)}"), context(why)] if lacks else []


def _over_budget(overspend: Overspend | None) -> list[Block]:
    if overspend is None:
        return []
    first_day, cost, budget = overspend
    text = (
        f"If all are taken, the week of {long_date(first_day)} could cost {money(cost)}, over the budget of "
        f"{money(budget)}. I will ask you about each that goes over, unless you allow it now."
    )
    return [section(text), button_row(button(f"Allow up to {money(cost)}", ALLOW, f"{first_day} {cost}"))]


def _lacks(lacks: Sequence[Lack], zone: ZoneInfo) -> str:
    """Lists gaps, with one line for all the topics that lack the same hours."""
    topics: dict[Shift, list[str]] = {}
    for topic, shift in lacks:
        topics.setdefault(shift, []).append(topic)
    named = {
        shift: listed(sorted(set(each) - {"", ANY_TOPIC}), 3) if set(each) - {"", ANY_TOPIC} else ""
        for shift, each in topics.items()
    }
    return _bullets([f"{shift_times(shift, zone)}{_topic(names)}" for shift, names in named.items()])


def _about(cover: CoverRequest, zone: ZoneInfo) -> str:
    return f"{shift_times(cover.shift, zone)}{_topic(cover.needed_for)}"


def _topic(topic: str) -> str:
    return f" · {escaped(topic, 200)}" if topic not in ("", ANY_TOPIC) else ""


def _bullets(lines: Sequence[str]) -> str:
    more = [f"and {len(lines) - MOST_LINES} more"] if lines[MOST_LINES:] else []
    return "\n".join(f"• {line}" for line in (*lines[:MOST_LINES], *more))
