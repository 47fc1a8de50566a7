"""The arrays that compiled code works on. An "hour" here is one slot, and money is pay: see `solver/week.py`."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Records = NDArray[Any]
Floats = NDArray[np.float64]
Indices = NDArray[np.uint32]
HourFlags = NDArray[np.uint8]


def _record(**fields: str) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


# Where a tutor's part of `Instance.topics`, `.hours` and so on begins and ends, and what they have left to give.
TUTOR = _record(
    first_topic="i4",
    end_topic="i4",
    first_hour="i4",
    end_hour="i4",
    first_shift="i4",
    end_shift="i4",
    first_arc="i4",
    end_arc="i4",
    first_node="i4",
    end_node="i4",
    hours_left="i4",
    shifts_left="i4",
    rate="i8",
)

# An hour that one tutor could be given.
HOUR = _record(slot="u2", preferred="u1")

# A shift that one tutor could be given. Its start is a position among that tutor's own hours.
SHIFT = _record(start="u2", length="u2")

# A way to take a shift in a tutor's `shift_graph`, in the order of the nodes. It counts their own shifts and nodes.
ARC = _record(
    shift="u4",
    length="u2",
    starts="u1",  # 0 for a run-on, which does not use up a shift
    node="u4",
    after_shift="u4",
    after_skipping="u4",  # the node to go on from without this shift, or 0 to go on with the next arc
)

# Something counted: the tutors of a topic in an hour, all the tutors in an hour, or the hours of a tutor.
TALLY = _record(
    count="i4",
    target="i4",
    wanted="i4",  # the unrelaxed floor, below which the score falls
    floor="i4",
    ceiling="i4",
    curve="u4",  # its row of `Instance.credit`
    penalty="f4",  # for each one under the floor or over the ceiling
    target_pull="f4",  # from 0, if the target has lately been passed, to 1 if it has been missed
    floor_pull="f4",  # likewise
    ceiling_push="f4",
)
NO_CEILING = 2**30

# What a schedule adds up to, and where its search stands.
TOTALS = _record(
    met="i8",
    filled="i8",
    short="i8",
    uneven="i8",
    preferred="i8",
    cost="i8",
    hours="i8",  # beyond the fixed ones
    value="i8",  # the tutors' values, above those of the fixed shifts alone
    under="i8",  # tutor-hours under the floors
    over="i8",  # tutor-hours over the ceilings
    price="f8",  # of an hour at the mean rate
    hour_price="f8",  # of any hour, for the sake of `PackedValues.most_hours`
    best_met="i8",
    turn="i8",
    random="u8",
)

NOISE = 2**12  # places at which a run of `Instance.noise` may begin


class PackedValues(NamedTuple):
    """`TutorValues` as arrays. Hours and totals leave out the fixed shifts."""

    in_use: bool
    by_hour: NDArray[np.int64]  # for each of `Instance.hours`
    usual: HourFlags  # likewise
    by_total: NDArray[np.int64]  # tutor by total
    whole_week: NDArray[np.int64]
    most_hours: int
    reach: float  # the most Targets by which two weeks of one tutor can differ


class Instance(NamedTuple):
    """The week as arrays. It never changes, and all threads share it."""

    tutors: Records
    topics: Indices  # each tutor's rows of the tallies; the last row is staffing, which all count towards
    hours: Records
    shifts: Records
    arcs: Records
    nodes: Indices  # the first arc of each, among its tutor's; a tutor's last node is the end of the week
    noise: Floats
    credit: Floats  # by curve: the worth of a tutor who leaves a target so many short
    size: int  # slots in the week
    per_hour: int  # slots
    padding: int  # columns of `Scratch.table` before the first real one, at least the longest shift
    budget: int
    mean_rate: float
    # The score's weights as whole numbers, so that equal scores compare equal.
    per_target: float
    per_shortfall: float
    per_preferred: float
    values: PackedValues


class Scratch(NamedTuple):
    """Working space for planning one tutor's week."""

    sums: Floats  # as a row of `ChainState.margins`, over the tutor's topics
    running: Floats  # the value of all their hours before each one
    values: Floats  # of each shift
    endings: Floats  # the value of ending the week with so many hours unused
    table: Floats
    plan: HourFlags  # the answer: whether each hour is worked


class ChainState(NamedTuple):
    """One thread's schedule."""

    working: HourFlags  # for each of `Instance.hours`
    tallies: Records  # topic by slot, then one for each tutor
    with_target: Indices  # the tallies that have a target within reach
    with_limit: Indices  # and those that have a floor or a ceiling
    margins: Floats  # by topic; at 2 * slot what one more tutor would add, and after it what the last one added
    totals: Records  # just one
    best: HourFlags
    rank: Floats  # of the best, with the fields of `ChainRank`


class Parameters(NamedTuple):
    """What steers the search for the moment. Values are in targets met."""

    temperature: float = 0.0
    target: float = 0.0
    credit: float = 0.0  # the weight of `Instance.credit`
    shortfall: float = 0.0
    preference: float = 0.0
    evenness: float = 0.0
    fullness: float = 0.0
    thrift: float = 0.0  # against an hour that adds nothing
    target_blend: float = 0.0  # the part of a target's worth that follows its pull, and not its count
    rule_blend: float = 0.0  # likewise for floors and ceilings
    stiffness: float = 0.0  # how fast the price of an hour rises with overspending
    most_penalty: float = 0.0  # of a floor
    hold_above: float = np.inf  # the price of pay above which penalties stop decaying
    greedy: bool = False  # never leave the best schedule but for a better one
    enough: float = np.inf  # stop at a legal schedule that meets this many targets
