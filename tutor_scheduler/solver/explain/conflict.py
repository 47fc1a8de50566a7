"""Floors and rules that cannot hold together."""

from dataclasses import dataclass
from typing import Literal

from ..floors import Floors

HardRule = Literal[
    "budget", "max staffing", "pins", "max shifts", "max hours", "shortest shift", "rest", "longest shift"
]


@dataclass(frozen=True)
class Conflict:
    core: Floors
    rules: tuple[HardRule, ...]  # without any one of these, and the rules not named, the core could hold
    complete: bool = True  # False if time ran out, so that other rules may take part
