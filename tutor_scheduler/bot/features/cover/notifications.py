"""Who hears what about a request for cover. The two tutors hear of a hand-over as of any change to their shifts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from zoneinfo import ZoneInfo

from ....sheets.inputs.tutors import Person
from ....sheets.record.cover_requests import CoverRequest, CoverState
from ....solver.english import count
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, Message, button_row, context, section
from ...slack.clashes import Clash
from ...slack.escaping import escaped
from ...slack.outbox.notification import Facts, Notification
from ...slack.questions import buttons_in
from ...slack.tutor_text import shift_times
from .actions import alarm_time
from .ask_messages import approval, ask
from .hours_left import missed_so_far
from .status_messages import ask_others_button, open_button, seen_button
from .trades import swap_token
from .untaken import is_unseen

UNTAKEN, REST_UNTAKEN = "untaken", "rest untaken"  # what the managers were last told


def cover_notifications(facts: Facts) -> Iterator[Notification]:
    for cover in facts.weeks.covers.all:
        if not cover.shift.tutor:
            continue
        if facts.now < cover.shift.start:
            yield from _Correspondence(facts, cover).notifications()
        elif facts.now < cover.shift.end and is_unseen(facts.weeks, cover, facts.now):
            yield from _Correspondence(facts, cover).once_begun()


@dataclass(frozen=True)
class _Correspondence:
    """The notifications about one request, and the message of each."""

    facts: Facts
    cover: CoverRequest

    def notifications(self) -> Iterator[Notification]:
        live = self.facts.weeks.is_live(self.cover, self.facts.now)
        late = live and (self._began_on_offer or self.facts.now >= alarm_time(self.cover))
        yield from self._to_those_asked(live=live, late=late)
        yield from self._to_managers(live=live, late=late)
        yield from self._to_owner(late=late)

    def once_begun(self) -> Iterator[Notification]:
        """Tells the managers that it began untaken, unless the last that they heard was that nobody had taken it."""
        if self.facts.said(self.about, None) != UNTAKEN:
            yield self._tell(None, "began untaken", self.began_untaken)

    def _to_those_asked(self, *, live: bool, late: bool) -> Iterator[Notification]:
        cover = self.cover
        for person in filter(None, map(self.facts.weeks.roster.one, cover.asked)):
            is_taker = person.key == cover.taker
            waited = person.key in cover.declined or (is_taker and not live)
            if waited and not (cover.state == CoverState.TAKEN and is_taker):
                yield self._tell(person, "not theirs", self.not_theirs)
            elif late and is_taker:
                yield self._tell(person, "not yet", self.not_yet)
            elif live and cover.state == CoverState.OPEN:
                returned = cover.return_from(person.key)
                says = f"asked {len(cover.declined) + 1} {swap_token(returned) if returned else ''}".strip()
                yield self._tell(person, says, partial(ask, self.facts.weeks, cover, person.key))

    def _to_managers(self, *, live: bool, late: bool) -> Iterator[Notification]:
        cover = self.cover
        if live and cover.state == CoverState.ACCEPTED:
            says = f"approve {cover.token} soon" if late else f"approve {cover.token}"
            if self._began_on_offer:
                says = f"approve {cover.token} begun"
            yield self._tell(None, says, partial(approval, self.facts.weeks, cover, soon=late))
        elif late:
            yield self._tell(None, REST_UNTAKEN if self._began_on_offer else UNTAKEN, self.alarm)
        elif cover.state != CoverState.WITHDRAWN and self._is_in_reported_time_off:
            return  # they hear who has those hours with the news of that time off
        elif cover.state in (CoverState.TAKEN, CoverState.WITHDRAWN) and self._was_reported_untaken:
            yield self._tell(None, "settled", self.settled)
        elif self._was_reported_untaken and self._went_in_a_swap:
            yield self._tell(None, "settled", self.swapped)

    @property
    def _was_reported_untaken(self) -> bool:
        return self.facts.said(self.about, None) in (UNTAKEN, REST_UNTAKEN)

    @property
    def _began_on_offer(self) -> bool:
        """Says whether the owner's hours off began while cover was sought, so that only the rest are on offer."""
        missed = missed_so_far(self.facts.weeks, self.cover, self.facts.now)
        return missed is not None and self.cover.opened < missed.start

    @property
    def _is_in_reported_time_off(self) -> bool:
        weeks, shift = self.facts.weeks, self.cover.shift
        return any(off.entered for off in weeks.away.during(weeks.roster.one(shift.tutor), shift.start, shift.end))

    @property
    def _went_in_a_swap(self) -> bool:
        """Says whether the shift has gone in return for another, which closes its own request."""
        cover = self.cover
        return cover.state == CoverState.LAPSED and any(
            each.shift == (cover.part_of or cover.shift) for each in self.facts.weeks.covers.hand_overs
        )

    def _to_owner(self, *, late: bool) -> Iterator[Notification]:
        cover, weeks = self.cover, self.facts.weeks
        if (owner := weeks.roster.one(cover.shift.tutor)) is None:
            return
        if weeks.away.is_sick(owner, cover.shift):  # finding someone is then the managers' worry
            return
        if late and (cover.asked or cover.note):  # with no way at all, they were told at once
            yield self._tell(owner, "untaken", self.still_yours)
        elif cover.state == CoverState.LAPSED and any(
            map(cover.shift.overlaps, weeks.shifts_ahead(owner, self.facts.now))
        ):
            yield self._tell(owner, "lapsed", self.lapsed)

    def _tell(self, to: Person | None, says: str, write: Callable[[ZoneInfo], Message]) -> Notification:
        return Notification(self.about, to, says, self.cover.shift.end, write)

    @property
    def about(self) -> str:
        return f"cover {self.cover.id}"

    @property
    def owner(self) -> str:
        return escaped(self.facts.weeks.name(self.cover.shift.tutor), 80)

    @property
    def taker(self) -> str:
        return escaped(self.facts.weeks.name(self.cover.taker), 80)

    def alarm(self, zone: ZoneInfo) -> Message:
        cover, command = self.cover, self.facts.command
        asked, first_day = "I found nobody who can take it.", self.facts.weeks.first_day(cover.shift.start)
        if cover.candidates:
            asked = f"I have asked {count(len(cover.candidates), 'tutor')}."
        elif cover.held_for:
            named = escaped(self.facts.weeks.name(cover.held_for), 80)
            asked = f"They named {named}, who could only swap, and have not had me ask anyone."
        elif self.facts.reading(first_day).errors:
            asked = f"I cannot ask anyone until the workbook's errors are fixed: type `{command} check {first_day}`."
        title = f"Nobody has taken {self.owner}'s shift on {shift_times(cover.shift, zone)}"
        whose = "It is still theirs, though they are off then." if self._owner_on_time_off else "It is still theirs."
        if missed := missed_so_far(self.facts.weeks, cover, self.facts.now):
            title = f"{self.owner}'s shift on {shift_times(missed, zone)} has begun with no cover"
            whose = f"The hours that are left stay on offer: for now, {shift_times(cover.shift, zone)}."
        notice, buttons = _notice(title, f"{asked} {whose}", zone), self._ways_out(zone)
        return Message(title, [*notice.blocks, button_row(*buttons)]) if buttons else notice

    @property
    def _owner_on_time_off(self) -> Person | None:
        """Gives the owner, if their time off touches the hours on offer."""
        weeks, shift = self.facts.weeks, self.cover.shift
        owner = weeks.roster.one(shift.tutor)
        return owner if weeks.away.missed(owner, shift) else None

    def _ways_out(self, zone: ZoneInfo) -> list[Block]:
        """Gives a manager's buttons for an untaken shift. A replan would move it only if its owner is off."""
        cover, facts = self.cover, self.facts
        buttons = [] if cover.opened_by else [open_button(cover)]
        buttons += filter(
            None, (each.beside_shift(cover.part_of or cover.shift, facts.weeks) for each in facts.features)
        )
        if owner := self._owner_on_time_off:
            clash = Clash(AskingTutor(owner, facts.weeks, zone), [cover.shift], facts.features, facts.now)
            buttons += [each for row in clash.to_managers() for each in buttons_in(row)]
        return buttons

    def settled(self, zone: ZoneInfo) -> Message:
        outcome = (
            f"{self.taker} has taken it." if self.cover.state == CoverState.TAKEN else "They will work it after all."
        )
        return _notice(f"{self.owner}'s shift on {shift_times(self.cover.shift, zone)} is covered", outcome, zone)

    def swapped(self, zone: ZoneInfo) -> Message:
        title = f"{self.owner}'s shift on {shift_times(self.cover.shift, zone)} is covered"
        return _notice(title, "They have swapped it for another.", zone)

    def began_untaken(self, zone: ZoneInfo) -> Message:
        title = f"{self.owner}'s shift on {shift_times(self.cover.shift, zone)} has begun with no cover"
        text = "They asked for cover, and it was not handed over."
        if self.facts.said(self.about, None) == REST_UNTAKEN:
            title = (
                f"I have stopped looking for cover for {self.owner}'s shift on {shift_times(self.cover.shift, zone)}"
            )
            text = "Nobody took it, and no more of it can be offered."
        notice = _notice(title, f"{text} Check that someone is on.", zone)
        return Message(title, [*notice.blocks, button_row(seen_button(self.cover))])

    def still_yours(self, zone: ZoneInfo) -> Message:
        text = "It has not been handed over yet. I am telling the managers, and will tell you if that changes."
        title = f"{shift_times(self.cover.shift, zone)} is still yours"
        if self.cover.held_for and self.cover.state == CoverState.OPEN:
            notice = _notice(title, f"{text} I ask nobody else until you say so.", zone)
            return Message(title, [*notice.blocks, button_row(ask_others_button(self.cover))])
        return _notice(title, text, zone)

    def not_yet(self, zone: ZoneInfo) -> Message:
        text = f"No manager has approved it, and I am asking again. Unless I tell you otherwise, {self.owner} works it."
        return _notice(f"{shift_times(self.cover.shift, zone)} is not yours yet", text, zone)

    def not_theirs(self, zone: ZoneInfo) -> Message:
        text = "Thank you for offering. The hand-over did not go ahead, so your week is as it was."
        return _notice(f"You are not taking {shift_times(self.cover.shift, zone)}", text, zone)

    def lapsed(self, zone: ZoneInfo) -> Message:
        text = f"That shift has changed. If you still need cover for it, type `{self.facts.command} cover` again."
        return _notice(f"I have stopped looking for cover for {shift_times(self.cover.shift, zone)}", text, zone)


def _notice(title: str, text: str, zone: ZoneInfo) -> Message:
    return Message(title, [section(f"*{title}.*\n{text}"), context(f"Times are in {zone.key}.")])
