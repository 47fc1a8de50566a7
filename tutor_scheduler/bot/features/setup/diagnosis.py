"""The result of testing one part of the set-up."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from ....errors import UserError


class Diagnosis(NamedTuple):
    verdict: Literal["ok", "note", "FIX"]
    message: str


def tried(check: Callable[[], str]) -> Diagnosis:
    """Runs a check that gives a sentence if all is well, and raises with the fix if not."""
    try:
        return Diagnosis("ok", check())
    except UserError as error:
        return Diagnosis("FIX", str(error))
