"""The Requests tab: a row for each shift that its tutor has offered to others."""

import re
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from hashlib import sha256
from zoneinfo import ZoneInfo

from ...solver.calendar import WEEK, Calendar
from ..cells.findings import Findings
from ..cells.table import Name, Row, TabSpec
from ..cells.text import folded, items
from ..inputs.tutor_period_rows import END, START, row_times
from ..inputs.tutors import TUTOR, Person, Roster
from ..stores.changes import Change
from ..stores.workbook import Snapshot
from .runs import NOTE, STATE
from .shifts import Shift
from .tabs import NOT_AS_WRITTEN, RecordTab, Values, record_tab, stamp, stamped

REQUEST, OPENED, TAKER = Name("Request"), Name("Opened"), Name("Taken by")
ASKED, LOOKED, DECLINED = Name("Asked"), Name("Last looked"), Name("Not approved")
REQUESTS = TabSpec(Name("Requests"), (REQUEST, TUTOR, START, END, STATE, TAKER, NOTE, OPENED, LOOKED, ASKED, DECLINED))
KEPT = 8 * WEEK  # after the shift


class CoverState(StrEnum):
    OPEN = "open"
    ACCEPTED = "awaiting approval"
    TAKEN = "taken"
    WITHDRAWN = "withdrawn"
    LAPSED = "lapsed"  # the shift began, or is no longer that tutor's


@dataclass(frozen=True)
class CoverRequest:
    """A request for cover. People are emails, or names if they have none."""

    shift: Shift
    opened: datetime
    state: CoverState = CoverState.OPEN
    asked: tuple[str, ...] = ()
    looked: datetime | None = None  # when more people were last sought
    taker: str = ""
    declined: tuple[str, ...] = ()  # they accepted, and a manager said no
    note: str = ""  # what a manager is asked to approve, or did
    id: str = field(default_factory=lambda: f"q{secrets.token_hex(4)}")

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

    def with_emails(self, new_emails: Mapping[str, str]) -> "CoverRequests":
        """Gives the same requests, with each changed email in the place of the old."""

        def new(email: str) -> str:
            return new_emails.get(email, email)

        def renamed(cover: CoverRequest) -> CoverRequest:
            shift = cover.shift._replace(tutor=new(cover.shift.tutor))
            asked, declined = tuple(map(new, cover.asked)), tuple(map(new, cover.declined))
            return replace(cover, shift=shift, taker=new(cover.taker), asked=asked, declined=declined)

        return replace(self, all=[*map(renamed, self.all)]) if new_emails else self

    def given_away(self, calendar: Calendar, roster: Roster) -> dict[Person, set[int]]:
        """Gives the hours of the week that each tutor has handed over."""
        found: dict[Person, set[int]] = {}
        for cover in self.all:
            part, owner = cover.shift.within(calendar), roster.one(cover.shift.tutor)
            if cover.state == CoverState.TAKEN and part and owner:
                found.setdefault(owner, set()).update(part.span(calendar).slots)
        return found

    def save(self, now: datetime, *covers: CoverRequest) -> list[Change]:
        old = {cover.id for cover in self.all if cover.shift.end + KEPT < now} | {cover.id for cover in covers}
        return self.tab.edit([*map(self._values, covers)], [row for row in self.tab if row.text(REQUEST) in old])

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
            **{name: stamp(moment, self.zone) for name, moment in moments.items()},
        }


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
    )


def _as_list(people: Sequence[str]) -> str:
    """Lists people in one cell. A name such as `Ash, Ada` is put in quotes."""
    return ", ".join(f"“{who}”" if len(items(who)) > 1 else who for who in people)


def _from_list(cell: str) -> tuple[str, ...]:
    plain_and_quoted = enumerate(re.split("“(.*?)”(?=,|$)", cell))
    return tuple(who for at, part in plain_and_quoted for who in ([part] if at % 2 else items(part)))
