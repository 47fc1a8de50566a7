"""What the benchmarks share: their weeks, and a process's peak memory."""

import resource
from datetime import UTC, date, datetime
from pathlib import Path

from tutor_scheduler.sheets.read_week import read_week
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.solver.week import Week

WEEKS = Path(__file__).parent / "weeks"
MONDAY = date(2027, 1, 11)


def week_folder(name: str) -> Path:
    """Gives the folder that is named, or else the benchmark week of that name."""
    return Path(name) if Path(name).is_dir() else WEEKS / name


def load(folder: Path) -> Week:
    opener = Opener()
    reading = read_week(opener.open(str(folder)), opener, lambda _: MONDAY, datetime.now(UTC))
    if reading.errors:
        raise SystemExit(f"{folder} has errors. Run `tutor-scheduler check` on it.")
    return reading.week


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if not status.exists():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20  # macOS counts bytes
    # On Linux `ru_maxrss` would start from the parent's size.
    return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
