"""Does what a recorded run still lists under To do: the views, the post and the managers' report.

Each step is marked as done after it is done, so a crash can repeat one but never lose one.
"""

from dataclasses import replace

from ...errors import UserError
from ...sheets.record.runs import Run, State
from ...solver.audit import Audit
from ...solver.english import long_date
from ..logs import as_user_error, log
from ..reports.files import picture_file, schedule_files
from ..reports.report import Report, Section, week_of, with_section
from ..reports.schedule_reports import schedule_report
from ..workflow.draw_views import archive_old_shifts, draw_views
from ..workflow.publishing import FollowUpStep, Recorded
from ..workflow.review import review_proposal, review_record
from ..workflow.week_names import fixed_week
from .blocks import failure_message
from .client import Posted
from .context import BotContext
from .errors import SlackError
from .run_messages import draft_message, published_message
from .weekly_post import weekly_post


def follow_up(bot: BotContext, recorded: Recorded, report: Report | None = None) -> bool:
    """Does the steps of a run that this process has claimed. Says whether all worked, or the clock must retry."""
    run, review = recorded.run, recorded.review
    report = report or _report_on(bot, recorded)
    done: list[str] = []
    trouble = None
    try:
        if run.state == State.DRAFT:
            bot.tell_managers(draft_message(report, recorded, bot.features), schedule_files(review.audit))
            done.append(FollowUpStep.REPORT)
        else:
            _announce(bot, recorded, report, done)
    except Exception as error:
        trouble = as_user_error(error)
    mark_done(bot, run, done, trouble)
    bot.wake_sender.set()
    if run.state == State.PUBLISHED and not trouble:
        try:
            archive_old_shifts(bot.services, review)
        except UserError as error:
            bot.tell_managers(failure_message("Old shifts could not be moved to the Archive tab", error))
    return trouble is None


def resume(bot: BotContext, run: Run) -> None:
    """Follows up a run that another process recorded, by rebuilding from the workbook what that one had in hand."""
    try:
        if run.state == State.DRAFT:
            reading = bot.services.read_valid(fixed_week(run.week), keep_past=True, replacing=True)
            shifts = reading.record.drafts.shifts(run.id)
            review = None if shifts is None else review_proposal(reading, shifts)
        else:
            reading = bot.services.read_valid(fixed_week(run.week))
            review = review_record(reading)
    except UserError as error:
        mark_done(bot, run, [], error)
        return
    if review:
        follow_up(bot, Recorded(run, review))
    else:  # the draft's rows were deleted by hand
        mark_done(bot, run, list(run.to_do))


def _report_on(bot: BotContext, recorded: Recorded) -> Report:
    """Gives a feature's own report on its kind of draft, or else the usual one."""
    for feature in bot.features:
        if recorded.run.state == State.DRAFT and (write := feature.draft_reports.get(recorded.run.kind)):
            return write(recorded)
    review = recorded.review
    report = schedule_report(review.reading, review.audit)
    return replace(report, sections=[Section("Broken rules", review.breach_messages), *report.sections])


def _announce(bot: BotContext, recorded: Recorded, report: Report, done: list[str]) -> None:
    """Does the steps of a published run, and adds each to `done` as it goes."""
    run, review = recorded.run, recorded.review
    posts = {FollowUpStep.POST, FollowUpStep.UPDATE}.intersection(run.to_do)
    # Drawn again before any post, because a command line that drew them may not have known the tutors' spreadsheet.
    link = draw_views(bot.services, review) if posts or FollowUpStep.VIEWS in run.to_do else None
    done.append(FollowUpStep.VIEWS)
    if posts:
        additions = [added for feature in bot.features if (added := feature.add_to_post(bot.services, review))]
        for added in additions:
            report = with_section(report, added.for_report)
        lines = [added.line for added in additions if added.line]
        posted = bot.slack.post(bot.schedule_channel, weekly_post(run, review.audit, link, lines))
        done += posts
        mark_done(bot, run, done)  # at once, since until then a crash would repeat the post
        log.info("Run %s was posted", run.id)
        _attach_picture(bot, posted, review.audit)
    if FollowUpStep.REPORT in run.to_do:
        bot.tell_managers(published_message(report, bot.channel_name, bot.services))
        done.append(FollowUpStep.REPORT)


def _attach_picture(bot: BotContext, post: Posted, audit: Audit) -> None:
    try:
        bot.slack.attach(post, picture_file(audit))
    except SlackError as error:
        title = f"The post for the {week_of(audit.week)} went out without its picture"
        bot.tell_managers(failure_message(title, error, "The Coverage tab shows the same."))


def mark_done(bot: BotContext, run: Run, done: list[str], trouble: UserError | None = None) -> None:
    """Takes the steps that are done off the run's list. It keeps any trouble, so that managers hear of that once."""
    told_of = _tell_of_trouble(bot, run, trouble) if trouble else ""

    def without_done(latest: Run) -> Run | None:
        if latest.state != run.state:  # as when a draft was published meanwhile: the list is now someone else's
            return None
        # Views that were drawn before a hand-over are out of date again.
        finished = set(done) if latest.checksum == run.checksum else set(done) - {FollowUpStep.VIEWS}
        return replace(latest, to_do=tuple(step for step in latest.to_do if step not in finished), trouble=told_of)

    bot.services.update_run(run.id, without_done)


def _tell_of_trouble(bot: BotContext, run: Run, trouble: UserError) -> str:
    """Tells the managers, unless they know. Gives what they have been told, which is nothing if that failed."""
    log.warning("Run %s is not finished: %s", run.id, type(trouble).__name__)
    if run.trouble != str(trouble):
        what = "is recorded, but not fully announced" if run.state == State.PUBLISHED else "has a draft waiting"
        title = f"The week of {long_date(run.week)} {what}"
        try:
            bot.tell_managers(failure_message(title, trouble, "I will try again every ten minutes."))
        except UserError:
            return ""
    return str(trouble)
