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
from .group_model import GROUP_SECONDS, Proposal, propose
from .prices import FIRST_FLOOR, FLOOR, Prices

PATIENCE = 10  # rounds in a row that may bring nothing
FIRST_SIZE = 12  # tutors
HURRIED_SIZE, HURRY = 6, 4 * GROUP_SECONDS  # with only this many seconds, small rounds that finish are worth more
UNPROVED_NEWCOMERS = 2  # the most tutors that a round may disturb, beyond those already, if it was not finished
FLOOR_PRICE_GROWTH = 2  # in each round


class CheapestRepair(NamedTuple):
    found: Audit
    cut_short: bool  # time ran out while floors were missing or the price was still falling


def cheapest(
    problem: Problem,
    prices: Prices,
    start: Schedule,
    options: Options,
    deadline: Deadline,
    overtime: Deadline | None = None,
) -> CheapestRepair:
    """Lowers the price of `start` round by round, so that it can stop at any moment with a quiet repair.

    A broken floor is cheap at first and dearer each round, so that it is mended by whoever can do so best.
    Give `overtime` if the floors are known to be possible. The search then goes on to that deadline for as long as
    they do not hold, or the price is still falling.
    """
    random, everyone, idle, settled = Random(options.seed), len(problem.choices), 0, False
    # `current` is cheapest at the round's prices, `best` at the true ones, and `in_hand` is the answer if time ends.
    current = best = in_hand = problem.audit(start)
    size = float(_first_size(problem, deadline))
    round_prices = replace(prices, floor=FIRST_FLOOR) if prices.missing(current) and not problem.small else prices
    with suppress(OutOfTimeError), ThreadPoolExecutor(options.workers) as pool:
        while idle < PATIENCE and prices.of(best):
            until = overtime if overtime and not settled else deadline
            groups = {_next_group(problem, prices, current, round(size), random) for _ in range(options.workers)}
            proposals = list(pool.map(partial(propose, problem, round_prices, current, options, until), sorted(groups)))
            trusted = [each.schedule for each in proposals if is_trusted(each, current.schedule, prices)]
            current = min([*map(problem.audit, trusted), current], key=round_prices.of)
            fruitless = round_prices == prices and prices.of(current) >= prices.of(best)
            idle = idle + 1 if fruitless and not (overtime and prices.missing(current)) else 0
            best = min(current, best, key=prices.of)
            in_hand = min(current, in_hand, key=partial(rank, prices))
            proved = all(each.proved for each in proposals)
            if proved and round(size) >= everyone and round_prices == prices:
                break
            finished = any(each.proved for each in proposals)
            settled = fruitless and (settled or finished) and not prices.missing(best)
            size = max(4.0, size * (1.2 if proved else 0.8))
            dearer = min(FLOOR, FLOOR_PRICE_GROWTH * round_prices.floor)
            round_prices = replace(round_prices, floor=dearer) if prices.missing(current) else prices
        settled = True
    return CheapestRepair(in_hand, cut_short=not settled)


def is_trusted(proposal: Proposal, before: Schedule, prices: Prices) -> bool:
    """Says whether a proposal may be taken.

    Stopped early, CP-SAT gives whatever it has, which may mend one floor by moving the whole group.
    """
    newcomers = prices.disturbed(proposal.schedule) - prices.disturbed(before)
    return proposal.proved or len(newcomers) <= UNPROVED_NEWCOMERS


def rank(prices: Prices, found: Audit) -> tuple[float, int]:
    """Ranks a repair as an answer, lowest first: by tier, and then by its price without that of the floors.

    Otherwise any number of people would be worth moving for one floor of a tier that is lost anyway.
    """
    if not prices.missing(found):
        return -1, prices.of(found)
    return inf if found.tier is None else found.tier, replace(prices, floor=0).of(found)


def _first_size(problem: Problem, deadline: Deadline) -> int:
    if problem.small:
        return len(problem.choices)
    return HURRIED_SIZE if deadline.left < HURRY or problem.week.calendar.per_hour > 1 else FIRST_SIZE


def _next_group(problem: Problem, prices: Prices, current: Audit, size: int, random: Random) -> tuple[int, ...]:
    """Picks the tutors for a round.

    Up to two thirds are disturbed already or under their hours. Most others look useful, and a few free money.
    """
    week, under = problem.week, current.under(prices.floors)
    worth: Counter[TopicHour] = Counter(key for key, target in week.targets.items() if current.cover[key] == target - 1)
    worth.update({(item.floor.topic, item.floor.slot): 5 for item in current.shortfall})
    worth.update({(item.floor.topic, item.floor.slot): 100 for item in under})
    worth_next_week = Counter(n for target in prices.lost_next_week(current) for n in target.tutors)

    def usefulness(n: int) -> float:
        tutor, own = week.tutors[n], problem.choices[n]
        idle = own.usable - current.worked[n]
        gains = sorted(
            (sum(worth.get((topic, slot), 0) for topic in ("", *tutor.topics)) for slot in idle), reverse=True
        )
        within_hours = gains[: max(1, own.rules.max_slots - len(current.worked[n]))]
        return (sum(within_hours) + worth_next_week[n]) * random.lognormvariate(0, 0.7)

    needy = {item.floor.tutor for item in under if item.floor.rule == "hours"}
    involved = sorted(needy | prices.excused | prices.disturbed(current.schedule))
    useful = sorted(range(len(week.tutors)), key=usefulness, reverse=True)
    anyone = random.sample(useful, min(len(useful), 1 + size // 5))
    some_involved = random.sample(involved, min(len(involved), 2 * size // 3))
    candidates = list(dict.fromkeys([*some_involved, *anyone, *useful]))
    return tuple(sorted(candidates[:size]))
