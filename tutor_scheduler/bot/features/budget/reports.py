"""The report of `budget`, and the file that goes with it."""

from collections.abc import Sequence

from ....solver.audit_text import lowered_lines
from ....solver.english import money
from ....solver.floors import limits
from ....solver.result import BudgetPoint
from ....solver.week import Week
from ...reports.attachments import Files
from ...reports.report import Report, Section, week_of


def budget_report(week: Week, points: Sequence[BudgetPoint], bars: int = 0) -> Report:
    """Says what each budget buys. With `bars`, each line starts with its coverage as a bar of that many characters."""

    def line(point: BudgetPoint) -> str:
        tier = "no tier works" if point.tier is None else f"tier {point.tier}"
        now = " (today's budget)" if point.budget == week.budget else ""
        bar = f"{'█' * round(bars * point.coverage.share):░<{bars}} " if bars else ""
        return f"{bar}{money(point.budget)}{now}: coverage {point.coverage}, {tier}, spending {money(point.cost)}"

    lead = ["Each figure is from a short solve, so a full run may do a little better. Nothing was published."]
    lead += [f"At every budget, {line}" for line in lowered_lines(limits(week).lowered_count)]
    return Report(f"Budgets for the {week_of(week)}", lead, [Section("What each budget buys", [*map(line, points)])])


def budget_file(week: Week, points: Sequence[BudgetPoint]) -> Files:
    from .pictures import budget_picture  # matplotlib loads slowly

    return {f"budget-{week.calendar.first_day}.png": budget_picture(week, points)}
