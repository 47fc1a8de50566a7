"""The runs as Markdown."""

from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from .contender_runs import CONTENDERS, Run, grouped

LEGEND = """\
Each figure is the median over the seeds, with the range in brackets where they differ. Coverage and score are
percentages of the week's targets, and shortfall is in tutor-hours. A tier marked * follows one that was not proved
infeasible. Wall time and memory are those of the whole process."""
COLUMNS = "Week|Contender|Limit (s)|Seeds|Tier|Score|Coverage|Shortfall|Cost|Wall time (s)|Peak memory (MB)"
LEAD_COLUMNS = "Week|Contender|Limit (s)|Score|Paper's score|Lead|Lead in coverage|Paper's wall time ÷ ours"


def markdown(machine: str, runs: list[Run]) -> str:
    rows = [_row(seeds) for week in grouped(runs).values() for seeds in week.values()]
    parts = [f"Measured on {machine}.", _table(COLUMNS, rows), LEGEND]
    if leads := list(_leads(runs)):
        parts += ["Against the longest run of the paper's model on CP-SAT:", _table(LEAD_COLUMNS, leads)]
    return "\n\n".join(parts) + "\n"


def _table(columns: str, rows: Sequence[Sequence[str]]) -> str:
    heads = columns.split("|")
    rule = ["---", "---", *["--:"] * (len(heads) - 2)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, rule, *rows))


def _spread(values: Iterable[float | None], digits: int) -> str:
    known = [value for value in values if value is not None]
    if not known:
        return ""
    low, middle, high = (f"{pick(known):,.{digits}f}" for pick in (min, median, max))
    return middle if low == high else f"{middle} ({low}–{high})"


def _name(run: Run) -> list[str]:
    return [f"`{run.week}`", CONTENDERS[run.contender], f"{run.limit:g}"]


def _row(seeds: list[Run]) -> list[str]:
    ends = [run.points[-1] for run in seeds if run.points]
    unproved = any("undecided" in run.outcomes[: run.points[-1].tier] for run in seeds if run.points)
    tiers = _spread((end.tier for end in ends), 0)
    failures = ", ".join(sorted({run.failure or "no schedule" for run in seeds if not run.points}))
    return [
        *_name(seeds[0]),
        f"{len(ends)} of {len(seeds)}: {failures}" if failures else str(len(seeds)),
        f"{tiers}*" if unproved else tiers,
        _spread((end.score for end in ends), 2),
        _spread((end.coverage for end in ends), 2),
        _spread((end.shortfall for end in ends), 0),
        _spread((end.cost for end in ends), 0),
        _spread((run.wall for run in seeds), 1),
        _spread((run.megabytes for run in seeds), 0),
    ]


def _medians(seeds: list[Run]) -> tuple[float, float, float]:
    """Gives the medians of score, coverage and wall time."""
    ends = [run.points[-1] for run in seeds]
    return median(end.score for end in ends), median(end.coverage for end in ends), median(run.wall for run in seeds)


def _leads(runs: list[Run]) -> Iterator[list[str]]:
    for week in grouped([run for run in runs if run.points]).values():
        paper = [seeds for (contender, _), seeds in week.items() if contender == "paper-cp-sat"]
        for (contender, _), seeds in week.items() if paper else ():
            if not contender.startswith("paper"):
                (score, coverage, wall), (their_score, their_coverage, their_wall) = map(_medians, (seeds, paper[-1]))
                leads = f"{score - their_score:+.2f}", f"{coverage - their_coverage:+.2f}"
                yield [*_name(seeds[0]), f"{score:.2f}", f"{their_score:.2f}", *leads, f"{their_wall / wall:.1f}"]
