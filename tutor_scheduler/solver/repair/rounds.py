"""Lowers a repair's price with the ILP, on a few tutors at a time while everyone else is held still."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from random import Random
from typing import NamedTuple

from ..audit import Audit
from ..engines.ilp.model import OutOfTimeError
from ..problem import Deadline, Options, Problem
from ..week import Schedule, TopicHour
from .group import STEP, Proposal, propose
from .prices import FIRST_FLOOR, FLOOR, Prices

PATIENCE = 10  # rounds in a row that may bring nothing
FIRST_SIZE = 12  # tutors
HURRIED_SIZE, HURRY = 6, 4 * STEP  # with only this many seconds, small rounds that finish are worth more
UNPROVED_NEWCOMERS = 2  # the most tutors that a round may disturb, beyond those already, if it was not finished
RAISE = 2


class Cheapest(NamedTuple):
    found: Audit
    cut_short: bool  # time ran out while floors were missing or the price was still falling


def cheapest(
    problem: Problem,
    prices: Prices,
    start: Schedule,
    options: Options,
    deadline: Deadline,
    overtime: Deadline | None = None,
) -> Cheapest:
    """Lowers the price of `start` round by round, so that it can stop at any moment with a quiet repair.

    A broken floor is cheap at first and dearer each round, so that it is mended by whoever can do so best.
    Give `overtime` if the floors are known to be possible. The search then goes on to that deadline for as long as
    they do not hold, or the price is still falling.
    """
    random, now, idle = Random(options.seed), problem.audit(start), 0
    everyone, best, in_hand, settled = len(problem.choices), now, now, False
    size = float(_first_size(problem, deadline))
    asked = replace(prices, floor=FIRST_FLOOR) if prices.missing(now) and not problem.small else prices
    with suppress(OutOfTimeError), ThreadPoolExecutor(options.workers) as pool:
        while idle < PATIENCE and prices.of(best):
            until = overtime if overtime and not settled else deadline
            groups = {_chosen(problem, prices, now, round(size), random) for _ in range(options.workers)}
            proposals = list(pool.map(partial(propose, problem, asked, now, options, until), sorted(groups)))
            trusted = [problem.audit(each.schedule) for each in proposals if is_trusted(each, now.schedule, prices)]
            now = min([*trusted, now], key=asked.of)
            fruitless = asked == prices and prices.of(now) >= prices.of(best)
            idle = idle + 1 if fruitless and not (overtime and prices.missing(now)) else 0
            best = min(now, best, key=prices.of)
            in_hand = min(now, in_hand, key=partial(standing, prices))
            proved = all(each.proved for each in proposals)
            if proved and round(size) >= everyone and asked == prices:
                break
            finished = any(each.proved for each in proposals)
            settled = fruitless and (settled or finished) and not prices.missing(best)
            size = max(4.0, size * (1.2 if proved else 0.8))
            asked = replace(asked, floor=min(FLOOR, RAISE * asked.floor)) if prices.missing(now) else prices
        settled = True
    return Cheapest(in_hand, cut_short=not settled)


def is_trusted(proposal: Proposal, before: Schedule, prices: Prices) -> bool:
    """Says whether a proposal may be taken.

    Stopped early, CP-SAT gives whatever it has, which may mend one floor by moving the whole group.
    """
    newcomers = prices.disturbed(proposal.schedule) - prices.disturbed(before)
    return proposal.proved or len(newcomers) <= UNPROVED_NEWCOMERS


def standing(prices: Prices, found: Audit) -> tuple[float, int]:
    """Ranks a repair as an answer, lowest first: by tier, and then by its price without that of the floors.

    Otherwise any number of people would be worth moving for one floor of a tier that is lost anyway.
    """
    if not prices.missing(found):
        return -1, prices.of(found)
    return inf if found.tier is None else found.tier, replace(prices, floor=0).of(found)


def _first_size(problem: Problem, deadline: Deadline) -> int:
    if problem.small:
        return len(problem.choices)
    return HURRIED_SIZE if deadline.left < HURRY else FIRST_SIZE


def _chosen(problem: Problem, prices: Prices, now: Audit, size: int, random: Random) -> tuple[int, ...]:
    """Up to two thirds are disturbed already or under their hours. Most others look useful, and a few free money."""
    week, under = problem.week, now.under(prices.floors)
    worth: Counter[TopicHour] = Counter(key for key, target in week.targets.items() if now.cover[key] == target - 1)
    worth.update({(item.floor.topic, item.floor.slot): 5 for item in now.shortfall})
    worth.update({(item.floor.topic, item.floor.slot): 100 for item in under})

    def promise(n: int) -> float:
        tutor, idle = week.tutors[n], problem.choices[n].usable - now.worked[n]
        gains = sorted(
            (sum(worth.get((topic, slot), 0) for topic in ("", *tutor.topics)) for slot in idle), reverse=True
        )
        return sum(gains[: max(1, tutor.max_hours - len(now.worked[n]))]) * random.lognormvariate(0, 0.7)

    needy = {item.floor.tutor for item in under if item.floor.rule == "hours"}
    involved = sorted(needy | prices.excused | prices.disturbed(now.schedule))
    useful = sorted(range(len(week.tutors)), key=promise, reverse=True)
    anyone = random.sample(useful, min(len(useful), 1 + size // 5))
    return tuple(
        sorted([*dict.fromkeys([*random.sample(involved, min(len(involved), 2 * size // 3)), *anyone, *useful])][:size])
    )
