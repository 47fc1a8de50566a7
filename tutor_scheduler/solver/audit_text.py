"""An audited schedule in a manager's words."""

from collections.abc import Iterable

from .audit import Audit, Coverage, Shortfall
from .calendar import spans
from .english import count, listed, listed_in_full
from .floors import Floor
from .tiers import UNRELAXED
from .week import Week

MOST_TIMES = 6
MOST_TUTOR_LINES = 4


def tier_line(audit: Audit) -> str:
    """Names the tier and says what gave way in it."""
    name = "No tier" if audit.tier is None else f"Tier {audit.tier}"
    return f"{name}: {tier_meaning(audit)}"


def tier_meaning(audit: Audit) -> str:
    """Says what gave way: the minimums that were lowered first, and what the tier allows beyond that."""
    lowered = lowered_lines(audit.limits.lowered_count)
    if audit.tier is None:
        return " ".join(["Some minimums are missed by more than any tier allows.", *lowered])
    tier = audit.week.ladder[audit.tier]
    if lowered and tier.meaning == UNRELAXED.meaning:
        return " ".join([*lowered, "Nothing else was relaxed."])
    return " ".join([tier.meaning, *lowered])


def tier_label(tier: int | None, lowered: int) -> str:
    """Names a tier within a sentence, such as `tier 0 (4 minimums lowered first)`."""
    name = "no tier" if tier is None else f"tier {tier}"
    return f"{name} ({count(lowered, 'minimum')} lowered first)" if lowered else name


def lowered_lines(lowered: int) -> list[str]:
    """Says, if there are any, how many minimums were lowered before the tiers were tried."""
    if not lowered:
        return []
    were = "was" if lowered == 1 else "were"
    return [f"{count(lowered, 'minimum')} {were} lowered first, to what the tutors can work."]


def unstaffed_summary(audit: Audit) -> str:
    return f"Nobody at all is on shift in {audit.week.calendar.duration(len(audit.unstaffed))} with demand"


def unstaffed_lines(audit: Audit, most: int = MOST_TIMES) -> list[str]:
    """Says, if there are any, when nobody is on shift despite demand. It names up to `most` times still to come."""
    if not audit.unstaffed:
        return []
    ahead = [slot for slot in audit.unstaffed if slot >= audit.week.now]
    if not ahead:
        return [f"{unstaffed_summary(audit)}, already past."]
    when = listed([audit.week.calendar.when(span) for span in spans(ahead)], most)
    if past := len(audit.unstaffed) - len(ahead):
        hours = audit.week.calendar.hours_figure(past)
        return [f"{unstaffed_summary(audit)}, {hours} of them already past. Still to come: {when}."]
    return [f"{unstaffed_summary(audit)}: {when}."]


def closed_lines(audit: Audit) -> list[str]:
    """Says, if any is, how much of the missed coverage is in closed hours."""
    if not (closed := audit.missed_while_closed):
        return []
    calendar, (met, total) = audit.week.calendar, audit.coverage
    return [
        f"Closed hours (Max tutors is 0 in Staffing) account for {calendar.hours_figure(closed)} of the "
        f"{calendar.duration(total - met, 'topic-hour')} missed. "
        f"Without them, coverage is {Coverage(met, total - closed)}."
    ]


def gap_lines(audit: Audit, gaps: Iterable[Shortfall] | None = None) -> list[str]:
    """Lists the audit's gaps, or else just these, against the minimums as typed."""
    gaps, lowered = list(audit.gaps if gaps is None else gaps), set(audit.limits.lowered)
    of_tutors = [gap for gap in gaps if gap.floor.rule == "hours"]
    of_hours = _hour_gap_lines(audit.week, [gap for gap in gaps if gap.floor.rule != "hours"], lowered)
    if len(of_tutors) <= MOST_TUTOR_LINES:
        return [*of_hours, *(_tutor_gap_line(audit.week, gap, lowered) for gap in of_tutors)]
    return [_many_tutors_line(audit.week, of_tutors, lowered), *of_hours]


def _hour_gap_lines(week: Week, gaps: list[Shortfall], lowered: set[Floor]) -> list[str]:
    """Gives one line to hours with the same figures. Gaps that someone could fill come first."""
    alike: dict[tuple[str, int, int, bool], list[int]] = {}
    for floor, wanted, got in sorted(gaps, key=lambda gap: gap.floor in lowered):
        alike.setdefault((floor.topic, wanted, got, floor in lowered), []).append(floor.slot)
    lines = []
    for (topic, wanted, got, is_lowered), slots in alike.items():
        when = listed_in_full([week.calendar.when(span) for span in spans(slots)])
        line = f"{topic or 'The service'} has {got} of its minimum {count(wanted, 'tutor')} on {when}."
        lines.append(f"{line} Too few can work then, so it was lowered first." if is_lowered else line)
    return lines


def of_minimum_hours(week: Week, gap: Shortfall) -> str:
    """Words a gap in a tutor's hours, as `7.5 of 10 minimum hours`."""
    return f"{week.calendar.hours_figure(gap.got)} of {week.calendar.duration(gap.wanted, 'minimum hour')}"


def _tutor_gap_line(week: Week, gap: Shortfall, lowered: set[Floor]) -> str:
    line = f"{week.tutors[gap.floor.tutor].name} has {of_minimum_hours(week, gap)}."
    return f"{line} They cannot work that many, so it was lowered first." if gap.floor in lowered else line


def _many_tutors_line(week: Week, gaps: list[Shortfall], lowered: set[Floor]) -> str:
    worst_first = sorted(gaps, key=lambda gap: (gap.got - gap.wanted, week.tutors[gap.floor.tutor].name))
    hours = week.calendar.hours_figure
    each = [f"{week.tutors[floor.tutor].name} ({hours(got)} of {hours(wanted)})" for floor, wanted, got in worst_first]
    line = f"{len(gaps):,} tutors are under their minimum hours: {listed_in_full(each)}."
    if unable := sum(gap.floor in lowered for gap in gaps):
        return f"{line} {unable:,} of them cannot work that many, so theirs were lowered first."
    return line


def topic_lists(audit: Audit) -> dict[str, list[str]]:
    """Lists, by title, the topics that have Minimums and the weakest of the rest, each with its coverage."""
    coverage = audit.by_topic
    important = sorted({topic for topic, _ in audit.week.minimums} & coverage.keys())
    weak = sorted((found.share, topic) for topic, found in coverage.items() if found.share < 1)
    others = [topic for _, topic in weak if topic not in important][:3]
    lists = {"Important topics": important, "Weakest other topics" if important else "Weakest topics": others}
    return {title: [f"{topic} {coverage[topic]}" for topic in topics] for title, topics in lists.items() if topics}
