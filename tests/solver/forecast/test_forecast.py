"""Every history here is made up."""

import pickle
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from benchmarks.arrivals import demand, drawn, means
from benchmarks.forecast import UTC, scores
from tutor_scheduler.errors import UserError
from tutor_scheduler.solver.calendar import Calendar
from tutor_scheduler.solver.forecast.forecast import backtest, forecast
from tutor_scheduler.solver.forecast.history import History

from ..weeks import FALL_BACK, SPRING_FORWARD

pytestmark = pytest.mark.filterwarnings("error")


def made_up(levels, sizes=(3, 1), students=3000):
    random = np.random.default_rng(0)
    return drawn(means(demand(sizes, random), students * np.array(levels), random, luck=0.02), random)


def ahead(history, weeks=2):
    return forecast(history, Calendar(history.first_day_of(history.weeks - 1 + weeks), UTC))


def of_topic(found, topic):
    return np.array([found.students.get((topic, slot), 0) for slot in range(168)])


def said(found, words):
    return any(words in note for note in found.notes)


def test_a_steady_service_is_forecast_without_remark():
    found = ahead(made_up([1] * 10))
    assert (found.total, found.weeks, found.notes) == (pytest.approx(3000, rel=0.03), 10, ())


def test_growth_is_followed():
    found = ahead(made_up(1.06 ** np.arange(-11, 1)))
    assert found.total == pytest.approx(3000 * 1.06**2, rel=0.06)
    assert found.growth == pytest.approx(0.06, abs=0.015)
    assert said(found, "growing")


def test_growth_fades_beyond_a_stale_history():
    found = ahead(made_up(1.2 ** np.arange(-7, 1)), weeks=500)
    assert 3000 < found.total < 6500
    assert said(found, "Add newer rows")


@pytest.mark.parametrize(
    "levels",
    [
        [1, 0.4],
        [1, 1, 0.4],
        [1, 0.4, 1, 1, 1],
        [1] * 8 + [0],
        [1] * 8 + [0.4, 0.3],
        [1] * 8 + [0.4, 1, 1, 1],
        [1] * 8 + [2],
    ],
)
def test_holidays_and_an_exam_week_are_set_aside(levels):
    found = ahead(made_up(levels))
    assert (found.total, found.weeks) == (pytest.approx(3000, rel=0.06), levels.count(1))
    assert said(found, "unusual")


@pytest.mark.parametrize("latest", [[0.5] * 3, [1.6] * 2, [1.6] * 6])
def test_a_change_that_lasts_is_followed(latest):
    assert ahead(made_up([1] * 10 + latest)).total == pytest.approx(3000 * latest[0], rel=0.15)


def test_one_holiday_does_not_dent_its_weekday():
    history = made_up([1] * 3)
    usual = of_topic(ahead(history), "Topic 1")[:24].sum()
    history.counts[:, 2, :24] //= 5
    found = ahead(history)
    assert of_topic(found, "Topic 1")[:24].sum() == pytest.approx(usual, rel=0.08)
    assert said(found, "unusual: 20 January 2025")


def test_missing_hours_are_not_zeros():
    history = made_up([1] * 6)
    history.counts[:, 2] = history.counts[:, 5, 80:] = history.counts[0, 4] = np.nan
    found = ahead(history)
    assert (found.total, found.weeks) == (pytest.approx(3000, rel=0.04), 5)
    assert said(found, "missing, not as zero: 20 January 2025 to 26 January 2025")


def test_hours_that_are_always_closed_stay_empty():
    history = made_up([1, 1])
    history.counts[:, :, 136:] = 0
    assert max(slot for _, slot in ahead(history).students) == 135


def test_a_rare_topic_borrows_the_overall_shape_and_a_busy_one_keeps_its_own():
    history = made_up([1] * 4, sizes=(1000, 1, 300))
    history.counts[2] = np.roll(history.counts[2], -8, axis=1)
    found = ahead(history)
    common, rare, early = (of_topic(found, f"Topic {n}") for n in (1, 2, 3))
    assert rare.min() > 0
    assert np.corrcoef(rare, common + early)[0, 1] > 0.6 > np.corrcoef(early, common)[0, 1]
    assert early.reshape(7, 24).sum(axis=0).argmax() < 13


def test_a_new_topic_counts_in_full_and_a_retired_one_not_at_all():
    history = made_up([1] * 10, sizes=(1, 1, 1))
    history.counts[1, :8] = history.counts[2, 8:] = 0
    found = ahead(history)
    assert [of_topic(found, f"Topic {n}").sum() for n in (1, 2, 3)] == pytest.approx([1000, 1000, 0], rel=0.07)
    assert said(found, "first student: Topic 2")
    assert said(found, "left out: Topic 3")


@pytest.mark.parametrize("calendar", [SPRING_FORWARD, FALL_BACK])
def test_the_shape_follows_the_wall_clock(calendar):
    counts = np.zeros((1, 4, 168), np.float32)
    counts[:, :, 6 * 24 + 18] = 50
    [(_, slot)] = forecast(History(date(2027, 1, 4), ("Art",), counts), calendar).students
    assert calendar.clock[slot] == (6, 18)


def test_the_planned_week_and_later_ones_are_not_used():
    history = made_up([1] * 4 + [9] * 4)
    assert ahead(history, weeks=-3) == ahead(replace(history, counts=history.counts[:, :4]), weeks=1)


@pytest.mark.parametrize(("levels", "weeks", "has"), [([1], 2, "7 days"), ([0] * 3, 2, "no"), ([1] * 3, -9, "no")])
def test_too_little_history_says_what_is_needed(levels, weeks, has):
    with pytest.raises(UserError, match=f"needs two weeks of history, and the History tab has {has}"):
        ahead(made_up(levels), weeks)


def test_a_past_week_is_forecast_from_data_that_ended_a_week_before_it():
    history = made_up([1, 1, 1, 1, 5, 5])
    past = backtest(history, Calendar(history.first_day_of(40), UTC))
    assert [week.first_day for week in past] == [history.first_day_of(n) for n in (3, 4, 5)]
    assert past[-1].actual == history.counts[:, 5].sum()
    assert past[-1].forecast == pytest.approx(ahead(history.before(history.first_day_of(4))).total)
    plain = history.counts[:, :4].sum(axis=0).mean(axis=0)
    assert past[-1].plain_error == pytest.approx(np.abs(plain - history.counts[:, 5].sum(axis=0)).mean())
    assert backtest(made_up([1, 1, 1]), FALL_BACK) == ()


@pytest.mark.parametrize("history", [made_up(1.08 ** np.arange(14)), made_up([1] * 14, [1] * 20, students=100)])
def test_it_beats_the_four_week_mean_on_growing_and_on_sparse_series(history):
    hourly, _, squared = scores(history, list(range(10, 14)))
    assert hourly[0] < hourly[1]
    assert squared[0] < 0.9 * squared[1]


@pytest.mark.parametrize("seed", range(25))
def test_a_ragged_history_gives_a_sane_forecast(seed):
    random = np.random.default_rng(seed)
    shape = (random.integers(1, 4), random.integers(4, 12), 168)
    rates = 10 ** random.uniform(-3, 2) * random.choice([0, 0.1, 1, 1, 20], (*shape[:2], 1)) * random.random(168) ** 3
    counts = random.poisson(rates).astype(np.float32)
    counts[random.random(shape[:2]) < 0.2] = counts[:, random.random(shape[1:]) < random.random()] = np.nan
    counts[0, [0, -1], 12::24] = 1
    found = ahead(History(date(2025, 1, 6), tuple("ABC"[: shape[0]]), counts))
    assert 0 <= found.total < 10 * 168 * np.nanmax(counts) * shape[0]


def test_a_history_survives_pickling():
    history = made_up([1, 1])
    history.counts[0, 0] = np.nan
    assert pickle.loads(pickle.dumps(history)) == history != made_up([1, 1])


def test_a_leap_is_followed_and_said_but_not_taken_for_growth():
    found = ahead(made_up([1] * 18 + [1.8] * 2))
    assert (found.total, found.growth) == (pytest.approx(5400, rel=0.05), 0)
    assert said(found, "has gone from about")


@pytest.mark.parametrize("days_early", [1, 4])
def test_each_hour_has_much_the_same_forecast_whichever_day_weeks_start_on(days_early):
    history = made_up([1] * 10)
    calendar = Calendar(history.first_day_of(11) - timedelta(days_early), UTC)
    from_monday, found = (of_topic(each, history.topics[0]) for each in (ahead(history), forecast(history, calendar)))
    assert np.abs(np.roll(from_monday, 24 * days_early) - found).sum() < 0.03 * found.sum()
    past = backtest(history, calendar)
    assert {week.first_day.weekday() for week in past} == {calendar.first_day.weekday()}
    assert [week.forecast for week in past] == pytest.approx([week.actual for week in past], rel=0.15)
