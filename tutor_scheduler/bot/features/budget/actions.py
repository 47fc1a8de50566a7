"""Solves a week at several budgets."""

from ....errors import UserError
from ....sheets.read_week import Reading
from ....solver.result import BudgetPoint
from ...workflow.jobs import Job, OnProgress
from ...workflow.plan import options_of
from ...workflow.services import Services


def try_budgets(services: Services, reading: Reading, on_progress: OnProgress) -> list[BudgetPoint]:
    if not reading.week.has_pay:
        raise UserError(
            "No tutor has an Hourly rate, so there is nothing to compare. Give the rates in the Tutors tab."
        )
    job: Job[list[BudgetPoint]] = Job(
        "tutor_scheduler.solver.budget:budget_curve", (reading.week,), options_of(reading)
    )
    return services.solver.run(job, on_progress)
