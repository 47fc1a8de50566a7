"""How busy a week will be: the level of the weekly totals and its growth, by a Kalman filter on their logarithms.

Nobody knows beforehand how steady a service is. So many filters run side by side, from a constant level to a fickle
trend, and each counts for as much as it foretold the weeks of this history.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from .array_types import Flags, Floats, Ints

# Standard deviations, as shares of the level: one week's own luck, the level's drift in a week, and weekly growth.
LUCK, DRIFT, GROWTH = np.array([*product((0.015, 0.04, 0.1), (0.003, 0.01, 0.03, 0.08), (0, 0.01, 0.03, 0.08))]).T
PERSISTENCE = 0.98  # of growth, from week to week
DAMPING, MOST_CHANGE = 0.85, 2.0  # of growth beyond the history: its fading each week, and the factor that it may reach
LEAP = 3.0  # standard deviations
SOFTENING = 3.0  # students, added before taking logarithms, so that a week with none is no disaster

UNUSUAL, SURE = 0.18, 3.5  # an unusual week is off by this much in its logarithm, and by so many standard deviations
AROUND = 8  # the nearest weeks, by which one is judged
PART_WEEK = 0.8  # of its demand: a last week with less is set aside on half the usual evidence, if it is quiet
SLIVER, FAR_BUSIER = 0.02, 10  # a week with so little of its demand is set aside if it seems so many times as busy
LONGEST_BREAK = 2  # more quiet weeks than this at the end are the new normal, and so are two busy ones


class LevelForecast(NamedTuple):
    students: float  # in the week asked for
    growth: float  # a week, as a share, at the end of the history, and 0 unless it is clearer than chance


def forecast_level(students: Floats, seen: Floats, ahead: int) -> LevelForecast:
    """Forecasts a week's students, `ahead` weeks after the last. `seen` is the share of each week that was counted."""
    early = np.flatnonzero(seen)[:3]
    log_level = np.full(len(LUCK), np.log((students[early].sum() + 0.5) / seen[early].sum()))
    slope = np.zeros(len(LUCK))
    variance, covariance, slope_variance = np.ones(len(LUCK)), np.zeros(len(LUCK)), GROWTH**2
    fit = np.zeros(len(LUCK))
    for count, share in zip(students[early[0] :], seen[early[0] :], strict=True):
        log_level, slope = log_level + slope, PERSISTENCE * slope
        variance = variance + 2 * covariance + slope_variance + DRIFT**2
        covariance = PERSISTENCE * (covariance + slope_variance)
        slope_variance = PERSISTENCE**2 * slope_variance + (1 - PERSISTENCE**2) * GROWTH**2
        if share:
            mean = share * np.exp(log_level)
            response, chance = mean / (mean + SOFTENING), mean / (mean + SOFTENING) ** 2
            surprise = np.log((count + SOFTENING) / (mean + SOFTENING)) + chance / 2
            spread = response**2 * (variance + LUCK**2 / share) + chance
            # Heavy tails, so that one odd week does not rule a filter out.
            fit = PERSISTENCE * fit - np.log(spread) / 2 - 4.5 * np.log1p(surprise**2 / spread / 8)
            # A leap moves the level alone: taken for growth, it would be expected again next week.
            leap = np.where(surprise**2 > LEAP**2 * spread, surprise**2, 0)
            variance, spread = variance + 100 * leap / response**2, spread + 100 * leap
            step, learnt = response * surprise / spread, response**2 / spread
            # Where next to nobody was expected, a step could go far past the level that the count itself shows.
            highest = np.maximum(log_level, np.log((count + SOFTENING) / share))
            log_level, slope = np.minimum(log_level + variance * step, highest), slope + covariance * step
            slope_variance = slope_variance - learnt * covariance**2
            variance, covariance = variance * (1 - learnt * variance), covariance * (1 - learnt * variance)
    weights = np.exp(fit - fit.max())
    growth = np.average(slope, weights=weights)
    change = np.clip(growth * (1 - DAMPING**ahead) / (1 - DAMPING), -np.log(MOST_CHANGE), np.log(MOST_CHANGE))
    clear = growth**2 > np.average(slope_variance + (slope - growth) ** 2, weights=weights)
    expected = np.exp(np.average(log_level, weights=weights) + change)
    return LevelForecast(float(expected), growth=float(np.expm1(growth)) if clear else 0.0)


def unusual_weeks(students: Floats, seen: Floats) -> Flags:
    """Flags the weeks that are far off the line through those around them."""
    weeks, odd = np.flatnonzero(seen), np.zeros(len(seen), bool)
    logs = np.log((students[weeks] + 0.5) / seen[weeks])
    if len(weeks) < 2:
        return odd
    expected = np.array([_line(weeks, logs, at) for at in range(len(weeks))])
    off, chance = logs - expected, 1.2 / np.sqrt(np.exp(expected) * seen[weeks] + 0.5)
    # What is usual for this service shows only over some weeks. The lower quartile is not moved by many odd ones.
    usual = np.quantile(np.abs(np.diff(logs)), 0.25) / 0.45 if len(weeks) > 6 else 0.0
    least = UNUSUAL * (1.5 if len(weeks) < 5 else 1)
    found = np.abs(off) > np.maximum(least, SURE * np.maximum(chance, usual))
    # A few quiet days say little of a whole week, and an export's last days are often incomplete.
    if seen[weeks[-1]] < PART_WEEK and len(weeks) > 3:
        found[-1] |= -off[-1] > max(UNUSUAL / 2, SURE / 2 * chance[-1])
    # A few students at an hour that is usually closed would make a whole week seem many times as busy.
    found |= (seen[weeks] < SLIVER) & (students[weeks] > 0) & (off > np.log(FAR_BUSIER))
    # A change that has lasted is followed, though the line has not caught up with it.
    for length in range(2, min(AROUND, len(weeks) - 1)):
        steps = logs[-length:] - np.median(logs[-length - AROUND : -length])
        if np.ptp(steps) < np.abs(steps).min() > least and (length > LONGEST_BREAK or steps[0] > 0):
            found[-length:] = False
    odd[weeks] = found & (not found.all())
    return odd


def _line(weeks: Ints, logs: Floats, at: int) -> float:
    """Fits one week from its neighbours by medians. Of two in the middle the busier is trusted: holidays are quiet."""
    near = np.argsort(np.abs(np.arange(len(weeks)) - at), kind="stable")[: AROUND + 1]
    apart, logs = weeks[near] - weeks[at], logs[near]
    slope = 0.0
    if len(near) > 2:
        others = ~np.eye(len(near), dtype=bool)
        slopes = ((logs - logs[:, None])[others] / (apart - apart[:, None])[others]).reshape(len(near), -1)
        # Among few weeks a holiday can pass for a trend, so only plausible growth counts.
        plausible = np.where(np.abs(slopes) < UNUSUAL * 1.25, slopes, 0)
        slope = float(np.median(np.median(plausible, axis=1)))
    return float(np.sort(logs - slope * apart)[len(near) // 2])
