"""Lists the drafts and repairs that wait for a manager, for her Home and her `status`."""

from collections.abc import Sequence

from ....sheets.record.runs import Kind, Run, State
from ....solver.audit_text import tier_label
from ....solver.english import money
from ...slack.blocks import button_row, section
from ...slack.escaping import escaped
from ...slack.feature import HomeItem, HomeRank
from ...slack.interaction import Interaction
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.week_names import name_weeks


def waiting_drafts(interaction: Interaction, weeks: PublishedWeeks) -> list[HomeItem]:
    """Gives one item for each draft or series that is not over, with the buttons of its report."""
    drafts = [run for run in weeks.runs.all if run.state == State.DRAFT]
    each_series = {run.series or run.id: weeks.runs.series_of(run) for run in drafts}.values()
    items = []
    for runs in (runs for runs in each_series if runs[-1].week >= weeks.first_day(interaction.now())):
        replacing = any(weeks.published.includes(weeks.calendar(run.week)) for run in runs)
        riskiest = next((run for run in runs if run.tier is None), runs[0])
        buttons = [each for feature in interaction.bot.features for each in feature.draft_buttons(riskiest, replacing)]
        blocks = [section(_about(runs, replacing=replacing)), *([button_row(*buttons)] if buttons else [])]
        items.append(HomeItem(HomeRank.WAITING, blocks, weeks.calendar(runs[0].week).start))
    return items


def _about(runs: Sequence[Run], *, replacing: bool) -> str:
    run = runs[0]
    what = run.kind.value.capitalize() if run.is_repair else "Earlier version" if run.kind == Kind.RESTORE else "Draft"
    lines = [f"*{what} for the {name_weeks([each.week for each in runs])}*"]
    if len(runs) == 1:
        cost = f", cost {money(run.cost)}" if run.cost else ""
        lines.append(f"Coverage {escaped(run.coverage)}, {tier_label(run.tier, run.lowered)}{cost}.")
    lines += [f":warning: {escaped(each.warning, 300)}" for each in runs if each.warning][:2]
    if run.accepted:
        lines.append(":warning: Publishing it accepts the broken rules that its report lists.")
    if run.is_repair:
        lines.append("Its report lists the changes. Only the tutors whose shifts change are told.")
    else:
        lines.append(
            "It would replace what is published." if replacing else "Tutors see nothing until it is published."
        )
    return "\n".join(lines)
