"""The result of testing one part of the set-up."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from ...errors import UserError


class Diagnosis(NamedTuple):
    verdict: Literal["ok", "note", "FIX"]
    message: str


def tried(check: Callable[[], str]) -> Diagnosis:
    try:
        return Diagnosis("ok", check())
    except UserError as error:
        return Diagnosis("FIX", str(error))
