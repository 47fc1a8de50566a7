"""What tutors see of open shifts. Nothing here may hold pay, so a request's note is never shown."""

from collections.abc import Sequence
from typing import NamedTuple
from zoneinfo import ZoneInfo

from .....sheets.record.cover_requests import CoverRequest
from .....sheets.record.shifts import Shift
from .....solver.english import count, listed
from .....solver.week import ANY_TOPIC
from ....slack.blocks import Block, Message, button, button_row, context, section
from ....slack.escaping import escaped
from ....slack.tutor_text import shift_times, total_hours
from ....workflow.published_weeks import PublishedWeeks
from .fitting import offer_token

TAKE, PICK, MINE, YES, NO = "open_take", "open_pick", "open_mine", "open_yes", "open_no"
MOST_LISTED = 15


class Choice(NamedTuple):
    """An open shift, as one tutor would work it."""

    cover: CoverRequest
    shift: Shift
    is_outside: bool

    @classmethod
    def as_offered(cls, cover: CoverRequest, key: str) -> "Choice":
        return cls(cover, cover.offered_to(key) or cover.shift, key in cover.asked_outside)

    @property
    def value(self) -> str:
        return f"{self.cover.id} {offer_token(self.shift, is_outside=self.is_outside)}"


def invitation(weeks: PublishedWeeks, choices: Sequence[Choice], zone: ZoneInfo) -> Message:
    """Asks a tutor about all their open shifts of one week at once."""
    rows = _rows(weeks, choices, TAKE, zone)
    title = "Can you work an open shift?" if len(rows) == 1 else "Can you work any of these open shifts?"
    small_print = f"The first to accept gets it. If you cannot, there is no need to answer. Times are in {zone.key}."
    return Message(title, [section(f"*{title}*"), *rows, context(small_print), button_row(see_all_button())])


def open_to_tutor(weeks: PublishedWeeks, choices: Sequence[Choice], zone: ZoneInfo) -> Message:
    if not (rows := _rows(weeks, choices, PICK, zone)):
        text = "There are no open shifts that you could take just now."
        return Message(text, [section(text)])
    title = "Open shifts that you could take"
    later = f"There are {len(rows) - MOST_LISTED} later ones. " if len(rows) > MOST_LISTED else ""
    small_print = f"{later}The first to accept gets it. Times are in {zone.key}."
    return Message(title, [section(f"*{title}*"), *rows[:MOST_LISTED], context(small_print)])


def see_all_button() -> Block:
    return button("See all open shifts", MINE, "all")


def question(weeks: PublishedWeeks, covers: Sequence[CoverRequest], zone: ZoneInfo) -> Message:
    """Puts a manager's request for more hours to its tutor, with a yes and a no for each stretch."""
    gives_hours = all(cover.offered for cover in covers)
    title = "Can you work more hours?" if gives_hours else "Could you be available for more hours?"
    blocks = [section(f"*{title}*\n{escaped(covers[-1].opened_by, 80)} asks, because the week is short of tutors.")]
    for cover in covers:
        choice = Choice.as_offered(cover, cover.only_for)
        if cover.offered:
            text = f"{_describe(weeks, [choice], zone)}\nIf you say yes, you work these hours."
            yes = button("Yes, I will work it", TAKE, choice.value, "primary")
        else:
            text = (
                f"*{shift_times(cover.shift, zone)}*\nA yes adds this to your availability, for that week only. "
                "It is not a shift yet: I will tell you if it becomes one."
            )
            yes = button("Yes, I am available", YES, choice.value, "primary")
        blocks += [section(text), button_row(yes, button("No", NO, choice.value))]
    return Message(title, [*blocks, context(f"It is fine to say no. Times are in {zone.key}.")])


def not_theirs(shift: Shift, zone: ZoneInfo) -> Message:
    title = f"You are not taking {shift_times(shift, zone)}"
    text = "Thank you for offering. It did not go ahead, so your week is as it was."
    return Message(title, [section(f"*{title}.*\n{text}"), context(f"Times are in {zone.key}.")])


def _rows(weeks: PublishedWeeks, choices: Sequence[Choice], action: str, zone: ZoneInfo) -> list[Block]:
    """Gives a row for each set of hours. One tutor may fill the gaps of several topics with the same hours."""
    alike: dict[tuple[Shift, str], list[Choice]] = {}
    for choice in sorted(choices, key=lambda choice: choice.shift):
        alike.setdefault((choice.shift, choice.cover.shift.tutor), []).append(choice)
    return [
        section(_describe(weeks, same, zone)) | {"accessory": button("Take it", action, same[0].value, "primary")}
        for same in alike.values()
    ]


def _describe(weeks: PublishedWeeks, same: Sequence[Choice], zone: ZoneInfo) -> str:
    cover, shift, is_outside = same[0]
    facts = [total_hours([shift])]
    if topics := sorted({choice.cover.needed_for for choice in same} - {"", ANY_TOPIC}):
        facts.append(escaped(listed(topics, 3), 200))
    if cover.shift.tutor:
        facts.append(f"for {escaped(weeks.name(cover.shift.tutor), 80)}")
    lines = [f"*{shift_times(shift, zone)}*", " · ".join(facts)]
    person = weeks.roster.one(shift.tutor)
    own = weeks.by_person.get(person, []) if person else []
    if joined := [each for each in own if each.end == shift.start or each.start == shift.end]:
        whole = Shift("", min(each.start for each in (shift, *joined)), max(each.end for each in (shift, *joined)))
        lines.append(f"It lengthens your shift to {shift_times(whole, zone)}.")
    if is_outside:
        why = "" if cover.only_for else " Nobody who is available has been found."
        lines.append(f"*It is outside your availability.*{why}")
    return "\n".join(lines)


def how_many_open(number: int) -> Block:
    return section(f"The team has {count(number, 'open shift')}.") | {
        "accessory": button("See which I can take", MINE, "all")
    }
