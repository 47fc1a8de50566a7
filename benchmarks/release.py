"""Runs a release beside the present code, so that both can be measured in one run. Needs git, on Linux."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

RELEASE = "e108616"
PRESENT = Path(__file__).parent.parent

# A child's peak memory starts from its parent's size, so a small process stands between the benchmark and the command.
MEASURER = """
import resource, subprocess, sys
status = subprocess.run(sys.argv[2:]).returncode
used = resource.getrusage(resource.RUSAGE_CHILDREN)
open(sys.argv[1], "w").write(f"{used.ru_utime + used.ru_stime} {used.ru_maxrss / 1024}")
sys.exit(status)
"""


class Measured(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float  # at the peak of its largest process
    status: int
    stdout: str
    stderr: str


@contextmanager
def unpacked(commit: str = RELEASE) -> Iterator[Path]:
    """Gives a temporary folder that holds a commit's package. It runs on the libraries that are installed now."""
    archive = subprocess.run(["git", "archive", commit, "tutor_scheduler"], cwd=PRESENT, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"{commit} could not be unpacked. Run this in a clone with its whole history.")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        yield Path(folder)


def run_command(code: Path, *arguments: object, **variables: str) -> Measured:
    """Runs `tutor-scheduler` from PRESENT or from an unpacked release. Paths in `arguments` must be absolute.

    The first run from a folder also compiles its code, so do not count that one.
    """
    environment = os.environ | {"PYTHONPATH": str(code), "NO_GCE_CHECK": "true"} | variables
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "-m", "tutor_scheduler", *map(str, arguments)]
    with tempfile.NamedTemporaryFile("r") as figures:
        began = time.perf_counter()
        measurer = [sys.executable, "-S", "-c", MEASURER, figures.name, *command]
        done = subprocess.run(measurer, cwd=code, env=environment, capture_output=True, text=True)
        seconds = time.perf_counter() - began
        cpu_seconds, megabytes = map(float, figures.read().split())
    return Measured(seconds, cpu_seconds, megabytes, done.returncode, done.stdout, done.stderr)
