"""Publishes or discards a draft."""

from collections.abc import Sequence
from dataclasses import replace

from ....errors import UserError
from ....sheets.record.runs import Run, State
from ...workflow.publishing import DRAFT_GONE, Recorded, publish, waiting_draft
from ...workflow.series import publish_series
from ...workflow.services import Services


def publish_draft(services: Services, runs: Sequence[Run], by: str, *, may_replace: bool) -> list[Recorded]:
    """Publishes a draft's one run, or all the runs of a series."""
    approved = [replace(run, note=f"{run.note} Approved by {by}.".strip()) for run in runs]
    if len(approved) > 1:
        return publish_series(services, dict.fromkeys(approved), may_replace=may_replace)
    return [publish(services, approved[0], shifts=None, may_replace=may_replace)]


def discard_draft(services: Services, runs: Sequence[Run], by: str) -> None:
    def discarded(run: Run) -> Run:
        return replace(waiting_draft(run), state=State.DISCARDED, note=f"Discarded by {by}.", to_do=())

    if not services.update_runs([run.id for run in runs], discarded):
        raise UserError(DRAFT_GONE)
