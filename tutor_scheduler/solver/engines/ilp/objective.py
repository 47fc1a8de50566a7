"""What is best: the score, and the tie-breaks of `Audit.merit`."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import lcm

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ...audit import Audit
from ...floors import Floor, Floors
from ...tutor_values import PER_TARGET, TutorValue
from .model import Model


class Objective:
    """Adds the variables that measure a schedule, hinted with their values in `start`."""

    def __init__(self, model: Model, floors: Floors, start: Audit) -> None:
        self.model, self.floors, self.start = model, floors, start
        week = model.week
        self.scale = lcm(week.shortfall_weight.denominator, week.preference_weight.denominator)
        self.values = model.problem.values
        if self.values:
            self.scale = lcm(self.scale, PER_TARGET)
        self.missing = self._shortfall()
        self.met = self._targets_met()
        self.score = (
            self.scale * self.met
            - int(self.scale * week.shortfall_weight) * LinearExpr.sum(list(self.missing.values()))
            + int(self.scale * week.preference_weight) * self._preferred()
        )
        if self.values:
            values = [self._tutor_value(n, own) for n, own in enumerate(self.values.by_tutor)]
            self.score += self.scale // PER_TARGET * LinearExpr.sum(values)
            if self.values.most_hours is not None:
                model.cp.add(-self.brevity() <= self.values.most_hours)

    @property
    def tie_breaks(self) -> list[Callable[[], LinearExpr]]:
        """Lists what to maximise after the score, in the order of `Merit`."""
        sharing = [self.brevity, self.balance] if self.values and self.values.shares_hours else []
        return [self.evenness, self.fullness, *sharing, self.thrift]

    @property
    def reach(self) -> int:
        """Gives a number larger than any two scores can differ by."""
        week, wanted = self.model.week, sum(self.model.problem.wanted.values())
        preferred = sum(len(tutor.preferred) for tutor in week.tutors)
        most = len(week.targets) + week.shortfall_weight * wanted + week.preference_weight * preferred
        if self.values:
            most += sum(own.reach for own in self.values.by_tutor) // PER_TARGET + 1
        return int(self.scale * most) + 1

    def _variable(self, most: int, hint: int) -> IntVar:
        variable = self.model.cp.new_int_var(0, most, "")
        self.model.cp.add_hint(variable, hint)
        return variable

    def _targets_met(self) -> LinearExpr:
        """Counts the targets met (16-18). Topics with the same tutors and target in an hour share a variable."""
        model, always = self.model, 0
        shared: dict[tuple[int, ...], IntVar] = {}
        met = []
        open_slots = {slot for own in model.on for slot in own}
        for (topic, slot), target in model.week.targets.items():
            free, fixed = model.working(slot, topic) if slot in open_slots else ([], self.start.cover[topic, slot])
            need = target - fixed
            if need <= 0:
                always += 1
            elif need <= min(len(free), model.problem.room.get(slot, need)):
                key = (need, *(variable.index for variable in free))
                if key not in shared:
                    shared[key] = self._variable(1, self.start.cover[topic, slot] >= target)
                    model.cp.add(LinearExpr.sum(free) >= need * shared[key])
                met.append(shared[key])
        return LinearExpr.sum(met) + always

    def _shortfall(self) -> dict[Floor, IntVar]:
        at_start = {item.floor: item.wanted - item.got for item in self.start.shortfall}
        missing = {}
        for floor, wanted in self.model.problem.wanted.items():
            if slack := wanted - self.floors.get(floor, 0):
                missing[floor] = self._variable(slack, at_start.get(floor, 0))
                self.model.cp.add(self.model.given(floor) + missing[floor] >= wanted)
        return missing

    def _preferred(self) -> LinearExpr:
        model = self.model
        tutors = list(zip(model.week.tutors, model.on, model.fixed, strict=True))
        free = [on[slot] for tutor, on, _ in tutors for slot in sorted(tutor.preferred) if slot in on]
        return LinearExpr.sum(free) + sum(len(tutor.preferred & fixed) for tutor, _, fixed in tutors)

    def _tutor_value(self, n: int, own: TutorValue) -> LinearExpr:
        """Gives `TutorValue.of` a tutor's week."""
        on, fixed = self.model.on[n], self.model.fixed[n]
        value = LinearExpr.weighted_sum(list(on.values()), [own.by_slot.get(slot, 0) for slot in on])
        value += sum(own.by_slot.get(slot, 0) for slot in fixed)
        value -= self._rising(n, [-worth for worth in own.by_total])
        if own.whole_week and fixed <= own.usual <= fixed | on.keys():
            whole = self._variable(1, self.start.worked[n] == own.usual)
            for slot, works in on.items():
                self.model.cp.add_implication(whole, works if slot in own.usual else ~works)
            value += own.whole_week * whole
        return value

    def _rising(self, n: int, table: Sequence[int]) -> LinearExpr | int:
        """Gives at least a table's entry for a tutor's weekly total. The table must rise ever faster."""
        if not table[-1] or not self.model.on[n]:
            return table[len(self.model.fixed[n])]
        entry, hours = self._variable(table[-1], table[len(self.start.worked[n])]), self.model.hours(n)
        for total, (here, further) in enumerate(pairwise(table)):
            if further > here:
                self.model.cp.add(entry >= here + (further - here) * (hours - total))
        return entry

    def evenness(self) -> LinearExpr:
        """Gives minus the sum of the squared cuts to minimum hours."""
        squares = []
        for floor, cut in self.missing.items():
            if floor.rule == "hours":
                most = self.model.problem.wanted[floor] - self.floors.get(floor, 0)
                squares.append(self.model.cp.new_int_var(0, most**2, ""))
                for step in range(most):
                    self.model.cp.add(squares[-1] >= (2 * step + 1) * cut - step * (step + 1))
        return -LinearExpr.sum(squares)

    def fullness(self) -> LinearExpr:
        filled = []
        for (topic, slot), target in self.model.week.targets.items():
            filled.append(self.model.cp.new_int_var(0, target, ""))
            self.model.cp.add(filled[-1] <= self.model.given(Floor("topic", topic, slot)))
        return LinearExpr.sum(filled)

    def brevity(self) -> LinearExpr:
        return -LinearExpr.sum([self.model.hours(n) for n in range(len(self.model.on))])

    def balance(self) -> LinearExpr:
        values: Iterable[TutorValue] = self.values.by_tutor if self.values else ()
        return -LinearExpr.sum([self._rising(n, own.imbalance) for n, own in enumerate(values)])

    def thrift(self) -> LinearExpr:
        prices = self.model.week.prices
        return -LinearExpr.weighted_sum([self.model.hours(n) for n in range(len(prices))], prices)
