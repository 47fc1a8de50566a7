"""What the bot says in Slack, as pure functions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime

from ...errors import UserError
from ...sheets.record.runs import Kind, Run, Runs, State
from ...solver.audit import Audit
from ...solver.audit_text import important_topics, lowered_lines, tier_label, tier_meaning, weakest_topics
from ...solver.english import long_date
from ...solver.result import Progress
from ..reports.text import Report, attempt_lines, changes_line, finding_sections, week_of, with_warning
from ..workflow.due_weeks import Due
from ..workflow.plan import Review
from ..workflow.services import SheetError
from .blocks import Block, Message, actions, button, context, escaped, header, markup, report_message, section

NO_SCHEDULE_SHEET = (
    "Tutors get no link, because the schedule is in the planning workbook beside their pay. "
    "Make a second spreadsheet, share it with the bot and the tutors, and set SCHEDULE_SHEET to its link."
)
FOR_TUTORS = {
    "me": "See your shifts this week and next",
    "now [topic]": "See who is on, and who is next",
    "availability [week]": "Change when you can work, every week or in one",
    "off": "Record time off",
    "cover": "Offer one of your shifts to others",
    "status": "See when the next schedule is made",
}
FOR_MANAGERS = {
    "generate [week]": "Make the schedule, and publish it or ask for approval",
    "replan [week]": "Repair a published week, moving as few people as it can",
    "preview [week]": "Get the report and an .xlsx, without publishing",
    "check [week]": "See what the bot understood of the workbook, and any problems",
    "budget [week]": "See coverage against budget",
    "forecast [week]": "See how many students to expect, from the History tab",
    "simulate [week] [+30%]": "See how long students would wait, normally and in a surge",
    "audit [week]": "Score the Shifts tab after editing it by hand",
    "restore [week] [version 2]": "Undo the last change to a week, or go back to any version",
}


def help_message(command: str, unknown: str = "") -> Message:
    def listing(title: str, commands: Mapping[str, str]) -> Block:
        return section(
            "\n".join([f"*{title}*", *(f"`{command} {usage}`  {about}" for usage, about in commands.items())])
        )

    blocks = [
        section(f"{unknown}I make the tutors' weekly schedule."),
        listing("For tutors", FOR_TUTORS),
        listing("For managers", FOR_MANAGERS),
        context("A week is `this week`, `next week` or any date in it, such as `2027-01-11`."),
    ]
    return Message(f"How to use {command}", blocks)


def post(audit: Audit, link: str | None, updated: bool, by_hand: bool, wait: str) -> Message:
    """For the tutors' channel: never money, and never one person's shortfall."""
    title = f"{'Updated schedule' if updated else 'Schedule'} for the {week_of(audit.week)}"
    blocks = [header(title)]
    if link:
        changed = "Shifts have changed, so please check yours again. " * updated
        blocks.append(section(f"{changed}*<{escaped(link)}|Open the schedule>* to find your shifts."))
    elif updated:
        blocks.append(section("Shifts have changed, so please check yours again."))
    tier = "*A manager arranged these shifts by hand.*" if by_hand else _tier_for_tutors(audit)
    coverage = f"*Coverage {audit.coverage}.* That is how often a topic has as many tutors as we aim for."
    if not audit.coverage.total:
        coverage = "*There is no demand this week,* so there is no coverage to measure."
    blocks.append(section(f"{tier}\n{coverage}\n{wait}".strip()))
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
    more = [f"and {len(topics) - most} more"] * (len(topics) > most)
    return "\n".join([*(escaped(topic, 120) for topic in topics[:most]), *more])


def published(report: Report, channel: str, workbook_url: str | None, has_schedule_sheet: bool) -> Message:
    workbook = f" <{workbook_url}|Open the workbook>" if workbook_url else ""
    footer = "" if has_schedule_sheet else NO_SCHEDULE_SHEET
    return report_message(report, f":white_check_mark: *Published* for {channel}.{workbook}", footer=footer)


def draft(report: Report, run: Run, review: Review) -> Message:
    replacing = review.reading.record.is_published(review.audit.week.calendar)
    state = ":hourglass: *Not published yet.* The files are in the thread. "
    if run.warning and not run.is_repair:
        state += "A week like this waits for you, whatever Publish says in Settings. "
    if run.is_repair:
        state += "Publishing it tells only the tutors whose shifts change."
    elif replacing:
        state += changes_line(review.reading, review.audit)
    return report_message(with_warning(report, run.warning), state, draft_buttons(run, replacing))


def draft_buttons(run: Run, replacing: bool) -> list[Block]:
    label = (
        "Replace the published week" if replacing else "Publish the closest schedule" if run.tier is None else "Publish"
    )
    style = "danger" if replacing or run.tier is None else "primary"
    if run.is_repair:
        label, style = "Publish this repair", "danger" if run.tier is None else "primary"
    return [button(label, "replace" if replacing else "publish", run.id, style), button("Discard", "discard", run.id)]


def question(text: str, run: Run, replacing: bool) -> Message:
    return Message(escaped(text), [section(escaped(text)), actions(*draft_buttons(run, replacing))])


def reminder(run: Run, replacing: bool) -> Message:
    what = "repair" if run.is_repair else "earlier version" if run.kind == Kind.RESTORE else "draft"
    meanwhile = "Tutors keep the shifts that they have" if replacing else "Tutors have no schedule for that week"
    waiting = f"Reminder: the {what} for the week of {long_date(run.week)} is still waiting."
    return question(f"{waiting} {meanwhile} until it is published.", run, replacing)


def failure(title: str, error: UserError, ending: str = "") -> Message:
    if isinstance(error, SheetError):
        lead = [f"The workbook has errors. Please fix them. {ending}"]
        return report_message(Report(title, lead, finding_sections(error.findings)[:2]))
    text = escaped(f"{error} {ending}", 2500)
    return Message(escaped(title), [section(f":warning: *{escaped(title)}*\n{text}")])


def with_answers(message: Message, answers: Mapping[str, str]) -> Message:
    """So that nothing typed in a form is lost with it."""
    typed = "; ".join(f"{name}: {value}" for name, value in answers.items() if value)
    return replace(message, blocks=[*message.blocks, context(escaped(f"You gave {typed}", 2500))]) if typed else message


def progress(title: str, update: Progress) -> Message:
    lines = [f"*{escaped(title)}*", *attempt_lines(update.attempts)[-15:], escaped(update.doing, 1500)]
    return Message(escaped(f"{title}: {update.doing}"), [section("\n".join(lines))])


def status(last: Run | None, upcoming: Block, for_manager: bool) -> Message:
    lines = ["*Last run:* none yet."]
    if last:
        lines = [
            f"*Last run:* {_moment(last.started)}, started by {escaped(last.by)}.",
            _run_line(last),
        ]
        if for_manager and last.note:
            lines.append(escaped(last.note))
        if for_manager and last.trouble:
            lines.append(f"Not finished: {escaped(last.trouble)}")
    return Message("Status", [section("\n".join(lines)), upcoming])


def overview(runs: Runs, this_week: date, upcoming: Block) -> list[Block]:
    """For managers: each week that is not over, or else the last one published."""
    shown = sorted((run for run in runs.all if run.state in (State.PUBLISHED, State.DRAFT)), key=lambda run: run.week)
    current = [run for run in shown if run.week >= this_week] or [r for r in shown if r.state == State.PUBLISHED][-1:]
    return [section("\n".join(map(_run_line, current[:10])) or "No week is published yet."), upcoming]


def _run_line(run: Run) -> str:
    figures = f", {tier_label(run.tier, run.lowered)}, coverage {escaped(run.coverage)}" if run.coverage else ""
    state = "waiting for approval" if run.state == State.DRAFT else run.state.value
    return f"The week of {long_date(run.week)}: {state}{figures}."


def greeting(command: str, missed: date | None, upcoming: Due | None, connected: bool) -> Message:
    title = "I am set up" if connected else "I have started, but commands and buttons do not work yet"
    blocks = [section(f"Hello. {title}. I will make the schedule every week. `{command} help` lists what I do.")]
    if missed:
        ask = f"Shall I make the week of {long_date(missed)}? If so, type `{command} generate {missed}`."
        blocks.append(section(f"{ask} It was due before I started, so you may have a schedule for it already."))
    return Message(title, [*blocks, next_run(upcoming)])


def next_run(due: Due | None, taken: bool = False) -> Block:
    when = f"{_moment(due.at)}, for the week of {long_date(due.week)}" if due else "none. See Generate on in Settings"
    return section(f"*Next run:* {when}." + " That week is already published, so it will be left alone." * taken)


def _moment(moment: datetime) -> str:
    """Slack shows it in the reader's own time zone."""
    return f"<!date^{int(moment.timestamp())}^{{date_long}} at {{time}}|{moment:%A %Y-%m-%d %H:%M %Z}>"
