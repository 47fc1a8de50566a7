"""How the search is steered: towards the floors, towards the score, and through the tie-breaks."""

import numpy as np

from .arrays import Floats, Instance, Parameters

# Noise is drawn for each shift, so centred on 0 it would favour many short ones.
NOISE_CENTRE = -2.0
SHARPENING = 0.15  # the last part of a round, in which blending fades out
# When money is very short, hundreds of floors are contested, and while penalties decay one of them is always broken.
DEAR, HOLDING_FROM = 8.0, 0.7
THRIFT = 0.3  # Targets for a slot worked: well above the last temperature, and well below a Target


def for_floors(instance: Instance, progress: float) -> Parameters:
    """Gives the parameters under which only the floors count. `progress` goes from 0 to 1 in a round."""
    return Parameters(
        temperature=_between(0.2, 0.07, progress),
        rule_blend=0.7 * _sharpening(progress),
        stiffness=_stiffness(instance, progress),
        most_penalty=30.0,
    )


def for_score(instance: Instance, progress: float) -> Parameters:
    shortfall, preference = _weights(instance)
    # Tutors of many topics, or heavy weights, make for larger steps between schedules, and need a hotter start.
    roughness = max(1.0, preference, (len(instance.topics) / len(instance.tutors) / 12) ** 0.5)
    shortfall = min(shortfall, 100 * roughness)  # already more than an hour can gain
    roughness = max(roughness, shortfall / 5)
    return Parameters(
        temperature=_between(0.35 * roughness * instance.per_hour, 0.055, progress),  # a shift has more slots
        target=1.0,
        credit=_between(1.5, 0.8, progress),
        shortfall=shortfall,
        preference=preference,
        target_blend=_between(0.4, 0.25, progress) * _sharpening(progress),
        rule_blend=0.75 * _sharpening(progress),
        stiffness=_stiffness(instance, progress),
        most_penalty=300 * roughness + 10 * instance.values.reach,
        hold_above=DEAR * roughness if progress > HOLDING_FROM else np.inf,
    )


def for_thrift(instance: Instance, progress: float) -> Parameters:
    """Gives the parameters for the score with a price on every hour, which anneals away those that add nothing."""
    return for_score(instance, progress)._replace(thrift=THRIFT)


def for_polish(instance: Instance) -> Parameters:
    """Gives the parameters for the polish. Each tie-break weighs too little to outbid the one before it."""
    shortfall, preference = _weights(instance)
    return Parameters(
        target=1.0,
        shortfall=shortfall,
        preference=preference,
        evenness=1e-4,
        fullness=1e-7,
        thrift=1e-9,
        most_penalty=1e3 + 10 * (shortfall + preference + instance.values.reach),
        greedy=True,
    )


def credit_curves() -> Floats:
    """Tabulates the credit for nearing a target, by its size and by how many it is still short.

    Without it no one tutor gains by moving towards a target that needs several more, as large targets mostly do. The
    last row and column stand for all that are larger.
    """
    target, missing = np.ogrid[:64, :64]
    height, reach = np.clip(0.05 * (target - 2), 0, 0.3), 1.5 * (np.maximum(target, 1) / 8) ** 0.9
    credit: Floats = height * np.exp((1 - missing) / reach)
    credit[:, [0, -1]] = 0
    return credit


def _weights(instance: Instance) -> tuple[float, float]:
    """Gives the weights of shortfall and of preference, capped so that sums still resolve the tie-breaks."""
    preference = min(instance.per_preferred / instance.per_target, 1e2)
    return min(instance.per_shortfall / instance.per_target, 1e4), preference


def _stiffness(instance: Instance, progress: float) -> float:
    """Gives the stiffness for a slot, so that overspending by an hour moves the price alike at every time step."""
    return _between(0.005, 0.04, progress) / instance.per_hour


def _sharpening(progress: float) -> float:
    """Gives a factor that falls to 0 at the end, so that the search finishes on the true counts."""
    return min(1.0, (1 - progress) / SHARPENING)


def _between(first: float, last: float, progress: float) -> float:
    return float(first * (last / first) ** progress)
