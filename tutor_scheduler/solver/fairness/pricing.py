"""Turns the three settings into values for each tutor's hours, weekly total and whole week."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import ceil

from ..audit import Audit
from ..calendar import slots_of, spans
from ..floors import Floor
from ..problem import Problem
from ..tutor_values import PER_TARGET, TutorValue, TutorValues
from ..week import Priority, Schedule
from .turns import Turn, in_the_way_of, turns
from .usual_shifts import still_needed, workable

# In the Targets that an average tutor-hour meets, so that they suit any number of topics.
HOUR_KEPT, WHOLE_WEEK = 0.3, 0.5
TOP_HOUR = 0.55  # against an hour at the very top of a tutor's range
OUT_OF_TURN = 0.6  # against an hour for whoever is last in the queue
HOUR_KEPT_WHEN_DUE = OUT_OF_TURN / 4  # at most, for usual shifts that stand in the way of a turn
FAINTEST = 1e-4  # a strength at which the values only break ties
IMBALANCE_STEPS = 1000


@dataclass(frozen=True)
class Pricing:
    problem: Problem
    baseline: Audit  # the best schedule without steadiness and fairness, which gives the week's scale
    for_students: bool = False  # if so, Targets do not say which hours are needed

    def values(self, strength: float, hour_worth: float | None = None) -> TutorValues:
        """Gives the values, with all that is not `always` scaled by a strength from 0 to 1.

        `hour_worth` is the score of an average tutor-hour, if that is not as in the baseline.
        """
        week, fairness = self.problem.week, self.problem.week.fairness
        hour_worth = hour_worth or max(0.1, self.baseline.coverage.met / max(1, self.baseline.staff.total()))
        unit = PER_TARGET * hour_worth * strength
        # More than any one hour can add to the score.
        most_topics = max((len(tutor.topics) for tutor in week.tutors), default=0)
        weights = min(100.0, float(3 * week.shortfall_weight + week.preference_weight))
        overriding = PER_TARGET * ceil(max(most_topics, 4 * hour_worth) + weights)
        by_tutor = tuple(self._value(n, unit, overriding) for n in range(len(week.tutors)))
        return TutorValues(by_tutor, self._most_hours, shares_hours=fairness.share_hours != "no")

    @cached_property
    def usual_schedule(self) -> Schedule:
        """Gives the usual shifts that are worth keeping and can be worked."""
        return workable(self.problem, self._to_keep)

    def _value(self, n: int, unit: float, overriding: int) -> TutorValue:
        turn, usual = self._turns[n], self._usual_without_turns[n]
        hour_kept, whole_week = self._keeping(n, unit, overriding)
        by_slot = {slot: -round(OUT_OF_TURN * unit * behind) for slot, behind in turn.reluctance.items()}
        by_slot |= dict.fromkeys(self._to_keep[n], round(hour_kept))
        in_the_way = in_the_way_of(turn, self.problem.choices[n], self.usual_schedule[n]) & self._to_keep[n]
        by_slot |= dict.fromkeys(in_the_way, round(min(hour_kept, HOUR_KEPT_WHEN_DUE * unit)))
        imbalance = (round(IMBALANCE_STEPS * place) for place in self._places[n])
        return TutorValue(
            by_slot,
            by_total=tuple(accumulate((-price for price in self._hour_prices(n, unit, overriding)), initial=0)),
            usual=usual,
            whole_week=round(whole_week) if self._may_stay_whole(n) else 0,
            imbalance=tuple(accumulate(imbalance, initial=0)),
        )

    # Keep last week.

    def _keeping(self, n: int, unit: float, overriding: int) -> tuple[float, float]:
        """Gives the values of keeping an hour, and of keeping the whole week."""
        fairness = self.problem.week.fairness
        if fairness.keep_last_week == "always":
            if self._turns[n].reluctance:  # they may have to step in for a turn, which outranks a whole week
                return overriding, WHOLE_WEEK * unit * self.problem.week.calendar.per_hour
            return overriding, overriding * self.problem.choices[n].most_hours
        if fairness.keep_last_week == "if it costs nothing" and (_may_cost(fairness.share_hours) or self._rotates):
            unit = min(unit, PER_TARGET * FAINTEST)  # what the others may cost is not for this to spend
        return HOUR_KEPT * unit, WHOLE_WEEK * unit * self.problem.week.calendar.per_hour

    @cached_property
    def _to_keep(self) -> list[frozenset[int]]:
        """Gives each tutor's usual hours, less the shifts that go round and those that are no longer needed."""
        week, priority = self.problem.week, self.problem.week.fairness.keep_last_week
        if priority == "no" or not any(tutor.usual for tutor in week.tutors):
            return [frozenset()] * len(week.tutors)
        hours = self._usual_without_turns
        return hours if priority == "always" or self.for_students else still_needed(self.problem, hours)

    @cached_property
    def _usual_without_turns(self) -> list[frozenset[int]]:
        return [
            frozenset(slots_of(shift for shift in spans(tutor.usual) if turn.reluctance.keys().isdisjoint(shift.slots)))
            for tutor, turn in zip(self.problem.week.tutors, self._turns, strict=True)
        ]

    def _may_stay_whole(self, n: int) -> bool:
        usual = self._usual_without_turns[n]
        is_workable = bool(self._to_keep[n]) and self.problem.week.inside(self.usual_schedule[n]) == usual
        return is_workable and not self._turns[n].due and self.baseline.worked[n].isdisjoint(self._new_days)

    @cached_property
    def _new_days(self) -> frozenset[int]:
        """Gives the slots of the days that nobody usually works, as after a first week that began halfway."""
        week = self.problem.week
        days = [day for day, _ in week.calendar.clock]
        worked = {days[slot] for tutor in week.tutors for slot in tutor.usual}
        return frozenset(slot for slot, day in enumerate(days) if day not in worked)

    # Share hours evenly.

    def _hour_prices(self, n: int, unit: float, overriding: int) -> list[int]:
        """Prices each further hour of a tutor's week. None has a reward, which would buy hours that nobody needs."""
        priority = self.problem.week.fairness.share_hours
        if not _may_cost(priority):
            return [0] * len(self._places[n])
        # Under a full budget an hour saved pays for another tutor's, so every hour may have its price.
        free_up_to = 0.0 if budget_is_spent(self.baseline) else self._fair_place
        prices = [round(TOP_HOUR * unit * max(0.0, place - free_up_to)) for place in self._places[n]]
        if priority == "always":
            least, most = self._ranges[n]
            fair_share = least + ceil(self._fair_place * (most - least) - 1e-9)
            fair_share = min((total for total in self.problem.choices[n].totals if total >= fair_share), default=most)
            prices[fair_share:] = [price + overriding // 2 for price in prices[fair_share:]]
        return prices

    @cached_property
    def _ranges(self) -> list[tuple[int, int]]:
        """Gives each tutor's least hours, and the most that they could work."""
        wanted = self.problem.wanted
        return [(wanted.get(Floor("hours", tutor=n), 0), own.most_hours) for n, own in enumerate(self.problem.choices)]

    @cached_property
    def _places(self) -> list[list[float]]:
        """Gives, for each tutor's first hour, their second and so on, its place in their range from 0 to 1."""
        return [
            [0.0] * least + [(step + 0.5) / (most - least) for step in range(most - least)]
            for least, most in self._ranges
        ]

    @cached_property
    def _fair_place(self) -> float:
        """Gives the place at which all would stand if the baseline's hours were shared among those who are of use."""
        week, given, possible = self.problem.week, 0, 0
        for tutor, own, worked, (least, most) in zip(
            week.tutors, self.problem.choices, self.baseline.worked, self._ranges, strict=True
        ):
            if len(worked) > least or any((topic, at) in week.targets for at in own.usable for topic in tutor.topics):
                given += max(0, len(worked) - least)
                possible += most - least
        return given / max(1, possible)

    @cached_property
    def _most_hours(self) -> int | None:
        """Limits the team's hours, or a short shift might be padded out just to spare someone an hour."""
        fairness = self.problem.week.fairness
        has_prices = _may_cost(fairness.share_hours) or self._rotates
        if not has_prices or self.for_students or (fairness.keep_last_week == "always" and any(self._to_keep)):
            return None
        usual = sum(len(self.problem.week.inside(own)) for own in self.usual_schedule)
        pairs = zip(self.baseline.worked, self._turns, strict=True)
        going_round = sum(len(worked & turn.reluctance.keys()) for worked, turn in pairs)
        return max(self.baseline.staff.total(), usual + going_round)

    # Take turns at.

    @property
    def _rotates(self) -> bool:
        return bool(self.problem.week.fairness.take_turns_at)

    @cached_property
    def _turns(self) -> list[Turn]:
        return turns(self.problem, self.baseline)


def budget_is_spent(found: Audit) -> bool:
    week = found.week
    dearest_hour = max(tutor.rate for tutor in week.tutors)
    return week.budget is not None and week.budget - found.cost < dearest_hour


def _may_cost(priority: Priority) -> bool:
    return priority in ("if it costs little", "always")
