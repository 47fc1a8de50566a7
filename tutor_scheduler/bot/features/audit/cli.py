"""The `audit` command."""

from ...terminal.options import AsJson, Source, WeekName


def audit(workbook: Source, week: WeekName = "next week", as_json: AsJson = False) -> int:
    """Score the week in the Shifts tab, and list every broken rule."""
    from ...config import load_config
    from ...reports.schedule_reports import review_report
    from ...terminal.output import show, show_json
    from ...workflow.open_services import open_services
    from ...workflow.review import review_record
    from ...workflow.week_names import pick_week
    from .json_output import review_json

    review = review_record(open_services(load_config(), workbook).read_valid(pick_week(week)))
    if as_json:
        show_json(review_json(review))
    else:
        show(review_report(review))
    return 1 if review.breaches or review.audit.tier is None else 0


COMMANDS = [audit]
