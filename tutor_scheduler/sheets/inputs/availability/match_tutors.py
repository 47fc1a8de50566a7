"""Decides which tutor each response is about."""

from collections.abc import Iterator, Sequence

from ...cells.findings import Cause, Findings
from ...cells.text import UnreadableError, folded, quoted
from ..tutors import Person, Roster
from .responses import Response


def match_tutors(
    responses: Sequence[Response], roster: Roster, findings: Findings
) -> Iterator[tuple[Person, Response]]:
    """Pairs each response with its tutor, by email or else by name.

    Those that match no active tutor are reported once for each person.
    """
    names_used: dict[str, set[Person]] = {}
    for response in responses:
        if len(response.who) == 2:
            names_used.setdefault(folded(response.who[0]), set()).update(roster.matching(response.who[1]))
    reported = set()
    for response in responses:
        try:
            yield _tutor_of(response, roster, names_used, findings), response
        except UnreadableError as error:
            if str(error) not in reported or not response.who:
                cause = _why_unmatched(response, roster)
                findings.skip(response.place, f"{error} Their availability was skipped.", cause=cause)
            reported.add(str(error))


def _why_unmatched(response: Response, roster: Roster) -> Cause:
    if not response.who:
        return Cause("nobody is named")
    known = [person for who in response.who for person in roster.matching(who)]
    kind = "not in Tutors" if not known else "shared name" if known[-1].active else "not active"
    return Cause(kind, quoted(response.who[-1]))


def _tutor_of(response: Response, roster: Roster, names_used: dict[str, set[Person]], findings: Findings) -> Person:
    """Finds a response's tutor, and warns if its email and name disagree.

    `names_used` is who each email answered for.
    """
    if len(response.who) < 2:
        return roster.active_person(response.who[0] if response.who else "")
    email, name = response.who
    unknown = "differs from an earlier answer" if roster.from_answers else "is not in Tutors"
    owners, named = roster.matching(email), roster.matching(name)
    if not owners:
        person = roster.active_person(name if named else email)
        if person.email:
            message = f"{quoted(email)} {unknown}, so this was matched by name to {person.name}."
            findings.warn(response.place, message, cause=Cause("matched by name", person.name))
        return person
    if named and owners[0] not in named:
        person = roster.active_person(name)
        message = f"The email is {owners[0].name}'s but the name is {person.name}, so this counts for {person.name}."
        findings.warn(response.place, message, cause=Cause("email of another", person.name))
        return person
    if not named and names_used[folded(email)] - {*owners}:
        return roster.active_person(name)  # this email answers for several people, so it says nothing about who
    if not named and owners[0] in names_used[folded(email)]:
        findings.warn(response.place, f"{quoted(name)} {unknown}, so this counts for {owners[0].name}, by email.")
    return roster.active_person(email)
