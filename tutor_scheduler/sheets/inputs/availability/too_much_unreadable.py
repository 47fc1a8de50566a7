"""Tells one tutor's typo, which only warns, from a tab that was not understood, which stops the run."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ....solver.english import count
from ...cells.findings import Place
from ...cells.text import folded
from ..tutors import Person
from .responses import Response, WeekAnswer
from .tab_reader import ParsedTab, TabReader

MOST_UNREADABLE = 1 / 5  # of the filled cells


class MatchedResponses(NamedTuple):
    """What became of a tab's responses."""

    sent: Sequence[tuple[Person, Response]]  # those that are from an active tutor
    counted: Mapping[Person, WeekAnswer]  # this week
    undated: Sequence[Response]  # those whose Week cannot be read


class CellCount(NamedTuple):
    """The cells that one person filled in."""

    filled: int
    unreadable: int


def refuse_unreadable(reader: TabReader, parsed: ParsedTab, matched: MatchedResponses, *, may_be_blank: bool) -> None:
    """Records an error if nothing could be read, or over a fifth of the cells, from more than one person.

    Some tabs `may_be_blank`, such as one that tutors have yet to fill in through the bot.
    """
    if reader.findings.has_errors_in(reader.tab.name):
        return
    tallies = [CellCount(answer.filled, answer.unread_cells) for answer in matched.counted.values()]
    tallies += _lost(reader, matched.undated)
    # A form keeps the answers of people who have left. They are a loss only if they may be a silent tutor's.
    silent = len(reader.roster.active) - len({person for person, _ in matched.sent})
    strangers = _lost(reader, _strangers(reader, parsed, matched))
    tallies += strangers if reader.roster.from_answers else strangers[:silent]  # without Tutors, nobody has left
    filled, unreadable = sum(tally.filled for tally in tallies), sum(tally.unreadable for tally in tallies)
    people = sum(tally.unreadable > 0 for tally in tallies)
    is_blank = not any(answer.filled for response in parsed.responses for answer in response.answers.values())
    where = Place(reader.tab.name, url=reader.tab.url)
    if people > 1 and unreadable > MOST_UNREADABLE * filled:
        reader.refuse(
            where,
            f"{unreadable:,} of {count(filled, 'filled cell')}, from {people:,} people, could not be read or matched "
            f"to a tutor. The tab was taken to have {parsed.layout}. Mend the cells that were left out."
            f"{_first_fault(matched)}",
        )
    elif not _anything_read(reader, matched, has_losses=people > 1) and not (is_blank and may_be_blank):
        reader.refuse(
            where,
            f"No availability could be read. The tab was taken to have {parsed.layout}, with its header in row "
            f"{parsed.header + 1}. Mend what was left out, or use a header row of Tutor, Monday, Tuesday … Sunday, "
            "with ranges such as 09:00-13:00 below it.",
        )


def _first_fault(matched: MatchedResponses) -> str:
    faults = (fault for answer in matched.counted.values() for fault in answer.faults)
    return next((f" The first is {where.cell}. {message}" for where, message in faults), "")


def _anything_read(reader: TabReader, matched: MatchedResponses, has_losses: bool) -> bool:
    """Says whether any cell was understood. Beside several people's losses, a dash or a "no" proves nothing."""
    undated = set(map(id, matched.undated))
    answers = [answer for _, each in matched.sent if id(each) not in undated for answer in each.answers.values()]
    if has_losses:
        return any(answer.offered(reader.first_day, ticks_mean_busy=False) for answer in answers)
    return any(answer.filled > answer.unread_cells for answer in answers)


def _strangers(reader: TabReader, parsed: ParsedTab, matched: MatchedResponses) -> list[Response]:
    """Gives the responses that match no tutor. One from someone who is marked as not active is left out on purpose."""
    known = {id(response) for _, response in matched.sent}
    return [
        response
        for response in parsed.responses
        if id(response) not in known
        and not any(not person.active for who in response.who for person in reader.roster.matching(who))
    ]


def _lost(reader: TabReader, responses: Sequence[Response]) -> list[CellCount]:
    """Tallies, for each person, the cells of skipped responses that may have been for this week. Largest first."""
    cells: dict[str, int] = {}
    for response in responses:
        who = folded(" ".join(response.who)) or response.place.cell
        filled = sum(answer.filled for week, answer in response.answers.items() if week in (None, reader.first_day))
        cells[who] = cells.get(who, 0) + filled if response.adds_up else max(cells.get(who, 0), filled)
    return [CellCount(filled, filled) for filled in sorted(cells.values(), reverse=True)]
