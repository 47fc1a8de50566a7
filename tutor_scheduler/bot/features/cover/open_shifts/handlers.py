"""Answers `open` and the buttons of open shifts, and gives the buttons that go in a report and on Home."""

from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from .....sheets.record.cover_requests import CoverRequest, CoverState
from .....sheets.record.proposed_change import outside
from .....sheets.record.runs import Run, State
from .....sheets.record.shifts import Shift
from .....solver.english import long_date, money
from .....solver.result import Ask
from .....solver.week import Week
from ....slack.asking_tutor import AskingTutor, tutor_if_any, tutor_of, usable_weeks
from ....slack.blocks import Block, Message, button, button_row
from ....slack.context import BotContext
from ....slack.escaping import escaped
from ....slack.feature import Command, Handler, HomeGap
from ....slack.interaction import Interaction
from ....slack.tutor_text import shift_times, zone_of
from ....workflow.current_shifts import CurrentShifts
from ....workflow.nobody_on import as_published
from ....workflow.published_weeks import PublishedWeeks
from ....workflow.publishing import Recorded
from ....workflow.services import SheetError
from ..ask_messages import ask as ask_to_cover
from ..case import GONE, GoneError
from ..reaching import reaching
from ..status_messages import CHECKING, OPEN_UNTAKEN
from . import manager_messages, more_hours, outdated_button_text, tutor_messages
from .actions import OpenShifts, fit_for, fitting_for, opened_in, overspend, unopened
from .fitting import Fitting
from .gaps import lacking, no_longer_needed
from .more_hours import HoursWanted
from .rounds import is_round_due, waiting_by_week
from .tutor_messages import Choice

WEEKS_SHOWN = 2  # whose gaps a manager sees, unless she names a week
MOST_STRETCHES = 10  # in one request for more hours. Each takes two blocks of its message.


def show(interaction: Interaction) -> None:
    (_show_to_manager if interaction.by_manager else show_to_tutor)(interaction)


def show_to_tutor(interaction: Interaction) -> None:
    tutor = tutor_of(interaction)
    weeks, key, choices = tutor.weeks, tutor.person.key, []
    fitting_of = _recent_fittings(interaction, weeks)
    for cover in _open_to(tutor, interaction.now()):
        fitting = fitting_of(weeks.first_day(cover.shift.start))
        if fitting.reading.errors:
            raise SheetError(fitting.reading.findings)
        if fit := fit_for(fitting, cover, key):
            choices.append(Choice(cover, fit.shift, fit.is_outside))
    message = tutor_messages.open_to_tutor(weeks, choices, tutor.zone)
    waiting = (cover for cover in weeks.live_covers(interaction.now()) if cover.state == CoverState.OPEN)
    if not choices and (asked := [cover for cover in waiting if key in cover.candidates and not cover.opened_by]):
        message = ask_to_cover(weeks, asked[0], key, tutor.zone)  # which is a shift that they could take
    interaction.reply(message)


def _open_to(tutor: AskingTutor, now: datetime) -> list[CoverRequest]:
    """Gives what managers have opened to all, but for the tutor's own shifts."""
    covers = [cover for cover in tutor.weeks.live_covers(now) if cover.state == CoverState.OPEN and cover.opened_by]
    return [cover for cover in covers if not cover.only_for and cover.shift.tutor != tutor.person.key]


def _show_to_manager(interaction: Interaction) -> None:
    """Shows a week that she names, or else the next ones. `after` and a request's ID shows those listed after it."""
    weeks, now = usable_weeks(interaction), interaction.now()
    fitting_of, covers = _recent_fittings(interaction, weeks), weeks.live_covers(now)
    first_days = weeks.published_from(weeks.first_day(now))[:WEEKS_SHOWN]
    if (last := interaction.text.removeprefix("after ")) in (ids := [cover.id for cover in covers])[:-1]:
        covers, first_days = covers[ids.index(last) + 1 :], []
    elif named := interaction.first_day_if_named:
        covers, first_days = [cover for cover in covers if weeks.first_day(cover.shift.start) == named], [named]
    fittings = {first_day: fitting_of(first_day) for first_day in first_days}
    gaps = {first_day: unopened(fitting) for first_day, fitting in fittings.items()}
    costs = [cost for fitting in fittings.values() if (cost := overspend(fitting, opened_in(fitting)))]
    blocks = manager_messages.overview(weeks, covers, gaps, costs, now, _zone(interaction, weeks))
    if (tutor := tutor_if_any(interaction)) and _open_to(tutor, now):
        blocks.append(button_row(button("See which I can take", tutor_messages.MINE, "all")))
    interaction.reply(Message("Open shifts", blocks))


def _recent_fittings(interaction: Interaction, weeks: PublishedWeeks) -> Callable[[date], Fitting]:
    """Gives each week as it was lately read, to show choices. Each choice is judged afresh when it is made."""
    current = CurrentShifts(partial(interaction.bot.reading, keep_past=True), weeks, interaction.now())
    return partial(fitting_for, current, reachable=reaching(interaction.bot, weeks))


def _zone(interaction: Interaction, weeks: PublishedWeeks) -> ZoneInfo:
    return zone_of(None, interaction.asker, weeks)


def _press(step: Callable[[Interaction, OpenShifts], Message | str], interaction: Interaction) -> None:
    """Takes a step. A message is for the presser alone, and plain words take the place of the button."""
    bot, weeks = interaction.bot, usable_weeks(interaction)
    try:
        outcome = step(interaction, OpenShifts(bot.batches, weeks, reaching(bot, weeks)))
    except GoneError as error:
        outcome = escaped(str(error))
    try:
        if isinstance(outcome, Message):
            interaction.reply(outcome)
        else:
            interaction.settle(outcome)
    finally:  # only now, or the sender might put its own words in the place of this button first
        bot.wake_sender.set()


def _request(interaction: Interaction, steps: OpenShifts) -> CoverRequest:
    """Finds the request whose ID starts the button's value. Another process may have only just recorded it."""
    name = interaction.text.partition(" ")[0]
    if cover := steps.weeks.covers.get(name) or interaction.bot.fresh_published_weeks().covers.get(name):
        return cover
    raise GoneError(GONE)


def open_weeks(interaction: Interaction, steps: OpenShifts) -> Message:
    first_days = sorted(map(date.fromisoformat, interaction.text.split()[1:]))
    return _open(interaction, steps, manager_messages.OPEN_WEEKS, first_days)


def open_gap(interaction: Interaction, steps: OpenShifts) -> Message:
    window = Shift("", *map(datetime.fromisoformat, interaction.text.split()))
    return _open(interaction, steps, manager_messages.OPEN_GAP, [steps.weeks.first_day(window.start)], window)


def _open(
    interaction: Interaction, steps: OpenShifts, action: str, first_days: Sequence[date], window: Shift | None = None
) -> Message:
    openings = steps.open_gaps(first_days, interaction.asker.name, window)
    zone, again = _zone(interaction, steps.weeks), button("Open more", action, interaction.text)
    off = manager_messages.in_time_off(steps.weeks, first_days, interaction.now(), zone)
    return manager_messages.gaps_opened(
        openings, first_days[len(openings) :], again, off, zone, interaction.bot.command
    )


def open_untaken(interaction: Interaction, steps: OpenShifts) -> Message:
    cover = _request(interaction, steps)
    opening = steps.open_untaken(cover, interaction.asker.name)
    return manager_messages.untaken_opened(steps.weeks, cover, opening, _zone(interaction, steps.weeks))


def close(interaction: Interaction, steps: OpenShifts) -> str:
    closed = steps.close(_request(interaction, steps), interaction.asker.name)
    return f"{shift_times(closed.shift, _zone(interaction, steps.weeks))} is closed, and tutors can no longer take it."


def allow(interaction: Interaction, steps: OpenShifts) -> str:
    day, cents = interaction.text.split()
    first_day, cost = date.fromisoformat(day), int(cents)
    if not steps.allow(first_day, cost):
        return "No shifts of that week are open any more."
    return (
        f":white_check_mark: The shifts that are open now may take the week of {long_date(first_day)} up to "
        f"{money(cost)} without asking you."
    )


def mark_seen(interaction: Interaction, steps: OpenShifts) -> str:
    steps.mark_seen(datetime.fromtimestamp(int(interaction.text), UTC), interaction.asker.name)
    return f"Seen by <@{interaction.asker.id}>."


def ask(interaction: Interaction, steps: OpenShifts) -> Message:
    wanted, weeks = HoursWanted.parse(interaction.text), steps.weeks
    opening = more_hours.ask_for_hours(steps, wanted, interaction.asker.name)
    name, zone = weeks.name(wanted.tutor), _zone(interaction, weeks)
    return manager_messages.hours_asked(name, opening, zone, is_published=wanted.is_published(weeks.runs))


def take(interaction: Interaction, steps: OpenShifts) -> str:
    tutor = tutor_of(interaction)
    taken = steps.take(_request(interaction, steps), tutor.person.key, interaction.text.partition(" ")[2])
    times = shift_times(taken.hours_for(tutor.person.key), tutor.zone)
    if taken.state == CoverState.TAKEN:
        return f":white_check_mark: *{times} is yours.* Thank you."
    return f":hourglass: *Thank you.* A manager has to approve {times}, so it is not yours until I say so."


def say_yes(interaction: Interaction, steps: OpenShifts) -> str:
    key = tutor_of(interaction).person.key
    more_hours.answer(steps, _request(interaction, steps), key, CoverState.MADE_AVAILABLE)
    return ":white_check_mark: *Thank you.* I am telling the managers. If that changes, take those hours as time off."


def say_no(interaction: Interaction, steps: OpenShifts) -> str:
    more_hours.answer(steps, _request(interaction, steps), tutor_of(interaction).person.key, CoverState.REFUSED)
    return "Thank you for answering. I am telling the managers, and nothing changes."


def move_on(bot: BotContext, weeks: PublishedWeeks) -> None:
    """Looks over each week in which a round is due, or an open shift has begun or seems no longer to be needed."""
    now = bot.services.now()

    def is_due(first_day: date, covers: Sequence[CoverRequest]) -> bool:
        if any(cover.shift.start <= now or cover.only_for in cover.declined for cover in covers):
            return True
        if not (for_gaps := [cover for cover in covers if not cover.only_for]):
            return False
        if any(is_round_due(cover, now) for cover in for_gaps):
            return True
        reading = bot.slow_changing_reading(first_day)
        return not reading.errors and bool(no_longer_needed(as_published(reading, weeks), for_gaps))

    waiting = {day: covers for day, covers in waiting_by_week(weeks).items() if day not in weeks.published.lost}
    if due := [first_day for first_day, covers in waiting.items() if is_due(first_day, covers)]:
        OpenShifts(bot.batches, weeks, reaching(bot, weeks)).look_over(due)


def report_buttons(recorded: Sequence[Recorded]) -> list[Block]:
    """Offers to open the gaps of the published weeks in a report. A draft's gaps are not yet anybody's to take."""
    with_gaps = [
        each.run
        for each in recorded
        if each.run.state == State.PUBLISHED
        and any(slot >= each.review.audit.week.now for _, slot in lacking(each.review.audit))
    ]
    if not with_gaps:
        return []
    since = max(run.started for run in with_gaps)
    return [manager_messages.open_weeks_button("Open the gaps to tutors", [run.week for run in with_gaps], since)]


def advice_button(week: Week, ask: Ask, run: Run | None) -> Block | None:
    if not 0 < len(ask.spans) <= MOST_STRETCHES:
        return None
    tutor, calendar = week.tutors[ask.tutor], week.calendar
    hours = [Shift("", calendar.time(span.start), calendar.time(span.end)) for span in ask.spans]
    wanted = HoursWanted(calendar.first_day, tutor.key, hours, run.id if run else "preview")
    return button(f"Ask {tutor.name[:40]}", manager_messages.ASK, wanted.value)


def beside_gap(gap: HomeGap, weeks: PublishedWeeks) -> Block | None:
    window = Shift("", gap.start, gap.end)
    left = [window]
    for cover in waiting_by_week(weeks).get(gap.first_day, []):
        left = [
            part for whole in left for part in (outside(whole, *cover.shift[1:]) if not cover.only_for else [whole])
        ]
    return button("Open", manager_messages.OPEN_GAP, f"{gap.start.isoformat()} {gap.end.isoformat()}") if left else None


def home_for_tutors(interaction: Interaction, tutor: AskingTutor) -> list[Block]:
    number = len(_open_to(tutor, interaction.now()))
    return [tutor_messages.how_many_open(number)] if number else []


COMMAND = Command(
    manager_messages.COMMAND,
    show,
    for_managers=False,
    about="See the open shifts that you could take",
    for_managers_too=("[week]", "See a week's gaps and open shifts, and open or close them"),
    phrases=(
        *("open shifts", "open shift", "extra shifts", "extra hours", "more hours", "more shifts", "pick up"),
        *("i can cover", "i can take", "i'll take it", "count me in"),
        *("gaps", "short staffed", "understaffed", "unfilled"),
    ),
    label="See open shifts",
)


def _button(name: str, step: Callable[[Interaction, OpenShifts], Message | str], **options: Any) -> Handler:
    return Handler(name, partial(_press, step), CHECKING, writes=True, **options)


BUTTONS = [
    COMMAND,
    Handler(tutor_messages.MINE, show_to_tutor, for_managers=False),
    _button(tutor_messages.TAKE, take, for_managers=False, outdated=outdated_button_text.of_take),
    _button(tutor_messages.PICK, take, for_managers=False, outdated=outdated_button_text.of_pick),
    _button(tutor_messages.YES, say_yes, for_managers=False, outdated=outdated_button_text.of_close),
    _button(tutor_messages.NO, say_no, for_managers=False, outdated=outdated_button_text.of_close),
    _button(manager_messages.OPEN_WEEKS, open_weeks, outdated=outdated_button_text.of_open_weeks),
    _button(manager_messages.OPEN_GAP, open_gap),
    _button(OPEN_UNTAKEN, open_untaken, outdated=outdated_button_text.of_open_untaken),
    _button(manager_messages.CLOSE, close, outdated=outdated_button_text.of_close),
    _button(manager_messages.ALLOW, allow),
    _button(manager_messages.SEEN, mark_seen),
    _button(manager_messages.ASK, ask, outdated=outdated_button_text.of_ask),
]
