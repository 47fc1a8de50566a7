"""The result of testing one part of the set-up."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from ...errors import UserError


class Check(NamedTuple):
    verdict: Literal["ok", "note", "FIX"]
    message: str


def tried(check: Callable[[], str]) -> Check:
    try:
        return Check("ok", check())
    except UserError as error:
        return Check("FIX", str(error))
