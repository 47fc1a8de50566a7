"""Coverage against budget."""

from dataclasses import replace

from tutor_scheduler.solver.budget import budget_curve, round_budgets
from tutor_scheduler.solver.problem import Options

from .both_engines import on_both_engines
from .weeks import RATE, need, tutor, week

DAYS = [day * 24 + hour for day in range(3) for hour in range(9, 15)]
WEEK = week(tutor("Ada", DAYS, min_hours=6), targets=need(DAYS), budget=11 * RATE)


def curve(any_week, engine="ilp"):
    points = budget_curve(any_week, Options(engine, time_limit=60, workers=1))
    return [(point.budget // 100, point.tier, point.coverage.met) for point in points]


@on_both_engines
def test_the_curve_runs_from_the_least_budget_through_the_weeks_own_to_full_coverage(engine):
    assert curve(WEEK, engine) == [
        (61, 11, 3),
        (80, 9, 4),
        (120, 0, 6),
        (160, 0, 8),
        (200, 0, 10),
        (220, 0, 11),
        (240, 0, 12),
        (280, 0, 14),
        (320, 0, 16),
        (360, 0, 18),
    ]


def test_a_budget_too_small_for_any_tier_shows_the_closest_schedule():
    assert curve(replace(WEEK, budget=RATE))[:2] == [(20, None, 0), (61, 11, 3)]


def test_a_week_with_nobody_to_pay_has_one_point():
    assert curve(week(targets=need([9]))) == [(0, 0, 0)]


def test_a_round_budget_next_to_the_weeks_own_is_left_out():
    budgets = round_budgets(least=926_000, most=3_370_000, own=2_770_000)

    assert [cents // 100 for cents in budgets] == [9260, 12_000, 16_000, 20_000, 24_000, 27_700, 32_000, 36_000]
