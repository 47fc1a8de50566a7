"""Finds the Time step that some times need, and words what people are told of a time that is off it."""

from collections.abc import Iterable

from ...solver.calendar import STEPS

STEP_NAMES = {60: "hour", 30: "half hour", 15: "quarter hour"}


def step_text(step: int) -> str:
    """Writes a step as it is typed in Settings."""
    return f"{step} minutes"


def is_on_step(minutes: Iterable[float], step: int) -> bool:
    return not any(minute % step for minute in minutes)


def coarsest_step(minutes: Iterable[float]) -> int | None:
    """Gives the coarsest step that these times or lengths are all on, or None if there is none."""
    distinct = set(minutes)
    return next((step for step in STEPS if is_on_step(distinct, step)), None)


def step_advice(minutes: Iterable[float], step: int) -> str:
    """Names the setting that some times or lengths are off, with any value of it that would allow them."""
    if (needed := coarsest_step(minutes)) and needed < step:
        return f"Or set Time step to {step_text(needed)} in Settings."
    return f"Time step is {step_text(step)} in Settings."
