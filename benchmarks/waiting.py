"""How long the whole `generate` command takes with no time limit, beside the release, and what it scores."""

import argparse
import json
import tempfile
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import NamedTuple

from .common import MONDAY, WEEKS, week_folder
from .release import PRESENT, RELEASE, run_command, unpacked

HEADINGS = ("Week", "Tier", "Score", "Time (s)")
RELEASE_HEADINGS = ("Release's tier", "Release's score", "Release's time (s)", "Score gained", "Release's time ÷ ours")


class Waited(NamedTuple):
    tier: int
    score: float  # as a percentage of the week's targets
    seconds: float


def generate(code: Path, week: Path, *flags: object) -> Waited:
    done = run_command(code, "generate", week, "--week", MONDAY, "--json", *flags)
    if done.status:
        raise SystemExit(f"{week.name} got no schedule from the code in {code}.\n{done.stderr}")
    report = json.loads(done.stdout)
    return Waited(report["tier"]["number"], 100 * report["score"] / report["coverage"]["total"], done.seconds)


def medians(runs: list[Waited]) -> tuple[float, float]:
    return median(run.score for run in runs), median(run.seconds for run in runs)


def figures(runs: list[Waited]) -> list[str]:
    """Gives every tier that a seed reached, the median score, and the median time with its range."""
    score, seconds = medians(runs)
    tiers, times = sorted({run.tier for run in runs}), sorted(run.seconds for run in runs)
    return [", ".join(map(str, tiers)), f"{score:.2f}", f"{seconds:.1f} ({times[0]:.1f}–{times[-1]:.1f})"]


def comparison(ours: list[Waited], released: list[Waited]) -> list[str]:
    (score, seconds), (released_score, released_seconds) = medians(ours), medians(released)
    return [*figures(released), f"{score - released_score:+.2f}", f"{released_seconds / seconds:.1f}"]


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weeks", nargs="*", help="names in benchmarks/weeks, or folders (default: all of the former)")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--files", action="store_true", help="also save the .xlsx and the picture")
    parser.add_argument("--no-release", action="store_true", help=f"leave out {RELEASE}, which takes 30 s a run")
    arguments = parser.parse_args()
    named = [week_folder(name).resolve() for name in arguments.weeks]
    weeks = named or sorted(folder for folder in WEEKS.iterdir() if folder.is_dir())

    with ExitStack() as stack:
        codes = [PRESENT] if arguments.no_release else [PRESENT, stack.enter_context(unpacked())]
        flags = ["--out", stack.enter_context(tempfile.TemporaryDirectory())] if arguments.files else []
        for code in codes:  # compiles the search, and all that explains a relaxed week
            generate(code, WEEKS / "tutors-50", "--time-limit", 2, *flags)
        headings = HEADINGS if arguments.no_release else HEADINGS + RELEASE_HEADINGS
        print_row(*headings)
        print_row("---", *["--:"] * (len(headings) - 1))
        for week in weeks:
            runs: dict[Path, list[Waited]] = {code: [] for code in codes}
            for seed in range(arguments.seeds):
                for code in codes:
                    runs[code].append(generate(code, week, "--seed", seed, *flags))
            ours, *released = runs.values()
            print_row(f"`{week.name}`", *figures(ours), *(comparison(ours, *released) if released else ()))


if __name__ == "__main__":
    main()
