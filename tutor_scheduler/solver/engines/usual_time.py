"""How long each step takes in a solve that was given no time limit, by the size of the week."""

from math import inf

from ..problem import Options, Problem

USUAL_SECONDS, USUAL_SHIFTS = 1.7, 8000  # of search, and the legal shifts of about 100 tutors
GROWTH_WITH_SIZE = 0.65  # a power below 1, since luck evens out over more Targets
TIE_BREAKS = 0.1  # of the usual time, for each step that only breaks ties


def usual_seconds(problem: Problem) -> float:
    """Gives the time after which the search usually has about 0.1 point left to gain."""
    size = max(1.0, problem.legal_shifts / USUAL_SHIFTS)
    return USUAL_SECONDS * float(size**GROWTH_WITH_SIZE)


def most_seconds(problem: Problem, options: Options, part: float) -> float:
    """Gives a part of the usual time, for a step that could go on and on. A time limit is used whole instead."""
    return part * usual_seconds(problem) if options.stop_when_done else inf
