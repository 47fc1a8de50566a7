"""The compiled heart of the simulation: who answers each student of one week, and when. Times are in slots."""

from typing import NamedTuple

import numpy as np

from ..forecast.array_types import Floats, Ints
from ..search.compiling import inlined, kernel


class Arrivals(NamedTuple):
    """One week's students, in order of arrival."""

    arrives: Floats
    leaves: Floats  # if still waiting
    length: Floats
    topic: Ints


class Team(NamedTuple):
    seats: Ints  # by slot and tutor, and 0 off shift
    topics: Ints  # each tutor's, from `first_topic[tutor]` on
    first_topic: Ints
    present: Ints  # the tutors on shift for each slot and topic, from `first_present[slot, topic]` on
    first_present: Ints


class QueueState(NamedTuple):
    """The state of the queues and the tutors. The first two fields are the result."""

    answered: Floats  # by student
    tutor: Ints  # by student, and -1 while nobody has answered
    behind: Ints  # by student: the next to arrive for the same topic
    front: Ints  # by topic: nobody earlier than this student is still waiting
    busy: Ints  # by tutor: conversations under way
    ends: Floats  # a heap of those conversations, from index 1 and padded with infinity
    enders: Ints  # and their tutors


def run_queues(students: Arrivals, team: Team) -> tuple[Floats, Ints]:
    """Gives when each student is answered and by whom: infinity and -1 for never."""
    size, topics, tutors = len(students.arrives), team.first_present.shape[1] - 1, team.seats.shape[1]
    heap = 2 * min(size, int(team.seats.max(axis=0).sum())) + 4
    state = QueueState(
        answered=np.full(size, np.inf),
        tutor=np.full(size, -1),
        behind=np.full(size, size),
        front=np.full(topics, size),
        busy=np.zeros(tutors, np.int64),
        ends=np.full(heap, np.inf),
        enders=np.zeros(heap, np.int64),
    )
    _run_queues(students, team, state)
    return state.answered, state.tutor


def warm_up() -> None:
    """Compiles the simulation, or loads it from the cache."""
    times, numbers, grid = np.zeros(0), np.zeros(0, np.int64), np.zeros((1, 1), np.int64)
    run_queues(Arrivals(times, times, times, numbers), Team(grid, numbers, numbers, numbers, grid))


@inlined
def _push(ends: Floats, enders: Ints, at: int, end: float, tutor: int) -> None:
    while at > 1 and ends[at // 2] > end:
        ends[at], enders[at] = ends[at // 2], enders[at // 2]
        at //= 2
    ends[at], enders[at] = end, tutor


@inlined
def _pop(ends: Floats, enders: Ints, last: int) -> None:
    end, tutor, at = ends[last], enders[last], 1
    ends[last] = np.inf
    while True:
        child = 2 * at + (ends[2 * at + 1] < ends[2 * at])
        if ends[child] >= end:
            break
        ends[at], enders[at] = ends[child], enders[child]
        at = child
    if last > 1:
        ends[at], enders[at] = end, tutor


@inlined
def _freest_tutor(team: Team, busy: Ints, slot: int, topic: int) -> int:
    """Gives the tutor with the smallest share of their seats taken, or -1 if all are full."""
    chosen, least = -1, 1.0
    for position in range(team.first_present[slot, topic], team.first_present[slot, topic + 1]):
        tutor = team.present[position]
        if busy[tutor] < least * team.seats[slot, tutor]:
            chosen, least = tutor, busy[tutor] / team.seats[slot, tutor]
            if least == 0:
                break
    return chosen


@inlined
def _longest_waiting(leaves: Floats, team: Team, state: QueueState, tutor: int, arrived: int, now: float) -> int:
    """Gives the first student waiting for the tutor's topics, or else `arrived`. It skips those who gave up."""
    first = arrived
    for position in range(team.first_topic[tutor], team.first_topic[tutor + 1]):
        topic = team.topics[position]
        student = state.front[topic]
        while student < arrived and (state.tutor[student] >= 0 or leaves[student] <= now):
            student = state.behind[student]
        state.front[topic] = student
        if student < first:
            first = student
    return first


@kernel
def _run_queues(students: Arrivals, team: Team, state: QueueState) -> None:
    size, (slots, tutors) = len(students.arrives), team.seats.shape
    for student in range(size - 1, -1, -1):
        state.behind[student] = state.front[students.topic[student]]
        state.front[students.topic[student]] = student

    slot, arrived, talking = -1, 0, 0
    while True:
        # The last hour's tutors stay until the queue is empty, in place of next week's.
        turn = slot + 1.0 if slot + 1 < slots else np.inf
        arrival = students.arrives[arrived] if arrived < size else np.inf
        # Each event gives a range of tutors a chance to take students.
        if turn <= arrival and turn <= state.ends[1]:
            if turn == np.inf:
                return
            now, first, end = turn, 0, tutors
            slot += 1
        elif state.ends[1] <= arrival:
            now, first, end = state.ends[1], state.enders[1], state.enders[1] + 1
            state.busy[first] -= 1
            _pop(state.ends, state.enders, talking)
            talking -= 1
        else:
            now, first = arrival, _freest_tutor(team, state.busy, slot, students.topic[arrived])
            end = first + (first >= 0)
            arrived += 1
        for tutor in range(first, end):
            while state.busy[tutor] < team.seats[slot, tutor]:
                student = _longest_waiting(students.leaves, team, state, tutor, arrived, now)
                if student == arrived:
                    break
                state.answered[student], state.tutor[student] = now, tutor
                state.busy[tutor] += 1
                talking += 1
                _push(state.ends, state.enders, talking, now + students.length[student], tutor)
