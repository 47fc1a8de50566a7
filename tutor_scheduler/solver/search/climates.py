"""How the search is steered: towards the floors, towards the score, and through the tie-breaks."""

from .arrays import Climate, Layout


def seeking(layout: Layout, progress: float) -> Climate:
    """Only the floors count."""
    return Climate(
        temperature=_between(0.3, 0.1, progress),
        target=0.0,
        stiffness=0.02,
        pace=0.02,
        growth=1.1,
        decay=0.997,
        least_penalty=0.3,
        most_penalty=30.0,
    )


def annealing(layout: Layout, progress: float) -> Climate:
    shortfall, preference = layout.per_shortfall / layout.per_target, layout.per_preferred / layout.per_target
    return Climate(
        temperature=_between(1.0, 0.1, progress),
        target=1.0,
        near=0.7 - 0.6 * progress,
        fade=0.8,
        shortfall=shortfall,
        preference=preference,
        stiffness=0.01,
        pace=0.02,
        growth=1.1,
        decay=0.997,
        least_penalty=0.3,
        most_penalty=300.0 * max(1.0, shortfall / 5, preference),
    )


def polishing(layout: Layout) -> Climate:
    """Each tie-break weighs too little to outbid the one before it."""
    shortfall, preference = layout.per_shortfall / layout.per_target, layout.per_preferred / layout.per_target
    return Climate(
        target=1.0,
        shortfall=shortfall,
        preference=preference,
        evenness=1e-4,
        fullness=1e-7,
        thrift=1e-9,
        most_penalty=1e3 * max(1.0, shortfall, preference),
        greedy=True,
    )


def _between(first: float, last: float, progress: float) -> float:
    return float(first * (last / first) ** progress)
