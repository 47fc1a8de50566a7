"""The files that go with a schedule's report, by name. Their libraries load slowly, so only when needed."""

import io
import zipfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from ...solver.audit import Audit
from ...solver.result import Progress

Files = dict[str, bytes]


@contextmanager
def loading_file_libraries() -> Iterator[None]:
    """Loads the libraries while the caller waits for a solve. One that fails to load fails again where it is used."""

    def load() -> None:
        from ...sheets.views import export  # noqa: F401
        from . import pictures  # noqa: F401

    with ThreadPoolExecutor(1) as pool:
        pool.submit(load)
        yield


def picture_file(audit: Audit) -> Files:
    from .pictures import coverage_picture

    return {f"coverage-{audit.week.calendar.first_day}.png": coverage_picture(audit)}


def schedule_files(audit: Audit) -> Files:
    from ...sheets.views.export import export_xlsx

    name = "closest-schedule" if audit.tier is None else "schedule"
    return {f"{name}-{audit.week.calendar.first_day}.xlsx": export_xlsx(audit), **picture_file(audit)}


def what_if_files(audit: Audit) -> Files:
    """Gives the files of a week with changes. Their names and titles keep them from being taken for the real week's."""
    from ...sheets.views.export import export_xlsx
    from .pictures import coverage_picture

    first_day = audit.week.calendar.first_day
    return {
        f"what-if-{first_day}.xlsx": export_xlsx(audit, is_what_if=True),
        f"what-if-{first_day}.png": coverage_picture(audit, is_what_if=True),
    }


class EarlyFiles:
    """A plan's files, which are made while the solver's process is still explaining it."""

    def __init__(self, on_progress: Callable[[Progress], None]) -> None:
        self._on_progress = on_progress
        self._files: Files = {}

    def on_progress(self, update: Progress) -> None:
        self._on_progress(update)
        if update.unexplained and (shown := update.unexplained.best or update.unexplained.closest):
            self._files = schedule_files(shown)

    def of(self, shown: Audit) -> Files:
        """Gives the files of the schedule that the solve ended with."""
        return self._files or schedule_files(shown)


def files_for_slack(audits: Sequence[Audit]) -> Files:
    """Gives the files of some weeks. Those of a series are zipped, so that they do not fill a thread."""
    if len(audits) == 1:
        return schedule_files(audits[0])
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for audit in audits:
            for name, file in schedule_files(audit).items():
                archive.writestr(name, file)
    return {f"schedules-{audits[0].week.calendar.first_day}.zip": content.getvalue()}
