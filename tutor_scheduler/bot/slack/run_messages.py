"""What managers are told of a run: that it is published, that its draft is waiting, and when the next one is."""

from collections.abc import Sequence
from datetime import datetime

from ...sheets.read_week import Reading
from ...sheets.record.cover_requests import CoverState
from ...sheets.record.runs import Kind, Run, State
from ...solver.audit import Audit
from ...solver.english import count, long_date
from ..reports.people_lines import cannot_tell_line
from ..reports.report import Report, with_warning
from ..workflow.due_weeks import Due
from ..workflow.publishing import Recorded
from ..workflow.review import edited_by_hand
from ..workflow.services import Services
from .blocks import Block, Message, question_message, report_message, section
from .escaping import escaped
from .feature import Feature

NO_SCHEDULE_SHEET = (
    "Tutors get no link, because the schedule is in the planning workbook, which is for managers. "
    "Make a second spreadsheet, share it with the bot and the tutors, and set SCHEDULE_SHEET to its link."
)


def published_message(report: Report, channel: str, services: Services) -> Message:
    workbook = f" <{services.workbook.url}|Open the workbook>" if services.workbook.url else ""
    footer = "" if services.schedule_book else NO_SCHEDULE_SHEET
    return report_message(report, f":white_check_mark: *Published* for {channel}.{workbook}", footer=footer)


def draft_message(report: Report, recorded: Recorded, features: Sequence[Feature]) -> Message:
    run, review = recorded.run, recorded.review
    replacing = review.reading.record.is_published(review.audit.week.calendar)
    status = "Waiting for approval" if replacing else "Not published yet"
    state = f":hourglass: *{status}.* The files are in the thread. "
    if run.warning and not run.is_repair:
        state += "A week like this waits for you, whatever Publish says in Settings. "
    if run.kind == Kind.RESTORE and run.accepted:
        state += "Publishing it accepts the broken rules that it lists. "
    if run.is_repair:
        state += "Publishing it tells only the tutors whose shifts change."
    elif replacing:
        state += _cost_of_replacing(review.reading, review.audit)
    return report_message(with_warning(report, run.warning), state, _draft_buttons(run, features, replacing=replacing))


def draft_reminder(run: Run, features: Sequence[Feature], *, replacing: bool) -> Message:
    what = "repair" if run.is_repair else "earlier version" if run.kind == Kind.RESTORE else "draft"
    meanwhile = "Tutors keep the shifts that they have" if replacing else "Tutors have no schedule for that week"
    waiting = f"Reminder: the {what} for the week of {long_date(run.week)} is still waiting."
    buttons = _draft_buttons(run, features, replacing=replacing)
    return question_message(f"{waiting} {meanwhile} until it is published.", buttons)


def next_run_block(due: Due | None, *, already_published: bool = False) -> Block:
    if due is None:
        return section("*Next run:* none. See Generate on in Settings.")
    text = f"*Next run:* {local_time(due.at)}, for the week of {long_date(due.week)}."
    if already_published:
        text += " That week is already published, so it will be left alone."
    return section(text)


def local_time(moment: datetime) -> str:
    """Gives markup that Slack shows in the reader's own time zone."""
    return f"<!date^{int(moment.timestamp())}^{{date_long}} at {{time}}|{moment:%A %Y-%m-%d %H:%M %Z}>"


def _draft_buttons(run: Run, features: Sequence[Feature], *, replacing: bool) -> list[Block]:
    return [each for feature in features for each in feature.draft_buttons(run, replacing)]


def _cost_of_replacing(reading: Reading, audit: Audit) -> str:
    calendar = reading.week.calendar
    before, _ = reading.record.shifts.schedule(calendar, reading.roster)
    changed = sum(old != new for old, new in zip(before, audit.schedule, strict=True))
    text = f"This week is already published. Replacing it changes the shifts of {count(changed, 'tutor')}."
    published = reading.record.runs.of_week(calendar.first_day, State.PUBLISHED)
    if edited_by_hand(reading) or any(run.kind == Kind.EDIT for run in published):
        text += " The edits made to it by hand would be undone."
    taken = [cover.shift for cover in reading.record.covers.all if cover.state == CoverState.TAKEN]
    if handed := sum(reading.week.now <= calendar.slot(shift.start) < calendar.size for shift in taken):
        text += f" Those who took over {count(handed, 'shift')} from others may lose them. Replan is gentler."
    if cannot_tell := cannot_tell_line(reading):
        text += f" {escaped(cannot_tell)}"
    return text
