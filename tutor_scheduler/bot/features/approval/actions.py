"""Publishes or discards a draft."""

from dataclasses import replace

from ....errors import UserError
from ....sheets.record.runs import Run, State
from ...workflow.publishing import DRAFT_GONE, Recorded, publish, waiting_draft
from ...workflow.services import Services


def publish_draft(services: Services, draft: Run, by: str, *, may_replace: bool) -> Recorded:
    approved = replace(draft, note=f"{draft.note} Approved by {by}.".strip())
    return publish(services, approved, shifts=None, may_replace=may_replace)


def discard_draft(services: Services, run_id: str, by: str) -> None:
    def discarded(run: Run) -> Run:
        return replace(waiting_draft(run), state=State.DISCARDED, note=f"Discarded by {by}.", to_do=())

    if services.update_run(run_id, discarded) is None:
        raise UserError(DRAFT_GONE)
