"""What managers are told of a run: that it is published, that its draft is waiting, and when the next one is."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime

from ...sheets.read_week import Reading
from ...sheets.record.record import EDITED_BY_HAND
from ...sheets.record.runs import Kind, Run, Runs, State
from ...sheets.record.versions import EDITED_BY
from ...solver.english import count, listed
from ...solver.result import Ask
from ...solver.week import Week
from ..reports.people_lines import cannot_tell_line
from ..reports.report import Report, with_warning
from ..workflow.audit_shifts import Review, edited_by_hand
from ..workflow.draft_shifts import edited_drafts, lost_edits_line
from ..workflow.due_weeks import Due
from ..workflow.far_worse import SECOND_LOOK
from ..workflow.publishing import Recorded
from ..workflow.undone_changes import ChangeKind, undone_changes
from ..workflow.week_names import name_weeks
from .blocks import Block, Message, button, question_message, section
from .context import BotContext
from .conversation import OFFER
from .escaping import escaped
from .feature import Feature
from .summary_message import Controls, summary_message, with_earlier_advice

NO_SCHEDULE_SHEET = (
    "Tutors get no link, because the schedule is in the planning workbook, which is for managers. "
    "Make a second spreadsheet, share it with the bot and the tutors, and set SCHEDULE_SHEET to its link."
)


def published_message(report: Report, weeks: Sequence[Recorded], bot: BotContext) -> Message:
    services = bot.services
    workbook = f" <{services.workbook.url}|Open the workbook>" if services.workbook.url else ""
    state = f":white_check_mark: *Published* for {bot.channel_name}.{workbook}"
    note = "" if services.schedule_book else NO_SCHEDULE_SHEET
    report = with_warning(report, lost_edits_line(weeks))
    message = summary_message(report, state, _controls(weeks, bot.features), note=note)
    return with_earlier_advice(message, weeks[0].advice)


def draft_message(report: Report, weeks: Sequence[Recorded], features: Sequence[Feature]) -> Message:
    runs = [week.run for week in weeks]
    run, reviews = runs[0], [week.review for week in weeks]
    replaced = [review for review in reviews if review.reading.record.is_published(review.audit.week.calendar)]
    status = "Waiting for approval" if replaced else "Not published yet"
    state = f":hourglass: *{status}.* "
    if any(SECOND_LOOK in each.warning for each in runs):
        state += "A week like this waits for you, whatever Publish says in Settings. "
    if run.kind == Kind.RESTORE and run.accepted:
        state += "Publishing it accepts the broken rules that it lists. "
    if len(runs) > 1:
        state += "The weeks are published together, or not at all. "
    else:
        report = with_warning(report, run.warning)
    report = with_warning(report, lost_edits_line(weeks))
    if run.is_repair:
        state += "Publishing it tells only the tutors whose shifts change."
    elif replaced:
        state += _cost_of_replacing(replaced, is_series=len(runs) > 1)
    deciding = _draft_buttons(runs, features, replacing=bool(replaced))
    return summary_message(report, state.strip(), _controls(weeks, features, deciding), has_files=True)


def advice_button(features: Sequence[Feature], week: Week, ask: Ask, run: Run | None = None) -> Block | None:
    """Gives the first button that any feature has for some advice on a run, or else on a preview."""
    return next(filter(None, (feature.advice_button(week, ask, run) for feature in features)), None)


def plan_again_buttons(features: Sequence[Feature], weeks: Sequence[date], command: str = "generate") -> list[Block]:
    """Gives a button that generates or replans a week, or all those of a series, if some feature has that command."""
    if not any(each.name == command for feature in features for each in feature.commands):
        return []
    what, when = ("the week", weeks[0]) if len(weeks) == 1 else ("the weeks", f"{len(weeks)} weeks from {weeks[0]}")
    return [button(f"{command.capitalize()} {what}", OFFER + command, f"{command} {when}", "primary")]


def _controls(weeks: Sequence[Recorded], features: Sequence[Feature], deciding: Sequence[Block] = ()) -> Controls:
    """Gathers the buttons that the features add to a report."""
    by_first_day = {week.run.week: week for week in weeks}

    def for_ask(first_day: date, ask: Ask) -> Block | None:
        recorded = by_first_day[first_day]
        return advice_button(features, recorded.review.audit.week, ask, recorded.run)

    return Controls(deciding, [feature.report_buttons(weeks) for feature in features], for_ask)


def draft_reminder(runs: Sequence[Run], features: Sequence[Feature], *, replacing: bool, ending: str = "") -> Message:
    what = "repair" if runs[0].is_repair else "earlier version" if runs[0].kind == Kind.RESTORE else "draft"
    which = "those weeks" if len(runs) > 1 else "that week"
    meanwhile = "Tutors keep the shifts that they have" if replacing else f"Tutors have no schedule for {which}"
    waiting = f"Reminder: the {what} for the {name_weeks([run.week for run in runs])} is still waiting."
    buttons = _draft_buttons(runs, features, replacing=replacing)
    return question_message(f"{waiting} {meanwhile} until it is published. {ending}".strip(), buttons)


def next_run_block(due: Due | None, runs: Runs) -> Block:
    if due is None:
        return section("*Next run:* none. See Generate on in Settings.")
    unpublished = due.unpublished(runs)
    text = f"*Next run:* {local_time(due.at)}, for the {name_weeks(unpublished or [due.furthest])}."
    if not unpublished:
        text += " That week is already published, so it will be left alone."
    elif edited_drafts(runs, unpublished):
        text += " It will leave the edited draft alone."
    return section(text)


def local_time(moment: datetime) -> str:
    """Gives markup that Slack shows in the reader's own time zone."""
    return f"<!date^{int(moment.timestamp())}^{{date_long}} at {{time}}|{moment:%A %Y-%m-%d %H:%M %Z}>"


def _draft_buttons(runs: Sequence[Run], features: Sequence[Feature], *, replacing: bool) -> list[Block]:
    """Gives one set of buttons. Any run stands for its whole series, so they are those of the riskiest."""
    run = next((run for run in runs if run.tier is None), runs[0])
    return [each for feature in features for each in feature.draft_buttons(run, replacing)]


def _cost_of_replacing(reviews: Sequence[Review], *, is_series: bool) -> str:
    """Says what is lost if some published weeks are replaced."""
    changed = count(len({tutor for review in reviews for tutor in _changed_tutors(review)}), "tutor")
    readings, them = [review.reading for review in reviews], "them" if len(reviews) > 1 else "it"
    weeks = f"The {name_weeks([each.week.calendar.first_day for each in readings])}" if is_series else "This week"
    are = "are" if len(reviews) > 1 else "is"
    text = f"{weeks} {are} already published. Replacing {them} changes the shifts of {changed}."
    undone = sum(map(undone_changes, reviews), Counter[ChangeKind]())
    if undone.pop(ChangeKind.BY_HAND, 0) or any(map(_has_edits_by_hand, readings)):
        text += f" The edits made to {them} by hand would be undone."
    if undone:
        changes = listed([count(undone[kind], kind) for kind in ChangeKind if kind in undone])
        text += f" That would undo {changes}. Replan is gentler."
    notes = (
        run.note for each in readings for run in each.record.runs.of_week(each.week.calendar.first_day, State.PUBLISHED)
    )
    if any(EDITED_BY in note and EDITED_BY_HAND not in note for note in notes):
        text += " The edits made before publishing would not be kept."
    if cannot_tell := cannot_tell_line(*readings):
        text += f" {escaped(cannot_tell)}"
    return text


def _changed_tutors(review: Review) -> set[int]:
    reading = review.reading
    before = reading.recorded_schedule
    return {n for n, (old, new) in enumerate(zip(before, review.audit.schedule, strict=True)) if old != new}


def _has_edits_by_hand(reading: Reading) -> bool:
    published = reading.record.runs.of_week(reading.week.calendar.first_day, State.PUBLISHED)
    return edited_by_hand(reading) or any(run.kind == Kind.EDIT for run in published)
