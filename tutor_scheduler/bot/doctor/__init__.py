"""Tests each part of the set-up, and gives the fix for each failure."""

from collections.abc import Iterator

from ..config import Config
from ..slack.client import connect
from ..workflow.services import utc_now
from .check import Diagnosis
from .slack import check_people, check_slack
from .workbooks import check_workbooks


def examine(config: Config) -> Iterator[Diagnosis]:
    yield from (Diagnosis("FIX", gap) for gap in config.gaps())
    slack = connect(config)
    signed_in = yield from check_slack(config, slack)
    reading = yield from check_workbooks(config)
    if signed_in and reading:
        yield from check_people(slack, reading, utc_now)
