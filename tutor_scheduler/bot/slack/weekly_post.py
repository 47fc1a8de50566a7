"""The post in the tutors' channel. It never shows money, students' waits or one person's shortfall."""

from collections.abc import Sequence

from ...sheets.record.runs import Kind, Run
from ...solver.audit import Audit
from ...solver.audit_text import lowered_lines, tier_label, tier_meaning, topic_lists
from ...solver.english import long_date
from ..workflow.publishing import FollowUpStep, Recorded
from ..workflow.week_names import name_weeks
from .blocks import Block, Message, context, header, markup, section, sections
from .escaping import escaped


def weekly_post(run: Run, audit: Audit, link: str | None) -> Message:
    title, blocks = _opening([run], link)
    coverage = f"*Coverage {audit.coverage}.* That is how often a topic has as many tutors as we aim for."
    if not audit.coverage.total:
        coverage = "*There is no demand this week,* so there is no coverage to measure."
    blocks.append(section("\n".join([*_how_it_was_made(run, audit), coverage])))
    if fields := [markup(f"*{name}*\n{_short_list(topics)}") for name, topics in topic_lists(audit).items()]:
        blocks.append({"type": "section", "fields": fields})
    blocks.append(context(f"Times are in {audit.week.calendar.zone.key}. Coverage by topic and hour is in the thread."))
    return Message(title, blocks)


def series_post(weeks: Sequence[Recorded], link: str | None) -> Message:
    """Gives the one post for weeks that were published together."""
    title, blocks = _opening([week.run for week in weeks], link)
    audits = [week.review.audit for week in weeks]
    lines = ["*Coverage* is how often a topic has as many tutors as we aim for."]
    for audit in audits:
        tier = "no tier could be met" if audit.tier is None else tier_label(audit.tier, audit.limits.lowered_count)
        lines.append(f"• {long_date(audit.week.calendar.first_day)}: coverage {audit.coverage}, {tier}")
    footer = f"Times are in {audits[0].week.calendar.zone.key}. The first week's coverage by topic is in the thread."
    return Message(title, [*blocks, *sections(lines), context(footer)])


def _opening(runs: Sequence[Run], link: str | None) -> tuple[str, list[Block]]:
    """Gives a post's title, and the blocks with which it starts."""
    updated = any(FollowUpStep.UPDATE in run.to_do for run in runs)
    title = f"{'Updated schedule' if updated else 'Schedule'} for the {name_weeks([run.week for run in runs])}"
    blocks, opening = [header(title)], []
    if updated:
        opening.append("Shifts have changed, so please check yours again.")
    if link:
        opening.append(f"*<{escaped(link)}|Open the schedule>* to find your shifts.")
    if opening:
        blocks.append(section(" ".join(opening)))
    return title, blocks


def _how_it_was_made(run: Run, audit: Audit) -> list[str]:
    """Gives the tier, unless a manager's own choice of shifts makes it beside the point."""
    if run.kind == Kind.RESTORE:
        restored = "*A manager restored an earlier version.*"
        return [restored] if run.accepted else [restored, _tier_for_tutors(audit)]
    if run.kind == Kind.EDIT or run.accepted:
        return ["*A manager arranged these shifts by hand.*"]
    return [_tier_for_tutors(audit)]


def _tier_for_tutors(audit: Audit) -> str:
    if audit.tier is None:
        chosen = "*No tier could be met.* A manager chose the closest schedule, which misses some minimums."
        return " ".join([chosen, *lowered_lines(audit.limits.lowered_count)])
    name = f"Tier {audit.tier} was needed" if audit.tier else "Tier 0"
    return f"*{name}.* {tier_meaning(audit)}"


def _short_list(topics: Sequence[str], most: int = 10) -> str:
    more = [f"and {len(topics) - most} more"] if len(topics) > most else []
    return "\n".join([*(escaped(topic, 120) for topic in topics[:most]), *more])
