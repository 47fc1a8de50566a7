"""Settles, and reports, the hours that one answer both offers and marks as busy."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

from ....solver.english import count
from ...cells.findings import Cause, Place
from ...cells.headings import Period
from ...cells.times import Range, spelled
from ..tutors import Person
from .marks import BUSY, Mark
from .minute_sets import Minutes, in_order
from .responses import Response, WeekAnswer
from .tab_reader import TabReader
from .this_week import TutorAvailability


def unite_overlapping_shifts(reader: TabReader, responses: Sequence[Response]) -> None:
    """Lets a yes to one shift stand against a no to another, if the tab offers shifts that partly overlap.

    Someone who cannot work 10:00-12:00 may well work 11:00-13:00. A column that asks for busy times still counts.
    """
    answers = [(each, answer) for each in responses for answer in each.answers.values() if _refusals(answer)]
    # With a row for each range, a response has one slot, and a busy row is an exception to the others.
    clashing = [(each, answer) for each, answer in answers if _taken_back(reader, answer, _refusals(answer))]
    pair = _staggered({slot for response, _ in clashing for slot in response.slots})
    if pair is None:
        return
    for _, answer in clashing:
        answer.marked |= dict.fromkeys(_refusals(answer), 0)
    reader.findings.warn(
        Place(reader.tab.name, url=reader.tab.url),
        f"Some shifts overlap, such as {spelled(pair[:1])} and {spelled(pair[1:])}. Someone who can work a shift is "
        "available for all of it, even if they cannot work another that overlaps it.",
    )


def report_hours_taken_back(reader: TabReader, offers: Mapping[Person, TutorAvailability]) -> str:
    """Warns of offered hours that a word such as `busy` takes away. Gives a sentence on those that a column does."""
    by_column = 0
    for person, offer in offers.items():
        answer = offer.answer
        by_column += _taken_back(reader, answer, [BUSY]).bit_count()
        if lost := (_taken_back(reader, answer, _refusals(answer)) & ~_taken_back(reader, answer, [BUSY])).bit_count():
            message = f"{person.name}: Offered times that are also marked as busy count as unavailable: {_hours(lost)}."
            cause = Cause("offered and busy", f"{person.name}: {_hours(lost)}")
            reader.findings.warn(offer.response.place, message, cause=cause)
    return f"Times given as busy take away {_hours(by_column)} of those offered." if by_column else ""


def _hours(minutes: int) -> str:
    return count(round(minutes / 60, 2), "hour")


def _refusals(answer: WeekAnswer) -> list[Mark]:
    """Gives the words with which cells say no, as opposed to a tick under a heading about busy times."""
    return [found for found in answer.marked if found.kind == "busy" and found != BUSY]


def _taken_back(reader: TabReader, answer: WeekAnswer, marks: Iterable[Mark]) -> Minutes:
    if not (busy := answer.with_marks(marks)):
        return 0
    return in_order(answer.of_kind("tick", "rating", "free"), reader.first_day) & in_order(busy, reader.first_day)


def _staggered(slots: Iterable[Period]) -> tuple[Range, Range] | None:
    """Finds two slots of one day that overlap, with neither inside the other."""
    by_day: dict[object, set[Range]] = {}
    for slot in slots:
        by_day.setdefault((slot.days, slot.week), set()).update(filter(None, [slot.hours]))
    pairs = (pair for hours in by_day.values() for pair in combinations(sorted(hours), 2))
    return min(((a, b) for a, b in pairs if a[0] < b[0] < a[1] < b[1]), default=None)
