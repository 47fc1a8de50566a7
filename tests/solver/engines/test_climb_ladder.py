"""How tiers are decided, with engines that answer from a script."""

from dataclasses import dataclass, field
from math import inf

import pytest

from tutor_scheduler.solver.engines.climb_ladder import AuditError, LadderClimb
from tutor_scheduler.solver.floors import Floor
from tutor_scheduler.solver.problem import Deadline, Improved, Problem, Verdict
from tutor_scheduler.solver.tiers import UNRELAXED, Cut, Tier

from ..both_engines import outcomes
from ..weeks import RATE, SPLIT_DAY, need, schedule, tutor, week

NEVER = Deadline(inf)
UNDECIDED = Verdict("undecided")


@dataclass
class Scripted:
    problem: Problem
    quick_verdicts: list = field(default_factory=list)
    harder_verdicts: list = field(default_factory=list)
    better: tuple | None = None
    deadlines: list = field(default_factory=list)

    def try_quickly(self, floors, deadline):
        self.deadlines.append(deadline)
        return self.quick_verdicts.pop(0)

    def try_harder(self, floors, quick_verdict, deadline):
        self.deadlines.append(deadline)
        return self.harder_verdicts.pop(0)

    def improve(self, floors, start, deadline):
        return Improved(self.better or start, optimal=True)


def climbed(engine, deadline=NEVER):
    climb = LadderClimb(engine)
    climb.try_quickly(deadline)
    climb.try_harder(deadline)
    climb.improve(deadline)
    return climb


def feasible(*hours):
    return Verdict("feasible", schedule(*hours))


def test_a_tier_that_time_left_open_is_undecided_and_the_run_goes_on():
    climb = climbed(Scripted(Problem(SPLIT_DAY), [UNDECIDED, feasible([])], [UNDECIDED]))

    assert (outcomes(climb), climb.tier) == (["undecided", "feasible"], 1)


def test_no_tier_may_use_all_the_time():
    engine, deadline = Scripted(Problem(SPLIT_DAY), [UNDECIDED, feasible([])], [UNDECIDED]), Deadline.after(1e6)

    climbed(engine, deadline)

    assert all(given.at < deadline.at - 4e5 for given in engine.deadlines)


def test_the_tier_reported_is_the_first_that_the_final_schedule_satisfies():
    problem = Problem(week(tutor("Ada", range(9, 12)), minimums=need([9])))

    climb = climbed(Scripted(problem, [UNDECIDED, feasible([])], [UNDECIDED], better=schedule(range(9, 12))))

    assert (outcomes(climb), climb.tier) == (["feasible"], 0)


def test_a_tier_with_the_same_floors_as_an_earlier_one_is_not_tried_again():
    ladder = (UNRELAXED, Tier("Fewer hours", hours_kept=50), Tier("Fewer tutors", Cut(1)))
    problem = Problem(week(*SPLIT_DAY.tutors, minimums=SPLIT_DAY.minimums, ladder=ladder))
    engine = Scripted(problem, [UNDECIDED, feasible([])], [UNDECIDED])

    assert outcomes(climbed(engine)) == ["undecided", "undecided", "feasible"]
    assert len(engine.deadlines) == 3


def test_a_proof_rules_out_every_tier_that_asks_for_its_core():
    ladder = (UNRELAXED, Tier("Fewer hours", hours_kept=50), Tier("Fewer tutors", Cut(1), hours_kept=0))
    problem = Problem(week(tutor("Ada", range(9, 21), min_hours=6), minimums=need([9, 20]), ladder=ladder))
    proof = Verdict("infeasible", core={Floor("topic", "Algebra", slot): 1 for slot in (9, 20)})

    assert outcomes(climbed(Scripted(problem, [proof, feasible([])]))) == ["infeasible", "infeasible", "feasible"]


def test_tiers_that_a_count_rules_out_never_reach_an_engine():
    problem = Problem(week(tutor("Ada", range(9, 15), min_hours=5), budget=4 * RATE))

    assert outcomes(climbed(Scripted(problem, [feasible(range(9, 13))]))) == ["infeasible"] * 3 + ["feasible"]


@pytest.mark.parametrize(("hours", "complaint"), [(range(3), "not available"), (range(9, 12), "floors")])
def test_a_schedule_that_fails_the_audit_is_never_returned(hours, complaint):
    with pytest.raises(AuditError, match=complaint):
        climbed(Scripted(Problem(SPLIT_DAY), [feasible(hours)]))
