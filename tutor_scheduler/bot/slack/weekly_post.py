"""The post in the tutors' channel. It never shows money, and never one person's shortfall."""

from collections.abc import Sequence

from ...solver.audit import Audit
from ...solver.audit_text import important_topics, lowered_lines, tier_meaning, weakest_topics
from ..reports.report import week_of
from .blocks import Message, context, header, markup, section
from .escaping import escaped


def weekly_post(audit: Audit, link: str | None, added_lines: Sequence[str], *, updated: bool, by_hand: bool) -> Message:
    title = f"{'Updated schedule' if updated else 'Schedule'} for the {week_of(audit.week)}"
    blocks, opening = [header(title)], []
    if updated:
        opening.append("Shifts have changed, so please check yours again.")
    if link:
        opening.append(f"*<{escaped(link)}|Open the schedule>* to find your shifts.")
    if opening:
        blocks.append(section(" ".join(opening)))
    tier = "*A manager arranged these shifts by hand.*" if by_hand else _tier_for_tutors(audit)
    coverage = f"*Coverage {audit.coverage}.* That is how often a topic has as many tutors as we aim for."
    if not audit.coverage.total:
        coverage = "*There is no demand this week,* so there is no coverage to measure."
    blocks.append(section("\n".join([tier, coverage, *added_lines])))
    lists = {"Important topics": important_topics(audit), "Weakest topics": weakest_topics(audit)}
    if fields := [markup(f"*{name}*\n{_short_list(topics)}") for name, topics in lists.items() if topics]:
        blocks.append({"type": "section", "fields": fields})
    blocks.append(context(f"Times are in {audit.week.calendar.zone.key}. Coverage by topic and hour is in the thread."))
    return Message(title, blocks)


def _tier_for_tutors(audit: Audit) -> str:
    if audit.tier is None:
        chosen = "*No tier could be met.* A manager chose the closest schedule, which misses some minimums."
        return " ".join([chosen, *lowered_lines(len(audit.limits.lowered))])
    name = f"Tier {audit.tier} was needed" if audit.tier else "Tier 0"
    return f"*{name}.* {tier_meaning(audit)}"


def _short_list(topics: Sequence[str], most: int = 10) -> str:
    more = [f"and {len(topics) - most} more"] if len(topics) > most else []
    return "\n".join([*(escaped(topic, 120) for topic in topics[:most]), *more])
