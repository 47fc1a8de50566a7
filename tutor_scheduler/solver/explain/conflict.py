"""Floors and rules that cannot hold together."""

from dataclasses import dataclass

from ..floors import Floors


@dataclass(frozen=True)
class Conflict:
    core: Floors
    rules: tuple[str, ...]  # by name; without any one of these, and the rules not named, the core could hold
    complete: bool = True  # False if time ran out, so that other rules may take part
