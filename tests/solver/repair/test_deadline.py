"""Wherever time runs out, a repair stays close to the published week and says what was left undecided."""

from dataclasses import replace
from fractions import Fraction
from math import inf
from threading import Event

import pytest

from benchmarks.repair import MOST_OTHERS, mid_week, others_moved
from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.engines.ilp.model import OutOfTimeError
from tutor_scheduler.solver.problem import Deadline, Options, Problem
from tutor_scheduler.solver.repair import group_search
from tutor_scheduler.solver.repair.group_model import Proposal
from tutor_scheduler.solver.repair.group_search import is_trusted, rank
from tutor_scheduler.solver.repair.prices import prices
from tutor_scheduler.solver.repair.result import WeekToRepair
from tutor_scheduler.solver.repair.solve import repair

from ..both_engines import on_both_engines
from ..weeks import RATE, need, schedule, tutor, week

AMPLE = Options(time_limit=600, workers=1, explain=False)
DAYS = [range(24 * day + 9, 24 * day + 12) for day in range(6)]
ALL_DAYS = [slot for day in DAYS for slot in day]
MENDING = "Looking for the smallest change"


def stopped_at(stage, now, published, engine="hybrid"):
    """Time runs out just as a stage begins."""
    out_of_time = Event()

    def tell(progress):
        if progress.doing.startswith(stage):
            out_of_time.set()

    repairs = repair(now, published, replace(AMPLE, engine=engine), tell, called_off=out_of_time)
    assert out_of_time.is_set()
    return repairs


def outcomes(repairs):
    return [(attempt.tier, attempt.outcome) for attempt in repairs.main.attempts]


def six_days():
    """Six tutors had a day each, and the first is now away. Any of the others could work any day."""
    others = [tutor(name, ALL_DAYS) for name in ("Ben", "Cy", "Di", "Ed", "Flo")]
    return week(tutor("Ada"), *others, targets=need(ALL_DAYS), minimums=need(ALL_DAYS)), WeekToRepair(
        schedule(*DAYS), 0, 1
    )


@on_both_engines
@pytest.mark.parametrize("stage", ["Trying tier 0", MENDING])
def test_with_no_time_to_mend_nobody_else_moves_and_the_published_tier_is_undecided(stage, engine):
    repairs = stopped_at(stage, *six_days(), engine)
    assert repairs.main.best.schedule == schedule((), *DAYS[1:])
    assert repairs.undecided_tier == 0
    assert outcomes(repairs)[-1] == (2, "feasible")
    assert repairs.cut_short


@on_both_engines
def test_with_time_enough_one_tutor_moves_and_nothing_is_left_undecided(engine):
    now, published = six_days()
    repairs = repair(now, published, replace(AMPLE, engine=engine))
    assert others_moved(published, repairs.main.best) == 1
    assert outcomes(repairs) == [(0, "feasible")]
    assert (repairs.undecided_tier, repairs.cut_short) == (None, False)


def test_when_the_repair_in_hand_has_no_tier_it_is_still_preferred_to_a_fresh_schedule():
    now, published = six_days()
    repairs = stopped_at(MENDING, replace(now, ladder=now.ladder[:1]), published)
    assert repairs.main.best is None
    assert repairs.main.closest.schedule == schedule((), *DAYS[1:])
    assert outcomes(repairs) == [(0, "undecided")]


def test_coverage_that_there_was_no_time_to_win_back_is_not_passed_off_as_the_best():
    now, published = six_days()
    repairs = stopped_at(MENDING, replace(now, minimums={}), published)
    assert (repairs.undecided_tier, repairs.cut_short) == (None, True)


def test_time_running_out_on_the_quieter_repair_leaves_the_main_one_whole():
    now = week(tutor("Ada"), tutor("Ben", DAYS[0]), tutor("Cy", DAYS[1]), minimums=need([*DAYS[0], *DAYS[1]]))
    now = replace(now, tutors=(*now.tutors, tutor("Di", ALL_DAYS, rate=100 * RATE)), budget=6 * RATE)
    repairs = stopped_at("Looking for a quieter", now, WeekToRepair(schedule([*DAYS[0], *DAYS[1]], (), (), ()), 0, 1))
    assert repairs.main.best.schedule == schedule((), DAYS[0], DAYS[1], ())
    assert repairs.quieter.best.schedule == schedule((), (), (), ())
    assert (repairs.undecided_tier, repairs.cut_short) == (None, False)


def test_a_repair_that_was_still_getting_better_is_cut_short_even_after_a_round_that_brought_nothing(monkeypatch):
    now, priced = six_days_priced()
    salvaged = schedule((), *DAYS[1:])
    two_move = schedule((), DAYS[0], [*DAYS[1], *DAYS[2]], *DAYS[3:])
    one_moves = schedule((), [*DAYS[0], *DAYS[1]], *DAYS[2:])

    def after_rounds(*schedules):
        waiting = list(schedules)

        def propose(*_):
            if not waiting:
                raise OutOfTimeError
            return Proposal(waiting.pop(0), proved=True)

        monkeypatch.setattr(group_search, "propose", propose)
        monkeypatch.setattr(group_search, "_first_size", lambda *_: 1)
        found, cut_short = group_search.cheapest(Problem(now), priced, salvaged, AMPLE, Deadline(inf))
        return found.schedule, cut_short

    assert after_rounds(salvaged) == (salvaged, True)
    assert after_rounds(two_move, two_move) == (two_move, False)
    assert after_rounds(two_move, two_move, one_moves) == (one_moves, True)


def six_days_priced():
    now, published = six_days()
    now = replace(now, shortfall_weight=Fraction(0))
    found = audit(now, published.schedule)
    return now, prices(published, found, found.limits.floors(now.ladder[0]))


def test_an_unfinished_round_may_mend_a_floor_but_not_by_moving_everyone():
    _, priced = six_days_priced()
    salvaged = schedule((), *DAYS[1:])
    one_moves = schedule((), [*DAYS[0], *DAYS[1]], *DAYS[2:])
    all_move = schedule((), *DAYS[:4], [*DAYS[4], *DAYS[5]])
    assert is_trusted(Proposal(one_moves, proved=False), salvaged, priced)
    assert not is_trusted(Proposal(all_move, proved=False), salvaged, priced)
    assert is_trusted(Proposal(all_move, proved=True), salvaged, priced)


def test_many_are_not_moved_for_some_floors_of_a_tier_that_is_lost_anyway():
    now, priced = six_days_priced()
    salvaged = audit(now, schedule((), *DAYS[1:]))
    half_mended = audit(now, schedule((), range(10, 13), DAYS[1], DAYS[2], DAYS[3], [*DAYS[4], *DAYS[5]]))
    mended = audit(now, schedule((), *DAYS[:4], [*DAYS[4], *DAYS[5]]))
    assert priced.of(half_mended) < priced.of(salvaged)
    assert rank(priced, mended) < rank(priced, salvaged) < rank(priced, half_mended)


@pytest.mark.parametrize("spared", [0, 1])
@pytest.mark.parametrize("has_time", [True, False])
def test_of_two_shifts_that_could_go_the_protected_one_stays(spared, has_time):
    now = week(tutor("Ada", DAYS[0]), tutor("Ben", DAYS[1]), targets=need([*DAYS[0], *DAYS[1]]), budget=3 * RATE)
    published = WeekToRepair(schedule(*DAYS[:2]), 0, 1, protected=frozenset((spared, slot) for slot in DAYS[spared]))
    repairs = repair(now, published, replace(AMPLE, engine="ilp")) if has_time else stopped_at(MENDING, now, published)
    assert repairs.main.best.worked[spared] == set(DAYS[spared])


@pytest.mark.parametrize("spared", [1, 2])
def test_of_two_tutors_who_could_be_moved_to_a_gap_the_one_with_a_protected_shift_stays(spared):
    movable = [tutor(name, ALL_DAYS, max_hours=3) for name in ("Ben", "Cy")]
    now = week(tutor("Ada"), *movable, minimums=need(DAYS[0]))
    published = WeekToRepair(schedule(*DAYS[:3]), 0, 1, protected=frozenset((spared, slot) for slot in DAYS[spared]))
    found = repair(now, published, replace(AMPLE, engine="ilp")).main.best
    assert (found.worked[spared], found.worked[3 - spared]) == (set(DAYS[spared]), set(DAYS[0]))


class SetAfter(Event):
    """Once armed, it is found to be set after so many looks."""

    def __init__(self, looks):
        super().__init__()
        self.looks, self.armed = looks, False

    def is_set(self):
        if self.armed:
            self.looks -= 1
        return self.looks < 0


@pytest.fixture(scope="module")
def real_size():
    return mid_week()


@pytest.mark.parametrize("stage", ["Trying tier 0", "Trying tier 1", "Looking harder", MENDING])
def test_a_team_of_36_is_left_as_published_at_whatever_stage_time_runs_out(real_size, stage):
    now, published = real_size
    repairs = stopped_at(stage, now, published)
    assert others_moved(published, repairs.main.best) == 0
    assert repairs.main.best.tier == 2
    assert repairs.undecided_tier in ([1] if stage == MENDING else [0, 1])


@pytest.mark.parametrize("looks", [300, 1500])
def test_a_team_of_36_is_not_reshuffled_when_time_runs_out_among_the_rounds(real_size, looks):
    now, published = real_size
    out_of_time = SetAfter(looks)

    def tell(progress):
        out_of_time.armed |= progress.doing == MENDING

    repairs = repair(now, published, AMPLE, tell, called_off=out_of_time)
    found = repairs.main.best
    assert others_moved(published, found) <= MOST_OTHERS
    assert (found.tier, repairs.undecided_tier) in [(1, None), (2, 1)]
