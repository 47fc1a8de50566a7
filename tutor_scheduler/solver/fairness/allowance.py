"""How much of the best score the settings allow to be given up."""

from dataclasses import dataclass
from fractions import Fraction
from math import floor, inf

from ..audit import Audit, Merit

LITTLE = 0.01  # of all Targets, for each setting that may cost a little
# Two searches of one week differ by a few Targets. A near miss must not throw away all that a schedule keeps.
LEEWAY, PRICE_OF_EXCESS = 2, 5


@dataclass(frozen=True)
class Allowance:
    baseline: Audit  # the best schedule without steadiness and fairness
    aim: float  # in Targets
    most: float

    @classmethod
    def of(cls, baseline: Audit) -> "Allowance":
        week, fairness = baseline.week, baseline.week.fairness
        priorities = [fairness.share_hours]
        if any(tutor.usual for tutor in week.tutors):
            priorities.append(fairness.keep_last_week)
        if fairness.take_turns_at:
            priorities.append("if it costs little")
        if "always" in priorities:
            return cls(baseline, aim=inf, most=inf)
        aim = LITTLE * priorities.count("if it costs little") * len(week.targets)
        most = floor(LEEWAY * aim)
        return cls(baseline, min(aim, most), most)

    def loss(self, found: Audit) -> float:
        """Gives the fall in the score or in the Targets met, whichever is greater."""
        baseline = self.baseline
        return max(float(baseline.slot_score - found.slot_score), baseline.coverage.met - found.coverage.met)

    def permits(self, found: Audit) -> bool:
        return self.loss(found) <= self.most

    def standing(self, found: Audit) -> Merit:
        """Gives a schedule's merit, less a high price for any loss beyond the aim."""
        excess = Fraction(max(0.0, self.loss(found) - self.aim))
        return found.merit._replace(score=found.merit.score - PRICE_OF_EXCESS * excess)
