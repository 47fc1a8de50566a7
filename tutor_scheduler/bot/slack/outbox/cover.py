"""Who hears what about a request for cover. The two tutors hear of a hand-over as of any change to their shifts."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from zoneinfo import ZoneInfo

from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....solver.english import count
from ...tutors.screens import approval_buttons
from ...workflow.covering import alarm_time
from ..blocks import STATE, Message, actions, button, context, escaped, section
from ..tutor_text import length, when
from .notification import Facts, Notification


def notifications(facts: Facts) -> Iterator[Notification]:
    for cover in facts.weeks.covers.all:
        if facts.now < cover.shift.start:
            yield from _Request(facts, cover).notifications()


@dataclass(frozen=True)
class _Request:
    facts: Facts
    cover: CoverRequest

    def notifications(self) -> Iterator[Notification]:
        facts, cover, weeks = self.facts, self.cover, self.facts.weeks
        about, until, owner = f"cover {cover.id}", cover.shift.end, weeks.roster.one(cover.shift.tutor)
        live = weeks.is_live(cover, facts.now)
        late = live and facts.now >= alarm_time(cover)
        for person in filter(None, map(weeks.roster.one, cover.asked)):
            waited = person.email in cover.declined or (person.email == cover.taker and not live)
            if waited and not (cover.state == CoverState.TAKEN and person.email == cover.taker):
                yield Notification(about, person, "not theirs", until, self.not_theirs)
            elif late and person.email == cover.taker:
                yield Notification(about, person, "not yet", until, self.not_yet)
            elif live and cover.state == CoverState.OPEN:
                yield Notification(about, person, f"asked {len(cover.declined) + 1}", until, self.ask)
        if live and cover.state == CoverState.ACCEPTED:
            yield Notification(
                about, None, f"approve {cover.token}{' soon' * late}", until, partial(self.approval, late)
            )
        elif late:
            yield Notification(about, None, "untaken", until, self.alarm)
        elif cover.state in (CoverState.TAKEN, CoverState.WITHDRAWN) and facts.said(about, None) == "untaken":
            yield Notification(about, None, "settled", until, self.settled)
        if owner and late and cover.asked:  # with nobody to ask, they were told at once
            yield Notification(about, owner, "untaken", until, self.still_yours)
        elif (
            owner and cover.state == CoverState.LAPSED and any(map(cover.shift.overlaps, weeks.ahead(owner, facts.now)))
        ):
            yield Notification(about, owner, "lapsed", until, self.lapsed)

    @property
    def owner(self) -> str:
        return escaped(self.facts.weeks.name(self.cover.shift.tutor), 80)

    @property
    def taker(self) -> str:
        return escaped(self.facts.weeks.name(self.cover.taker), 80)

    def ask(self, zone: ZoneInfo) -> Message:
        title, hours = f"Can you take {when(self.cover.shift, zone)}?", length([self.cover.shift])
        blocks = [
            section(f"*{title}*\n{self.owner} cannot make these {hours}, and you are free. Times are in {zone.key}."),
            actions(button("I will take it", "take", self.cover.id, "primary")),
            context("The first to accept gets it. If you cannot, there is no need to answer.") | {"block_id": STATE},
        ]
        return Message(title, blocks)

    def approval(self, soon: bool, zone: ZoneInfo) -> Message:
        title = f"{'It starts soon: approve' if soon else 'Approve'} {self.taker} taking {self.owner}'s shift?"
        meanwhile = f"Until you answer, it stays with {self.owner}. If you decline, I ask the others again."
        blocks = [
            section(
                f"*{title}*\n{when(self.cover.shift, zone)} ({zone.key})\n:warning: {escaped(self.cover.note, 2000)}"
            ),
            approval_buttons(self.cover),
            context(meanwhile) | {"block_id": STATE},
        ]
        return Message(title, blocks)

    def alarm(self, zone: ZoneInfo) -> Message:
        cover, command = self.cover, self.facts.command
        asked, monday = "I found nobody who can take it.", self.facts.weeks.monday(cover.shift.start)
        if cover.candidates:
            asked = f"I have asked {count(len(cover.candidates), 'tutor')}."
        elif self.facts.reading(monday).errors:
            asked = f"I cannot ask anyone until the workbook's errors are fixed: type `{command} check {monday}`."
        return _note(
            f"Nobody has taken {self.owner}'s shift on {when(cover.shift, zone)}",
            f"{asked} It is still theirs. To move it yourself, change its Tutor in the Shifts tab and type "
            f"`{command} audit {monday}`, or add their time off and type `{command} replan {monday}`.",
            zone,
        )

    def settled(self, zone: ZoneInfo) -> Message:
        outcome = (
            f"{self.taker} has taken it." if self.cover.state == CoverState.TAKEN else "They will work it after all."
        )
        return _note(f"{self.owner}'s shift on {when(self.cover.shift, zone)} is covered", outcome, zone)

    def still_yours(self, zone: ZoneInfo) -> Message:
        text = "It has not been handed over yet. I am telling the managers, and will tell you if that changes."
        return _note(f"{when(self.cover.shift, zone)} is still yours", text, zone)

    def not_yet(self, zone: ZoneInfo) -> Message:
        text = f"No manager has approved it, and I am asking again. Unless I tell you otherwise, {self.owner} works it."
        return _note(f"{when(self.cover.shift, zone)} is not yours yet", text, zone)

    def not_theirs(self, zone: ZoneInfo) -> Message:
        text = "Thank you for offering. The hand-over did not go ahead, so your week is as it was."
        return _note(f"You are not taking {when(self.cover.shift, zone)}", text, zone)

    def lapsed(self, zone: ZoneInfo) -> Message:
        text = f"That shift has changed. If you still need cover for it, type `{self.facts.command} cover` again."
        return _note(f"I have stopped looking for cover for {when(self.cover.shift, zone)}", text, zone)


def _note(title: str, text: str, zone: ZoneInfo) -> Message:
    return Message(title, [section(f"*{title}.*\n{text}"), context(f"Times are in {zone.key}.")])
