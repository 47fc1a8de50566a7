"""Settles which of a tutor's answers count in the planned week, and turns them into slots."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import NamedTuple

from ....solver import calendar as cal
from ....solver.english import long_date
from ...cells import dates
from ...cells.findings import Cause, Findings
from ...cells.text import UnreadableError
from ..tutors import Person
from . import marks
from .minute_sets import WEEK as MINUTES_IN_WEEK
from .minute_sets import Minutes, in_order, whole_slots
from .responses import Response, WeekAnswer
from .tab_reader import TabReader
from .who_and_when_columns import TIMESTAMP

QUOTATION = re.compile("“[^”]*”")


class GivenAnswer(NamedTuple):
    response: Response
    answer: WeekAnswer


# One person's answers by week, where None is every week.
AnswersByWeek = dict[date | None, list[GivenAnswer]]


@dataclass(frozen=True)
class TutorAvailability:
    available: frozenset[int]
    preferred: frozenset[int]
    response: Response  # the one that counts this week
    for_this_week: bool  # and not a standing one
    offered_in: Callable[[cal.Calendar], frozenset[int]] = field(compare=False, repr=False)  # the week in other steps
    answer: WeekAnswer = field(default_factory=WeekAnswer, compare=False, repr=False)
    standing: frozenset[int] = frozenset()  # the hours of a standing answer that this week's replaces


def availability_this_week(
    reader: TabReader,
    calendar: cal.Calendar,
    person: Person,
    weeks: AnswersByWeek,
    preferred_marks: set[marks.Mark],
    *,
    ticks_mean_busy: bool,
) -> TutorAvailability | None:
    """Gives a tutor's hours, or None if they answered only for other weeks.

    The weeks on either side count too, since a range or a time zone may reach across the midnight between them.
    """
    first_day, findings = calendar.first_day, reader.findings
    last, this, following = (
        week if week in weeks else None for week in (first_day - cal.WEEK, first_day, first_day + cal.WEEK)
    )
    if this not in weeks:
        latest = max(week for week in weeks if week)
        message = f"{person.name} gave availability for the week of {long_date(latest)}, but none for this one."
        findings.warn(weeks[latest][0].response.place, message, cause=Cause("other weeks only", person.name))
        return None
    counted = {this: _one_answer(person, weeks[this], findings)}
    # What is doubtful in another week is reported when that week is planned.
    counted |= {
        week: _one_answer(person, weeks[week], Findings()) for week in {last, following} - {this} if week in weeks
    }
    response, answer = counted[this]
    for where, fault in answer.faults:
        findings.skip(
            where, f"{person.name}: {fault} It counts as unavailable.", person.key, cause=_cause(person, fault)
        )
    for where, doubt in answer.doubts:
        findings.warn(where, f"{person.name}: {doubt}", cause=_cause(person, doubt))

    def slots(of: Callable[[WeekAnswer], Minutes], calendar: cal.Calendar) -> frozenset[int]:
        before, now, after = (of(counted[week].answer) if week in counted else 0 for week in (last, this, following))
        if this and not last:  # a row for the week also replaces the standing row's run into its first day
            before &= (1 << MINUTES_IN_WEEK) - 1
        return whole_slots(calendar, response.zone or person.zone or calendar.zone, before, now, after)

    offered_in = partial(slots, lambda answer: answer.offered(first_day, ticks_mean_busy=ticks_mean_busy))
    available = offered_in(calendar)
    preferred = (
        slots(lambda answer: in_order(answer.with_marks(preferred_marks), first_day), calendar)
        if preferred_marks
        else frozenset()
    )
    standing: frozenset[int] = frozenset()
    if this and None in weeks:
        usual = _one_answer(person, weeks[None], Findings()).answer.offered(first_day, ticks_mean_busy=ticks_mean_busy)
        standing = whole_slots(calendar, person.zone or calendar.zone, usual, usual, usual)
    return TutorAvailability(
        available,
        preferred & available,
        response,
        for_this_week=this is not None,
        offered_in=offered_in,
        answer=answer,
        standing=standing,
    )


def _cause(person: Person, message: str) -> Cause:
    """Gives the cause of a message about a cell: its words, less what it quotes and the figures in it."""
    typed = QUOTATION.search(message)
    kind = re.sub(r"[\d:-]+", "", QUOTATION.sub("", message))
    return Cause(kind, f"{person.name}: {typed[0]}" if typed else person.name)


def _one_answer(person: Person, given: Sequence[GivenAnswer], findings: Findings) -> GivenAnswer:
    """Adds up a person's rows for one week, or takes the newest if each is a whole answer."""
    responses = [each.response for each in given]
    if len(given) == 1 or responses[0].adds_up:
        if len({response.row.text(TIMESTAMP).split(" ")[0] for response in responses if response.row}) > 1:
            message = f"{person.name}'s rows were sent on different days, and all count. Delete any that are old."
            findings.warn(responses[0].place, message, cause=Cause("sent on different days", person.name))
        zone = responses[0].zone
        for response in responses:
            if response.zone != zone:
                message = f"{person.name}: This row's time zone is not that of their first, so it was skipped."
                findings.skip(response.place, f"{message} Use one.", person.key, cause=Cause("zones", person.name))
        return GivenAnswer(responses[0], _sum(each.answer for each in given if each.response.zone == zone))
    newest, sure = _newest(responses)
    if not sure and any(each.answer.marked != given[newest].answer.marked for each in given):
        message = f"{person.name} has {len(given)} answers, and it is not clear which is newest. This one was used."
        fix = "Keep the one that should count, and delete the rest."
        findings.skip(responses[newest].place, f"{message} {fix}", cause=Cause("which is newest", person.name))
    return given[newest]


def _sum(answers: Iterable[WeekAnswer]) -> WeekAnswer:
    total = WeekAnswer()
    for answer in answers:
        total.asked |= answer.asked
        total.unreadable |= answer.unreadable
        total.filled += answer.filled
        total.unread_cells += answer.unread_cells
        total.faults += answer.faults
        total.doubts += answer.doubts
        total.notes += answer.notes
        total.unknown |= answer.unknown
        for mark, when in answer.marked.items():
            total.add(mark, when)
    return total


def _newest(responses: Sequence[Response]) -> tuple[int, bool]:
    """Finds the newest response by timestamp, or else the last, and says whether the timestamps leave no doubt."""

    def newest(order: dates.Order) -> int | None:
        try:
            stamps = [dates.timestamp(found.row.text(TIMESTAMP) if found.row else "", order) for found in responses]
        except UnreadableError:
            return None
        return max(range(len(stamps)), key=lambda index: (stamps[index], index))

    row = responses[0].row
    known = row.table.date_order if row else None
    orders: list[dates.Order] = (
        [known] if known else [None] if newest(None) is not None else ["month first", "day first"]
    )
    picks = [newest(order) for order in orders]
    return (len(responses) - 1, False) if picks[0] is None else (picks[0], len(set(picks)) == 1)
