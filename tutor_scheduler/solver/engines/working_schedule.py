"""A schedule that is changed a shift at a time, and what each change would do to its merit."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from math import inf
from typing import NamedTuple

from ..audit import Merit
from ..calendar import Span, slots_of
from ..floors import Floor, Floors
from ..problem import Problem
from ..tutor_values import PER_TARGET
from ..week import Schedule


class Move(NamedTuple):
    """One tutor's shift made longer or shorter, taken up or given up."""

    tutor: int
    old: Span | None
    new: Span | None

    @property
    def hours(self) -> dict[int, int]:
        """Maps each hour gained to 1, and each one lost to -1."""
        old, new = (set(shift.slots if shift else ()) for shift in (self.old, self.new))
        return dict.fromkeys(new - old, 1) | dict.fromkeys(old - new, -1)


NO_CHANGE = Merit(Fraction(0), evenness=0, filled=0, brevity=0, balance=0, saving=0)


class WorkingSchedule:
    """A schedule that can be changed a move at a time."""

    def __init__(self, problem: Problem, floors: Floors, schedule: Schedule) -> None:
        self.problem, self.floors, audit = problem, floors, problem.audit(schedule)
        self.chosen = [set(own.unfixed(shifts)) for shifts, own in zip(schedule, problem.choices, strict=True)]
        self.pay = audit.pay
        self.counts = Counter({Floor("topic", *key): tutors for key, tutors in audit.cover.items()})
        self.counts.update({Floor("staffing", slot=slot): tutors for slot, tutors in audit.staff.items()})
        self.counts.update({Floor("hours", tutor=n): len(hours) for n, hours in enumerate(audit.worked)})

    def cut(self, tutor: int) -> int:
        """Gives the hours missing from a tutor's minimum."""
        floor = Floor("hours", tutor=tutor)
        return max(0, self.problem.wanted.get(floor, 0) - self.counts[floor])

    def shortenings(self, tutor: int) -> Iterator[Move]:
        own = self.problem.choices[tutor]
        for old in sorted(self.chosen[tutor]):
            yield Move(tutor, old, new=None)
            legal = own.run_ons if old in own.run_ons else own.shifts
            ends = (Span(old.start + 1, old.end), Span(old.start, old.end - 1))
            yield from (move for new in ends if new in legal and self.fits(move := Move(tutor, old, new)))

    def lengthenings(self, tutor: int) -> Iterator[Move]:
        own = self.problem.choices[tutor]
        moves = [Move(tutor, old=None, new=new) for new in own.shifts if own.whole(new).length == own.rules.shortest]
        for old in sorted(self.chosen[tutor]):
            legal = own.run_ons if old in own.run_ons else own.shifts
            ends = (Span(old.start - 1, old.end), Span(old.start, old.end + 1))
            moves += [Move(tutor, old, new) for new in ends if new in legal]
        return filter(self.fits, moves)

    def fits(self, move: Move) -> bool:
        """Says whether the tutor's own rules hold after a move."""
        own = self.problem.choices[move.tutor]
        return own.fit_together(sorted(self._after(move))) and move.new not in self.chosen[move.tutor]

    def effect(self, *moves: Move, checked: bool = True) -> Merit | None:
        """Gives the change in merit. If `checked`, moves that break a floor, Max tutors or the budget give None."""
        week, wanted = self.problem.week, self.problem.wanted
        met = short = evenness = filled = 0
        for floor, change in self._changes(moves).items():
            old, new = self.counts[floor], self.counts[floor] + change
            most = week.max_staff.get(floor.slot, new) if floor.rule == "staffing" else new
            if checked and not min(old, self.floors.get(floor, 0)) <= new <= max(old, most):
                return None
            target = week.targets.get((floor.topic, floor.slot), 0)
            met += (new >= target) - (old >= target)
            filled += min(new, target) - min(old, target)
            before, after = (max(0, wanted.get(floor, 0) - given) for given in (old, new))
            short += after - before
            if floor.rule == "hours":
                evenness += before**2 - after**2
        hours = [(week.tutors[move.tutor], slot, change) for move in moves for slot, change in move.hours.items()]
        pay = sum(map(self._added_pay, moves))
        if checked and week.most_pay is not None and self.pay + pay > week.most_pay:
            return None
        preferred = sum(change for tutor, slot, change in hours if slot in tutor.preferred)
        score = met - week.shortfall_weight * short + week.preference_weight * preferred
        return self._with_values(Merit(score, evenness, filled, brevity=0, balance=0, saving=-pay), moves)

    def _with_values(self, effect: Merit, moves: tuple[Move, ...]) -> Merit:
        """Adds what moves do to the tutors' values. Each move is a different tutor's."""
        if (values := self.problem.values) is None:
            return effect
        value = brevity = balance = 0
        for move in moves:
            own, fixed = values.by_tutor[move.tutor], self.problem.choices[move.tutor].fixed
            before, after = slots_of((*fixed, *self.chosen[move.tutor])), slots_of((*fixed, *self._after(move)))
            value += own.of(after) - own.of(before)
            if values.shares_hours:
                brevity += len(before) - len(after)
                balance += own.imbalance[len(before)] - own.imbalance[len(after)]
        return effect._replace(score=effect.score + Fraction(value, PER_TARGET), brevity=brevity, balance=balance)

    def take_if_better(self, *moves: Move) -> bool:
        effect = self.effect(*moves)
        if effect is None or effect <= NO_CHANGE:
            return False
        self.take(*moves)
        return True

    def take(self, *moves: Move) -> None:
        self.counts.update(self._changes(moves))
        for move in moves:
            self.pay += self._added_pay(move)
            self.chosen[move.tutor] = self._after(move)

    def has_room(self, move: Move) -> bool:
        """Says whether Max tutors and the budget allow a move."""
        week, gained = self.problem.week, [slot for slot, change in move.hours.items() if change > 0]
        full = any(self.counts[Floor("staffing", slot=slot)] >= week.max_staff.get(slot, inf) for slot in gained)
        return not full and (week.most_pay is None or self.pay + self._added_pay(move) <= week.most_pay)

    def _added_pay(self, move: Move) -> int:
        return self.problem.week.prices[move.tutor] * sum(move.hours.values())

    def _after(self, move: Move) -> set[Span]:
        return {shift for shift in (*self.chosen[move.tutor], move.new) if shift and shift != move.old}

    def _changes(self, moves: tuple[Move, ...]) -> Counter[Floor]:
        changes: Counter[Floor] = Counter()
        for move in moves:
            for slot, change in move.hours.items():
                changes[Floor("hours", tutor=move.tutor)] += change
                changes[Floor("staffing", slot=slot)] += change
                for topic in self.problem.week.tutors[move.tutor].topics:
                    changes[Floor("topic", topic, slot)] += change
        return changes
