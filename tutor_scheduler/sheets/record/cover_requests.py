"""The Requests tab: a row for each shift that is offered to others, by its tutor or as an open shift."""

import re
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...solver.calendar import WEEK, Calendar
from ..cells.findings import Findings
from ..cells.table import Name, Row, TabSpec
from ..cells.text import folded, items
from ..inputs.tutor_period_rows import END, START, row_times
from ..inputs.tutors import TUTOR, Person, Roster
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .proposed_change import ProposedChange
from .runs import NOTE, STATE
from .shifts import Shift, as_cell, from_cell, with_emails
from .tabs import NOT_AS_WRITTEN, RecordTab, Values, record_tab, stamp, stamped

REQUEST, OPENED, TAKER = Name("Request"), Name("Opened"), Name("Taken by")
ASKED, LOOKED, DECLINED = Name("Asked"), Name("Last looked"), Name("Not approved")
PART_OF, OPENED_BY = Name("Part of"), Name("Opened by")
IN_RETURN, ASKED_OUTSIDE = Name("In return"), Name("Asked outside availability")
NEEDED_FOR, OFFERED = Name("Needed for"), Name("Hours offered")
ONLY_FOR, COST_AGREED = Name("Only for"), Name("Cost agreed")
WHILE_OFF, HELD_FOR = Name("Only while off"), Name("Held for")
REQUESTS = TabSpec(
    Name("Requests"),
    (REQUEST, TUTOR, START, END, STATE, TAKER, NOTE, OPENED, LOOKED, ASKED, DECLINED),
    (PART_OF, OPENED_BY, IN_RETURN, ASKED_OUTSIDE, NEEDED_FOR, OFFERED, ONLY_FOR, COST_AGREED, WHILE_OFF, HELD_FOR),
)
KEPT = 8 * WEEK  # after the shift


class CoverState(StrEnum):
    OPEN = "open"
    ACCEPTED = "awaiting approval"
    TAKEN = "taken"
    WITHDRAWN = "withdrawn"
    LAPSED = "lapsed"  # the shift began, or is no longer that tutor's, or is no longer needed
    REFUSED = "refused"  # by the one tutor whom it was for
    MADE_AVAILABLE = "made available"  # that tutor added its hours to their availability


class HandOver(NamedTuple):
    """Hours that passed to a tutor through a request. A swap is two of these."""

    shift: Shift  # under the tutor who gave it up, or under none if it was open
    taker: str
    opened: datetime
    is_outside_availability: bool = False


@dataclass(frozen=True)
class CoverRequest:
    """A request for cover. People are emails, or names if they have none."""

    shift: Shift  # the hours on offer; an open shift has "" for its tutor
    opened: datetime
    state: CoverState = CoverState.OPEN
    asked: tuple[str, ...] = ()
    looked: datetime | None = None  # when more people were last sought
    taker: str = ""
    declined: tuple[str, ...] = ()  # they accepted, and a manager said no
    note: str = ""  # what a manager is asked to approve, or did
    id: str = field(default_factory=lambda: f"q{secrets.token_hex(4)}")
    part_of: Shift | None = None  # the owner's whole shift, if only a part is on offer
    opened_by: str = ""  # the manager who opened it, if one did
    in_return: tuple[Shift, ...] = ()  # for each tutor who is asked to swap, the shift that they would give the owner
    asked_outside: tuple[str, ...] = ()  # those of `asked` who were told that it is outside their availability
    needed_for: str = ""  # the topic that an open shift's hours lack, or "" if they lack tutors
    offered: tuple[
        Shift, ...
    ] = ()  # for each tutor who could work an open shift, the hours that make it legal for them
    only_for: str = (
        ""  # the one tutor whom a manager asks for these hours. With none `offered`, for availability alone.
    )
    cost_agreed: int = 0  # in cents: what a manager lets the week cost once this is taken, whatever the budget
    while_off: bool = False  # the bot began it for its owner's time off, and it ends if that is withdrawn
    held_for: str = ""  # a colleague whom the owner named, and who can only swap. No others are sought meanwhile.

    def stands(self, owners_shifts: Sequence[Shift], now: datetime) -> bool:
        """Says whether the hours on offer have not begun, and their shift is as it was. An open shift has none."""
        return now < self.shift.start and (not self.shift.tutor or (self.part_of or self.shift) in owners_shifts)

    def return_from(self, tutor: str) -> Shift | None:
        """Gives the shift that a tutor would give in return, if they were asked to swap."""
        return next((shift for shift in self.in_return if shift.tutor == tutor), None)

    def offered_to(self, tutor: str) -> Shift | None:
        return next((shift for shift in self.offered if shift.tutor == tutor), None)

    def hours_for(self, taker: str) -> Shift:
        """Gives the hours that a tutor would take, under their owner. An open shift may be longer for some."""
        return (self.offered_to(taker) or self.shift)._replace(tutor=self.shift.tutor)

    def hand_overs_to(self, taker: str) -> list[HandOver]:
        """Gives the hours that change hands if this tutor accepts."""
        found = [HandOver(self.hours_for(taker), taker, self.opened, taker in self.asked_outside)]
        if returned := self.return_from(taker):
            found.append(HandOver(returned, self.shift.tutor, self.opened))
        return found

    def change(self, taker: str) -> ProposedChange:
        """Gives the change that is made if this tutor accepts."""
        hand_overs = self.hand_overs_to(taker)
        return ProposedChange(
            removed=tuple(each.shift for each in hand_overs if each.shift.tutor),
            added=tuple(each.shift._replace(tutor=each.taker) for each in hand_overs),
            by_choice=True,
            outside_availability=tuple(each.taker for each in hand_overs if each.is_outside_availability),
        )

    @property
    def waiting(self) -> bool:
        return self.state in (CoverState.OPEN, CoverState.ACCEPTED)

    @property
    def candidates(self) -> list[str]:
        """Those asked who could still take it."""
        return [email for email in self.asked if email not in self.declined]

    @property
    def token(self) -> str:
        """Lets a button stand for exactly the taker and the concerns that were shown."""
        return "t" + sha256(f"{self.taker} {self.note}".encode()).hexdigest()[:10]


@dataclass(frozen=True)
class CoverRequests:
    tab: RecordTab
    zone: ZoneInfo
    all: Sequence[CoverRequest]  # earliest shift first

    def get(self, request_id: str) -> CoverRequest | None:
        return next((cover for cover in self.all if cover.id == request_id), None)

    @cached_property
    def hand_overs(self) -> list[HandOver]:
        """Lists all the hours that have changed hands, the earliest shift first."""
        taken = [cover for cover in self.all if cover.state == CoverState.TAKEN]
        found = [each for cover in taken for each in cover.hand_overs_to(cover.taker)]
        return sorted(found, key=lambda each: (each.shift.start, each.opened))

    def with_emails(self, new_emails: Mapping[str, str]) -> "CoverRequests":
        """Gives the same requests, with each changed email in the place of the old."""

        def new(email: str) -> str:
            return new_emails.get(email, email)

        def renamed(cover: CoverRequest) -> CoverRequest:
            return replace(
                cover,
                shift=cover.shift._replace(tutor=new(cover.shift.tutor)),
                taker=new(cover.taker),
                asked=tuple(map(new, cover.asked)),
                declined=tuple(map(new, cover.declined)),
                part_of=cover.part_of and cover.part_of._replace(tutor=new(cover.part_of.tutor)),
                in_return=tuple(with_emails(cover.in_return, new_emails)),
                asked_outside=tuple(map(new, cover.asked_outside)),
                offered=tuple(with_emails(cover.offered, new_emails)),
                only_for=new(cover.only_for),
                held_for=new(cover.held_for),
            )

        return replace(self, all=[*map(renamed, self.all)]) if new_emails else self

    def given_away(self, calendar: Calendar, roster: Roster) -> dict[Person, set[int]]:
        """Gives the hours of the week that each tutor has handed over."""
        return _hours([each.shift for each in self.hand_overs], calendar, roster)

    def taken_over(self, calendar: Calendar, roster: Roster) -> dict[Person, set[int]]:
        """Gives the hours of the week that each tutor has taken."""
        return _hours([each.shift._replace(tutor=each.taker) for each in self.hand_overs], calendar, roster)

    def agreed_outside_availability(self, calendar: Calendar, roster: Roster) -> dict[Person, set[int]]:
        """Gives the hours of the week that each tutor has taken, knowing that they had not offered them."""
        agreed = [each.shift._replace(tutor=each.taker) for each in self.hand_overs if each.is_outside_availability]
        return _hours(agreed, calendar, roster)

    def made_available(self, calendar: Calendar, roster: Roster) -> dict[Person, set[int]]:
        """Gives the hours of the week that each tutor has added to their availability when a manager asked."""
        agreed = [cover for cover in self.all if cover.state == CoverState.MADE_AVAILABLE]
        return _hours([cover.shift._replace(tutor=cover.only_for) for cover in agreed], calendar, roster)

    def save(self, now: datetime, *covers: CoverRequest) -> list[Change]:
        """Adds or replaces requests. A tab that lacks the optional columns gains them when one is first needed."""
        old = {cover.id for cover in self.all if cover.shift.end + KEPT < now} | {cover.id for cover in covers}
        rows = [*map(self._values, covers)]
        needs_columns = any(row[name] for row in rows for name in REQUESTS.optional)
        tab, changes = self.tab.with_every_column() if needs_columns else (self.tab, [])
        return changes + tab.edit(rows, [row for row in tab if row.text(REQUEST) in old])

    def _values(self, cover: CoverRequest) -> Values:
        moments = {START: cover.shift.start, END: cover.shift.end, OPENED: cover.opened, LOOKED: cover.looked}
        return {
            REQUEST: cover.id,
            TUTOR: cover.shift.tutor,
            STATE: cover.state.value,
            TAKER: cover.taker,
            NOTE: cover.note,
            ASKED: _as_list(cover.asked),
            DECLINED: _as_list(cover.declined),
            PART_OF: as_cell([cover.part_of] if cover.part_of else [], self.zone),
            OPENED_BY: cover.opened_by,
            IN_RETURN: self._as_lines(cover.in_return),
            ASKED_OUTSIDE: _as_list(cover.asked_outside),
            NEEDED_FOR: cover.needed_for,
            OFFERED: self._as_lines(cover.offered),
            ONLY_FOR: cover.only_for,
            COST_AGREED: f"{cover.cost_agreed} cents" if cover.cost_agreed else "",
            WHILE_OFF: "yes" if cover.while_off else "",
            HELD_FOR: cover.held_for,
            **{name: stamp(moment, self.zone) for name, moment in moments.items()},
        }

    def _as_lines(self, shifts: Sequence[Shift]) -> str:
        return "\n".join(f"{shift.tutor} {as_cell([shift], self.zone)}" for shift in shifts)


def _hours(shifts: Sequence[Shift], calendar: Calendar, roster: Roster) -> dict[Person, set[int]]:
    found: dict[Person, set[int]] = {}
    for shift in shifts:
        if (part := shift.within(calendar)) and (person := roster.one(shift.tutor)):
            found.setdefault(person, set()).update(part.span(calendar).slots)
    return found


def read_cover_requests(snapshot: Snapshot, zone: ZoneInfo, findings: Findings) -> CoverRequests:
    tab, covers = record_tab(snapshot, REQUESTS, findings), []
    for row in tab:
        try:
            covers.append(_cover(row, zone))
        except ValueError:
            findings.skip(row.place(REQUEST), NOT_AS_WRITTEN)
    return CoverRequests(tab, zone, sorted(covers, key=lambda cover: (cover.shift.start, cover.opened)))


def _cover(row: Row, zone: ZoneInfo) -> CoverRequest:
    return CoverRequest(
        id=row.text(REQUEST),
        shift=Shift(row.text(TUTOR), row_times(row, zone, START), row_times(row, zone, END)),
        opened=row_times(row, zone, OPENED),
        state=CoverState(folded(row.text(STATE))),
        asked=_from_list(row.text(ASKED)),
        looked=stamped(row, LOOKED, zone),
        taker=row.text(TAKER),
        declined=_from_list(row.text(DECLINED)),
        note=row.text(NOTE),
        part_of=next(iter(from_cell(row.text(TUTOR), row.text(PART_OF))), None),
        opened_by=row.text(OPENED_BY),
        in_return=tuple(map(_from_line, row.text(IN_RETURN).splitlines())),
        asked_outside=_from_list(row.text(ASKED_OUTSIDE)),
        needed_for=row.text(NEEDED_FOR),
        offered=tuple(map(_from_line, row.text(OFFERED).splitlines())),
        only_for=row.text(ONLY_FOR),
        cost_agreed=int(row.text(COST_AGREED).removesuffix("cents") or 0),
        while_off=bool(row.text(WHILE_OFF)),
        held_for=row.text(HELD_FOR),
    )


def _from_line(line: str) -> Shift:
    tutor, times = line.rsplit(maxsplit=1)
    [shift] = from_cell(tutor, times)
    return shift


def _as_list(people: Sequence[str]) -> str:
    """Lists people in one cell. A name such as `Ash, Ada` is put in quotes."""
    return ", ".join(f"“{who}”" if len(items(who)) > 1 else who for who in people)


def _from_list(cell: str) -> tuple[str, ...]:
    plain_and_quoted = enumerate(re.split("“(.*?)”(?=,|$)", cell))
    return tuple(who for at, part in plain_and_quoted for who in ([part] if at % 2 else items(part)))
