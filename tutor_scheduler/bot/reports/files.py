"""The files that go with a schedule's report, by name. Their libraries load slowly, so only when needed."""

from ...solver.audit import Audit

Files = dict[str, bytes]


def picture_file(audit: Audit) -> Files:
    from .pictures import coverage_picture

    return {f"coverage-{audit.week.calendar.first_day}.png": coverage_picture(audit)}


def schedule_files(audit: Audit) -> Files:
    from ...sheets.views.export import export_xlsx

    name = "closest-schedule" if audit.tier is None else "schedule"
    return {f"{name}-{audit.week.calendar.first_day}.xlsx": export_xlsx(audit), **picture_file(audit)}
