"""Turns a problem into arrays, and schedules to and from flags."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from math import lcm

import numpy as np

from ..calendar import Span, slots_of, spans
from ..floors import Floor, Floors
from ..problem import Problem
from ..shift_choices import Choices
from ..tutor_values import PER_TARGET
from ..week import Schedule
from .annealing import NOISE_CENTRE, credit_curves
from .arrays import ARC, HOUR, NO_CEILING, NOISE, SHIFT, TALLY, TUTOR, HourFlags, Instance, PackedValues, Records
from .simd import whole_lanes

NO_BUDGET = 2**62


class PackedProblem:
    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self.problem, week = problem, problem.week
        named = {topic for topic, _ in (*week.targets, *week.minimums)}.union(*(t.topics for t in week.tutors))
        self.rows = {topic: row for row, topic in enumerate(sorted(named))}
        self.staffing_row = len(self.rows)
        self.topics = [[*sorted(self.rows[name] for name in t.topics), self.staffing_row] for t in week.tutors]
        self.slots = [_open_slots(own) for own in problem.choices]
        self.instance = self._instance(random)
        self.tallies = self._tallies()
        pairs = zip(week.prices, problem.choices, strict=True)
        self.fixed_cost = sum(price * own.fixed_hours for price, own in pairs)

    def index(self, floor: Floor) -> int:
        """Gives a floor's place among the tallies."""
        size = self.instance.size
        if floor.rule == "hours":
            return (self.staffing_row + 1) * size + floor.tutor
        return (self.rows[floor.topic] if floor.rule == "topic" else self.staffing_row) * size + floor.slot

    def tallies_under(self, floors: Floors) -> Records:
        tallies = self.tallies.copy()
        tallies["floor"][[self.index(floor) for floor in floors]] = list(floors.values())
        return tallies

    def schedule(self, working: HourFlags) -> Schedule:
        slots = self.instance.hours["slot"]
        parts = (slice(*ends) for ends in self.instance.tutors[["first_hour", "end_hour"]].tolist())
        return self.problem.schedule(spans(slots[part][working[part] > 0].tolist()) for part in parts)

    def flags(self, schedule: Schedule) -> HourFlags:
        """Flags each hour that a schedule works.

        A tutor with shifts outside their choices keeps just the fixed ones.
        """
        working: list[bool] = []
        for own, slots, shifts in zip(self.problem.choices, self.slots, schedule, strict=True):
            chosen = own.unfixed(shifts)
            worked = slots_of(chosen) if _allowed(own, chosen) else set()
            working += [slot in worked for slot in slots]
        return np.array(working, np.uint8)

    def _instance(self, random: np.random.Generator) -> Instance:
        week = self.problem.week
        tutors = np.zeros(len(week.tutors), TUTOR)
        topics: list[int] = []
        hours: list[tuple[int, bool]] = []
        shifts = [np.zeros(0, SHIFT)]
        arcs = [np.zeros(0, ARC)]
        nodes: list[int] = []
        first_shift = first_arc = 0
        for n, (tutor, own, slots) in enumerate(zip(week.tutors, self.problem.choices, self.slots, strict=True)):
            shifts.append(_shifts(own, slots))
            arcs.append(_arcs(own, shifts[-1]))
            tutors[n] = (  # in the order of `TUTOR`
                *(len(topics), len(topics) + len(self.topics[n])),
                *(len(hours), len(hours) + len(slots)),
                *(first_shift, first_shift + len(shifts[-1])),
                *(first_arc, first_arc + len(arcs[-1])),
                *(len(nodes), len(nodes) + len(own.graph) + 1),
                min(own.hours_left, len(slots)),
                min(own.shifts_left, len(slots), week.size // max(own.rules.gap, own.rules.shortest + 1) + 1),
                week.prices[n],
            )
            topics += self.topics[n]
            hours += [(slot, slot in tutor.preferred) for slot in slots]
            nodes += accumulate((len(node.shifts) for node in own.graph), initial=0)
            first_shift += len(shifts[-1])
            first_arc += len(arcs[-1])
        longest = max(int(own["length"].max(initial=1)) for own in shifts)
        scale = lcm(week.shortfall_weight.denominator, week.preference_weight.denominator)
        return Instance(
            tutors,
            np.array(topics, np.uint32),
            np.array(hours, HOUR),
            np.concatenate(shifts, dtype=SHIFT),
            np.concatenate(arcs, dtype=ARC),
            np.array(nodes, np.uint32),
            noise=random.gumbel(NOISE_CENTRE, size=NOISE + max(map(len, shifts))),
            credit=credit_curves(),
            size=week.size,
            per_hour=week.calendar.per_hour,
            padding=whole_lanes(longest),
            budget=NO_BUDGET if week.most_pay is None else min(week.most_pay, NO_BUDGET),
            mean_rate=max(1.0, sum(week.prices) / max(1, len(tutors))),
            per_target=float(scale),
            per_shortfall=float(scale * week.shortfall_weight),
            per_preferred=float(scale * week.preference_weight),
            values=self._values(len(hours)),
        )

    def _values(self, hours: int) -> PackedValues:
        values, choices = self.problem.values, self.problem.choices
        by_hour, usual = np.zeros(hours, np.int64), np.zeros(hours, np.uint8)
        by_total = np.zeros((len(choices), max(map(len, self.slots), default=0) + 1), np.int64)
        whole_week, most_hours, reach = np.zeros(len(choices), np.int64), NO_CEILING, 0.0
        if values is not None:
            offered = [(own, slot) for own, slots in zip(values.by_tutor, self.slots, strict=True) for slot in slots]
            by_hour[:] = [own.by_slot.get(slot, 0) for own, slot in offered]
            usual[:] = [slot in own.usual for own, slot in offered]
            for n, own in enumerate(values.by_tutor):
                totals = own.by_total[choices[n].fixed_hours :]
                by_total[n, : len(totals)], whole_week[n] = totals, own.whole_week
                reach = max(reach, own.reach / PER_TARGET)
            if values.most_hours is not None:
                most_hours = values.most_hours - sum(own.fixed_hours for own in choices)
        return PackedValues(values is not None, by_hour, usual, by_total, whole_week, most_hours, reach)

    def _tallies(self) -> Records:
        """Builds the tallies, with the fixed shifts counted and no floors yet."""
        problem, size = self.problem, self.instance.size
        hourly = (self.staffing_row + 1) * size
        tallies = np.zeros(hourly + len(problem.choices), TALLY)
        grid = tallies[:hourly].reshape(-1, size)
        for rows, own in zip(self.topics, problem.choices, strict=True):
            for shift in own.fixed:
                grid["count"][rows, shift.start : shift.end] += 1
        tallies["count"][hourly:] = [own.fixed_hours for own in problem.choices]
        targets = problem.week.targets
        tallies["target"][[self.rows[topic] * size + slot for topic, slot in targets]] = _clipped(targets.values())
        tallies["wanted"][[self.index(floor) for floor in problem.wanted]] = list(problem.wanted.values())
        tallies["ceiling"] = NO_CEILING
        staffing = grid[self.staffing_row]
        limited = list(problem.room)
        staffing["ceiling"][limited] = staffing["count"][limited] + _clipped(problem.room.values())
        possible = grid["count"].copy()
        for rows, slots in zip(self.topics, self.slots, strict=True):
            possible[np.ix_(rows, slots)] += 1
        within_reach = grid["target"] <= np.minimum(possible, staffing["ceiling"])
        grid["curve"] = within_reach * np.minimum(grid["target"], len(self.instance.credit) - 1)
        return tallies


def _clipped(counts: Iterable[int]) -> list[int]:
    return [min(count, NO_CEILING) for count in counts]


def _open_slots(own: Choices) -> list[int]:
    return sorted(own.usable.difference(*(shift.slots for shift in own.fixed)))


def _shifts(own: Choices, slots: Sequence[int]) -> Records:
    """Packs a tutor's shifts. Run-ons come first, so that all are in order of their starts."""
    start, end = np.fromiter(chain(*own.run_ons, *own.shifts), np.int64).reshape(-1, 2).T
    shifts = np.zeros(len(start), SHIFT)
    shifts["start"], shifts["length"] = np.searchsorted(slots, start), end - start
    return shifts


def _arcs(own: Choices, shifts: Records) -> Records:
    sizes = np.array([len(node.shifts) for node in own.graph], np.int64)
    arcs, nodes = np.zeros(sizes.sum(), ARC), np.arange(len(sizes))
    arcs["shift"] = list(chain.from_iterable(node.shifts for node in own.graph))
    arcs["after_shift"] = list(chain.from_iterable(node.after_shifts for node in own.graph))
    arcs["node"] = np.repeat(nodes, sizes)
    arcs["length"], arcs["starts"] = shifts["length"][arcs["shift"]], arcs["shift"] >= len(own.run_ons)
    after_waiting = np.array([node.after_waiting for node in own.graph], np.int64)
    last_arcs = np.cumsum(sizes) - 1
    arcs["after_skipping"][last_arcs] = np.where(after_waiting == nodes + 1, 0, after_waiting)
    return arcs


def _allowed(own: Choices, chosen: Sequence[Span]) -> bool:
    return set(chosen).issubset((*own.run_ons, *own.shifts)) and own.fit_together(chosen)
