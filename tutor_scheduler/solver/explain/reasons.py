"""Why this tier: for the tiers that failed, a few rules that cannot hold together."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..engines.climb_ladder import implies
from ..engines.counting_proofs import counting_proof
from ..engines.interface import engine_for
from ..floors import Floors
from ..problem import Deadline, Options, Problem
from ..result import Reason
from ..shift_rules import MAX_SHIFTS, SHIFT_RULES
from ..week import Week
from .conflict import Conflict
from .conflict_text import in_words

# Each rule, and the week without it. Where either of two would do as the cause, the later one is named.
LIFTS: dict[str, Callable[[Week], Week]] = {
    "budget": lambda week: replace(week, budget=None),
    "max staffing": lambda week: replace(week, max_staff={}),
    "pins": lambda week: replace(week, tutors=tuple(replace(tutor, pinned=frozenset()) for tutor in week.tutors)),
    MAX_SHIFTS.name: MAX_SHIFTS.lifted,
    "max hours": lambda week: replace(week, tutors=tuple(replace(t, max_hours=week.hours) for t in week.tutors)),
    **{rule.name: rule.lifted for rule in SHIFT_RULES},
}
# With a large core there is time for just the rules that all tutors share.
SHARED = ("budget", "max staffing")


def reasons(
    problem: Problem, failed: Sequence[int], cores: Sequence[Floors], options: Options, deadline: Deadline
) -> tuple[Reason, ...]:
    """Explains the failed tiers, starting from the last, whose cause most often rules out the earlier ones too."""
    left = {tier: problem.floors(tier) for tier in failed}
    found = []
    rules: tuple[str, ...]
    while left:
        floors = left[max(left)]
        if proof := counting_proof(problem, floors):
            core, message, rules = proof.core, proof.message, ()
        else:
            core = min((core for core in cores if implies(floors, core)), key=len)
            conflict = _conflict(problem, core, options, deadline.share(0.7 if len(left) > 1 else 1))
            core, message, rules = conflict.core, in_words(problem, conflict), conflict.rules
        tiers = tuple(tier for tier in left if implies(left[tier], core))
        found.append(Reason(tiers, message, rules))
        left = {tier: floors for tier, floors in left.items() if tier not in tiers}
    return tuple(sorted(found, key=lambda reason: reason.tiers))


def _conflict(problem: Problem, core: Floors, options: Options, deadline: Deadline) -> Conflict:
    """Lifts the rules one by one. A rule takes part if the floors can hold without it; any other stays lifted."""
    from ..engines.ilp.proofs import decide, few_floors, shrink

    core = shrink(problem, core, options, deadline.share(0.5))
    week, large = _confined(problem, core), len(core) > 4 * few_floors(problem)
    rules: list[str] = []
    complete = not large
    for rule in SHARED if large else LIFTS:
        if (lifted := LIFTS[rule](week)) == week:
            continue
        outcome, share = "undecided", deadline.share(0.7 if large else 0.4)
        if share.left and large:
            outcome = engine_for(Problem(lifted), options).try_quickly(core, share).outcome
        elif share.left:
            outcome = decide(Problem(lifted), core, options, share).outcome
        if outcome == "infeasible":
            week = lifted
        elif outcome == "feasible":
            rules.append(rule)
        else:
            complete = False
    return Conflict(core, tuple(rules), complete)


def _confined(problem: Problem, core: Floors) -> Week:
    """Gives the week with only the hours that are usable now, so that lifting a rule brings in nobody new."""
    able = {tutor for floor in core for tutor in problem.able(floor)}
    tutors = (
        replace(tutor, available=own.usable if n in able else own.usable & problem.week.kept_hours(tutor))
        for n, (tutor, own) in enumerate(zip(problem.week.tutors, problem.choices, strict=True))
    )
    return replace(problem.week, tutors=tuple(tutors))
