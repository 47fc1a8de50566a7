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
    yield from check_public_url(config)
    slack = connect(config)
    signed_in = yield from check_slack(config, slack)
    reading = yield from check_workbooks(config)
    if signed_in and reading:
        yield from check_people(slack, reading, utc_now)


def check_public_url(config: Config) -> Iterator[Diagnosis]:
    """Says what a well-formed PUBLIC_URL will do. Whether the internet reaches it cannot be told from here."""
    if not config.public_url or config.public_url_fault():
        return
    if config.is_public_url_local:
        yield Diagnosis("note", "PUBLIC_URL names this machine, so tutors' calendars cannot reach it.")
        return
    trial = (
        f"I have not tried it: with the bot running on port {config.port}, {config.public_url}/healthz should say ok."
    )
    yield Diagnosis("ok", f"PUBLIC_URL has the right form for tutors' calendars. {trial}")
