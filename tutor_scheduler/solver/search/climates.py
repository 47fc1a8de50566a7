"""How the search is steered: towards the floors, towards the score, and through the tie-breaks."""

import numpy as np

from .arrays import Climate, Floats, Layout

# Noise is drawn for each shift, so centred on 0 it would favour many short ones.
NOISE_CENTRE = -2.0


def seeking(layout: Layout, progress: float) -> Climate:
    """Only the floors count."""
    return Climate(
        temperature=_between(0.3, 0.1, progress),
        rule_blend=0.7 * _sharpening(progress),
        stiffness=_between(0.003, 0.02, progress),
        most_penalty=30.0,
    )


def annealing(layout: Layout, progress: float) -> Climate:
    shortfall, preference = _weights(layout)
    # Tutors of many topics, or a strong preference, make for larger steps between schedules.
    roughness = max(1.0, preference, (len(layout.topics) / len(layout.tutors) / 12) ** 0.5)
    # A heavy shortfall weight would freeze the floors before the targets had a say, so it sets in gradually.
    shortfall = min(shortfall, _between(5, 200.0, progress) * roughness)
    return Climate(
        temperature=_between(0.33 * roughness, 0.05, progress),
        target=1.0,
        credit=1.5 + (0.8 - 1.5) * progress,
        shortfall=shortfall,
        preference=preference,
        evenness=0.0 * min(1.0, shortfall),
        target_blend=_between(0.4, 0.25, progress) * _sharpening(progress),
        rule_blend=0.75 * _sharpening(progress),
        stiffness=_between(0.003, 0.02, progress),
        most_penalty=60 * max(5 * roughness, shortfall),
    )


def polishing(layout: Layout) -> Climate:
    """Each tie-break weighs too little to outbid the one before it."""
    shortfall, preference = _weights(layout)
    return Climate(
        target=1.0,
        shortfall=shortfall,
        preference=preference,
        evenness=1e-4,
        fullness=1e-7,
        thrift=1e-9,
        most_penalty=1e3 + 10 * (shortfall + preference),
        greedy=True,
    )


def credit_curves() -> Floats:
    """By target, and by how many it is still short. The last row and column stand for all that are larger.

    No one tutor gains by moving towards a target that needs several more, and large targets mostly do.
    """
    target, missing = np.ogrid[:64, :64]
    reach = 3.0 * (np.maximum(target, 1) / 8) ** 0.3
    credit: Floats = np.minimum(0.02 * target, 0.6) * np.exp((1 - missing) / reach)
    credit[:, [0, -1]] = 0
    return credit


def _weights(layout: Layout) -> tuple[float, float]:
    """Of shortfall and of preference, capped so that sums still resolve the tie-breaks."""
    preference = min(layout.per_preferred / layout.per_target, 1e2)
    return min(layout.per_shortfall / layout.per_target, 1e4), preference


def _sharpening(progress: float) -> float:
    """Falls to 0 at the end, so that the search finishes on the true counts."""
    return min(1.0, (1 - progress) / 0.15)


def _between(first: float, last: float, progress: float) -> float:
    return float(first * (last / first) ** progress)
