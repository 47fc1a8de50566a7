"""Tests each part of the set-up, and gives the fix for each failure."""

from collections.abc import Iterator

from ...config import Config
from ...slack.client import connect
from ...workflow.services import utc_now
from .diagnosis import Diagnosis
from .doctor_slack import check_people, check_slack
from .doctor_workbooks import check_workbooks


def examine(config: Config) -> Iterator[Diagnosis]:
    yield from (Diagnosis("FIX", fix) for fix in config.missing_settings())
    slack = connect(config)
    signed_in = yield from check_slack(config, slack)
    reading = yield from check_workbooks(config)
    if signed_in and reading:
        yield from check_people(slack, reading, utc_now)
