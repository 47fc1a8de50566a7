"""From students to tutors, by Erlang C. Each topic-hour is a queue of its own, and a tutor is several seats."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import count, islice
from math import ceil, exp, floor, sqrt

from ..week import TopicHour
from .service_level import ServiceLevel

QUIET, NEGLECTED = 0.1, 0.02  # topic-hours of fewer students get no Target, up to this share of all students
LIKELY = 0.5  # the fewest students for which an hour gets a Minimum
SUREST = 0.9999  # no number of tutors answers everyone in time


def erlang_c(seats: int, load: float) -> float:
    """Gives the chance that a student must wait. `load` is the mean number of conversations asked for at once."""
    return 1.0 if seats <= load else next(islice(_chances(load), seats - floor(load) - 1, None))[1]


def answered_in_time(seats: int, students: float, service: ServiceLevel) -> float:
    """Gives the share of an hour's students who are answered in time, if none of them gives up."""
    load = students * service.session / 60
    return 0.0 if seats <= load else _in_time(seats, load, erlang_c(seats, load), service)


def tutors_for(students: float, service: ServiceLevel) -> int:
    """Gives the fewest tutors who answer in time the share that the service aims for."""
    load, aim = students * service.session / 60, min(service.in_time, SUREST)
    enough = (seats for seats, chance in _chances(load) if _in_time(seats, load, chance, service) >= aim)
    return ceil(next(enough) / service.capacity)


def needs(
    students: Mapping[TopicHour, float], service: ServiceLevel, important: Collection[str], per_hour: int = 1
) -> tuple[dict[TopicHour, int], dict[TopicHour, int]]:
    """Works out Targets and Minimums. A Minimum is the fewest tutors who keep up: with fewer, the queue only grows.

    The `students` are those of each slot, and an hour has `per_hour` slots.
    """
    hourly = {key: mean * per_hour for key, mean in students.items()}
    least = _least_worth_a_target(hourly.values())
    targets = {key: tutors_for(mean, service) for key, mean in hourly.items() if mean >= least and mean > 0}
    minimums = {
        key: floor(hourly[key] * service.session / 60) // service.capacity + 1
        for key in targets
        if key[0] in important and hourly[key] >= LIKELY
    }
    return targets, minimums


def _least_worth_a_target(means: Iterable[float]) -> float:
    """Gives the fewest students who get a Target. It is lower in a service with nothing but trickles."""
    ordered = sorted(means)
    spare = NEGLECTED * sum(ordered)
    for mean in ordered:
        if (spare := spare - mean) < 0:
            return min(mean, QUIET)
    return QUIET


def _in_time(seats: int, load: float, chance: float, service: ServiceLevel) -> float:
    return 1 - chance * exp((load - seats) * service.wait / service.session)


def _chances(load: float) -> Iterator[tuple[int, float]]:
    """Yields each number of seats above the load with its Erlang C, by Erlang B's recurrence, which cannot overflow."""
    # The recurrence soon forgets where it began, so a large load need not be counted up to from one seat.
    blocked = 1.0
    for seats in count(max(1, floor(load - 10 * sqrt(load)))):
        blocked = load * blocked / (seats + load * blocked)
        if seats > load:
            yield seats, seats * blocked / (seats - load * (1 - blocked))
