"""A conflict in a manager's words: what is needed, who could give it, and the rules in the way."""

from collections.abc import Iterable

from ..calendar import spans
from ..engines.counting_proofs import need_text
from ..english import count, figure, listed, listed_in_full, money
from ..floors import Floor, Floors
from ..problem import Problem
from ..shift_rules import LONGEST, SHIFT_RULES, SHORTEST, ShiftRule
from .conflict import Conflict

FEW = 4  # people or needs that are worth naming one by one


def in_words(problem: Problem, conflict: Conflict) -> str:
    clauses = {rule: _rule(problem, conflict.core, rule) for rule in conflict.rules}
    shortest, longest = problem.week.rules.shortest, problem.week.rules.longest
    if (clauses.get(SHORTEST.name), clauses.get(LONGEST.name)) == (SHORTEST.stated(shortest), LONGEST.stated(longest)):
        del clauses[SHORTEST.name]
        longest_text = count(longest, "hour")
        length = f"{figure(shortest)} to {longest_text}" if shortest < longest else longest_text
        clauses[LONGEST.name] = f"a shift lasts {length}"
    rules = list(clauses.values())
    if not conflict.complete or not rules:
        ending = f"That cannot all be done when {listed_in_full([*rules, 'the other rules are kept'])}"
    elif who := _who(problem, conflict.core):
        ending = f"{who}, and {rules[0]}" if len(rules) == 1 else f"{who}. That is too few when {listed_in_full(rules)}"
    else:
        ending = f"That cannot be done when {listed_in_full(rules)}"
    return " ".join(f"{sentence[0].upper()}{sentence[1:]}." for sentence in (*_needs(problem, conflict.core), ending))


def _needs(problem: Problem, core: Floors) -> list[str]:
    alike: dict[tuple[str, int], list[Floor]] = {}
    for floor, need in core.items():
        if floor.rule != "hours":
            alike.setdefault((floor.topic, need), []).append(floor)
    if len(alike) > FEW:
        topics = sorted({topic for topic, _ in alike if topic})
        kinds = []
        if any(not topic for topic, _ in alike):
            kinds.append("Min tutors")
        if topics:
            kinds.append(f"the minimums for {listed(topics, FEW)}")
        slots = [floor.slot for floors in alike.values() for floor in floors]
        needs = [f"{' and '.join(kinds)} must be met on {_when(problem, slots)}"]
    else:
        needs = [
            f"{need_text(problem, floors[0], need)} on {_when(problem, (floor.slot for floor in floors))}"
            for (_, need), floors in alike.items()
        ]
    hours = {floor.tutor: need for floor, need in core.items() if floor.rule == "hours"}
    calendar = problem.week.calendar
    if len(hours) > FEW:
        total = calendar.hours_figure(sum(hours.values()))
        return [*needs, f"{len(hours):,} tutors must get their Min hours, {total} in all"]
    return needs + [f"{_name(problem, n)} must get at least {calendar.duration(need)}" for n, need in hours.items()]


def _who(problem: Problem, core: Floors) -> str:
    hourly = [floor for floor in core if floor.rule != "hours"]
    able = sorted({tutor for floor in hourly for tutor in problem.able(floor)})
    if not 0 < len(able) < 3 * FEW:
        return ""
    topics = {floor.topic for floor in hourly}
    teach = "teach it" if len(topics) == 1 else "teach them"
    what = "work" if "" in topics else teach
    who = listed([_name(problem, n) for n in able]) if len(able) <= FEW else count(len(able), "tutor")
    return f"only {who} can {what} then"


def _rule(problem: Problem, core: Floors, rule: str) -> str:
    week = problem.week
    able = sorted({tutor for floor in core for tutor in problem.able(floor)})
    if rule == "max hours":
        limits = [f"{figure(week.tutors[n].max_hours)} for {_name(problem, n)}" for n in able]
        return f"Max hours is {listed(limits)}" if len(able) <= 2 else "nobody may work more than their Max hours"
    if rule == "max staffing":
        slots = {floor.slot for floor in core if floor.rule != "hours"}
        slots.update(*(problem.choices[floor.tutor].usable for floor in core if floor.rule == "hours"))
        mosts = {week.max_staff.get(slot) for slot in slots}
        if len(mosts) == 1 and None not in mosts:
            return f"Max tutors is {mosts.pop()} on {_when(problem, slots)}"
        return "Max tutors limits how many can be on shift in and around those hours"
    if rule == "pins":
        pinned = [n for n in able if week.tutors[n].pinned]
        pins = [f"{_name(problem, n)} is pinned to {_when(problem, week.tutors[n].pinned)}" for n in pinned]
        return listed(pins) if 0 < len(pins) <= FEW else "the pinned shifts must stay"
    if rule == "budget":
        return f"the Weekly budget is {money(week.budget or 0)}"
    return _shift_rule(problem, able, next(each for each in SHIFT_RULES if each.name == rule))


def _shift_rule(problem: Problem, able: list[int], rule: ShiftRule) -> str:
    """States a rule as it holds for the tutors in a conflict, who may have values of their own."""
    week = problem.week
    usual = rule.value(week.rules)
    values = {n: rule.value(week.rules_for(week.tutors[n])) for n in able}
    if usual and set(values.values()) <= {usual}:
        return rule.stated(usual)
    limits = [f"{figure(value)} for {_name(problem, n)}" for n, value in values.items() if value]
    return f"{rule.title} is {listed(limits)}" if 0 < len(limits) <= FEW else f"each tutor's {rule.title} is kept"


def _when(problem: Problem, slots: Iterable[int]) -> str:
    calendar, stretches = problem.week.calendar, spans(slots)
    hours = calendar.to_hours(sum(span.length for span in stretches))
    if len(stretches) > 2 * FEW or hours > 48:
        return f"{figure(hours)} of the week's hours"
    return listed_in_full([calendar.when(span) for span in stretches])


def _name(problem: Problem, tutor: int) -> str:
    return problem.week.tutors[tutor].name
