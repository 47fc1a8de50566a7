"""Decides, as a week is published, which of its differences from the tutors' usual weeks are for that week alone."""

from datetime import datetime

from ..solver.calendar import WEEK, slots_of, spans
from ..solver.week import Schedule, Tutor, Week
from .inputs.time_off import hours_off
from .inputs.tutors import Person
from .read_week import Reading
from .record.carried_over import Carried
from .record.earlier_weeks import Hours
from .stores.changes import Change


def carry_over(reading: Reading, schedule: Schedule, now: datetime, *, is_repair: bool) -> list[Change]:
    """Gives the changes to the Carried over tab that go with publishing a schedule."""
    week, earlier = reading.week, reading.record.earlier_weeks
    without_tails = (spans(week.inside(shifts)) for shifts in schedule)
    given = earlier.before_hand_overs(week.calendar, earlier.by_person(without_tails))
    if week.fairness.keep_last_week == "no":
        usual = given
    else:
        usual = earlier.usual(week.calendar) if is_repair else _usual_from_now_on(reading, given)
    carried = {
        person: Carried(usual[person] - given[person], given[person] - usual[person], tutor.recent_turns)
        for person, tutor in zip(reading.roster.active, week.tutors, strict=True)
    }
    # The week under way may yet be planned again, from the week before it.
    before_this_week = now.astimezone(week.calendar.zone).date() - 2 * WEEK
    keep_from = min(before_this_week, (earlier.latest_before(week.calendar) or week.calendar).first_day)
    return earlier.carried_over.save(week.calendar, carried, keep_from)


def _usual_from_now_on(reading: Reading, given: Hours) -> Hours:
    """Takes a new schedule to be the usual one, unless someone's week was interrupted.

    Then others may have stood in, or been given the pay that was saved. So everyone's usual week stays as it was,
    but for those whose change looks lasting.
    """
    tutors = dict(zip(reading.roster.active, reading.week.tutors, strict=True))
    interrupted = {
        person
        for person, tutor in tutors.items()
        if given[person] != tutor.usual
        and (_is_interrupted(reading, person, tutor) or _gave_way_to_a_turn(reading.week, tutor, given[person]))
    }
    if not interrupted or not any(tutor.usual for tutor in tutors.values()):
        return given
    vacated = frozenset().union(*(tutors[person].usual - given[person] for person in interrupted))

    def lasts(person: Person) -> bool:
        tutor, hours = tutors[person], given[person]
        if not tutor.usual and tutor.min_hours:  # they are new
            return True
        is_too_long = reading.week.calendar.to_hours(len(tutor.usual)) > tutor.max_hours
        is_outdated = is_too_long or not tutor.usual <= tutor.available | tutor.pinned
        is_repeated = hours == tutor.last_week and vacated.isdisjoint(hours - tutor.usual)
        return person not in interrupted and (is_outdated or is_repeated)

    return {person: given[person] if lasts(person) else tutor.usual for person, tutor in tutors.items()}


def _gave_way_to_a_turn(week: Week, tutor: Tutor, given: frozenset[int]) -> bool:
    """Says whether a tutor lost usual hours that do not go round, in a week in which they were given a turn."""
    turns = (slots for kind in week.fairness.take_turns_at for slots in week.calendar.turns(kind))
    going_round = frozenset[int]().union(*turns) - tutor.preferred
    steady = slots_of(shift for shift in spans(tutor.usual) if going_round.isdisjoint(shift.slots))
    return bool(given & going_round) and not steady <= given


def _is_interrupted(reading: Reading, person: Person, tutor: Tutor) -> bool:
    """Says whether time off, a closure, availability for one week or a new pin bears on a tutor's week."""
    week, offered = reading.week, reading.availability.by_person.get(person)
    withheld = offered.standing - offered.available if offered else frozenset()
    already_past = frozenset(range(week.now)) - tutor.recorded
    return bool(
        hours_off(reading.absences.get(person, []), week.calendar)
        or tutor.usual & (reading.closed_this_week | withheld | already_past)
        or tutor.pinned - tutor.usual - (tutor.last_week or frozenset())
    )
