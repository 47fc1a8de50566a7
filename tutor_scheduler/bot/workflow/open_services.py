"""Opens the workbooks and the solver that the environment names."""

from ...errors import UserError
from ...sheets.stores.workbook import Workbook
from ..config import Config
from .child_process import ChildSolver
from .services import Services


def open_services(
    config: Config, source: str, *, publishing: bool = False, solver: ChildSolver | None = None
) -> Services:
    """Opens `source`, and for `publishing` also SCHEDULE_SHEET.

    That belongs to PLANNING_SHEET alone, so trying out another workbook never changes what tutors see.
    """
    opener = config.opener()
    workbook, schedule_book = opener.open(source), None
    if (
        publishing
        and config.schedule_sheet
        and opener.open(config.planning_sheet or source, may_be_new=True).name == workbook.name
    ):
        schedule_book = opener.open(config.schedule_sheet, may_be_new=True)
        refuse_same_workbook(schedule_book, workbook)
    solver = solver or ChildSolver()
    solver.workers = solver.workers or config.solver_workers
    return Services(workbook, opener, solver, schedule_book)


def refuse_same_workbook(schedule_book: Workbook, workbook: Workbook) -> None:
    if schedule_book.name == workbook.name:
        raise UserError("SCHEDULE_SHEET is the planning workbook, where tutors would see pay. Make it a second one.")
