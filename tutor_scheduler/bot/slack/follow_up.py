"""Does what a recorded run still lists under To do: the views, the post and the managers' report.

Each step is struck off after it is done, so a crash can repeat one but never lose one.
"""

from dataclasses import replace

from ...errors import UserError
from ...sheets.record.runs import Kind, Run, State
from ...solver.english import long_date
from ..logs import as_user_error, log
from ..reports import files, text
from ..reports.repairs import repair_report
from ..reports.students import with_expected
from ..workflow.draw_views import archive_old_shifts, draw_views
from ..workflow.plan import review_proposal, review_record
from ..workflow.publishing import FollowUpStep, Recorded
from ..workflow.students import expected
from ..workflow.week_names import fixed_week
from . import messages
from .client import SlackError
from .context import BotContext


def follow_up(bot: BotContext, recorded: Recorded, report: text.Report | None = None) -> bool:
    """For a run that this process has claimed. Says whether all was done. The clock tries the rest again."""
    run, review = recorded.run, recorded.review
    if run.state == State.DRAFT and run.is_repair:
        report = repair_report(review.reading, review.audit, quieter=run.kind == Kind.QUIETER_REPAIR)
    report = report or text.schedule_report(review.reading, review.audit)
    done: list[str] = []
    trouble = None
    try:
        if run.state == State.DRAFT:
            bot.tell_managers(messages.draft(report, run, review), files.schedule_files(review.audit))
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
            bot.tell_managers(messages.failure("Old shifts could not be moved to the Archive tab", error))
    return trouble is None


def resume(bot: BotContext, run: Run) -> None:
    """Rebuilds from the workbook what the process that recorded the run had in hand."""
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
        mark_done(bot, run, list(run.to_do), None)


def _announce(bot: BotContext, recorded: Recorded, report: text.Report, done: list[str]) -> None:
    run, audit, services = recorded.run, recorded.review.audit, bot.services
    posts = {FollowUpStep.POST, FollowUpStep.UPDATE}.intersection(run.to_do)
    # Drawn again before any post, because a command line that drew them may not have known the tutors' spreadsheet.
    link = draw_views(services, recorded.review) if posts or FollowUpStep.VIEWS in run.to_do else None
    done.append(FollowUpStep.VIEWS)
    if posts:
        by_hand = run.kind == Kind.EDIT or bool(run.accepted)
        wait = ""
        if found := expected(services, recorded.review):
            wait = "" if found.doubtful else text.wait_line(found.outcome, found.expected_demand, mark="*")
            report = with_expected(report, found)
        message = messages.post(audit, link, FollowUpStep.UPDATE in posts, by_hand, wait)
        posted = bot.slack.post(bot.schedule_channel, message)
        done += posts
        mark_done(bot, run, done, None)  # at once, since until then a crash would repeat the post
        log.info("Run %s was posted", run.id)
        try:
            bot.slack.attach(posted, files.picture_file(audit))
        except SlackError as error:
            title = f"The post for the week of {long_date(run.week)} went out without its picture"
            bot.tell_managers(messages.failure(title, error, "The Coverage tab shows the same."))
    if FollowUpStep.REPORT in run.to_do:
        bot.tell_managers(
            messages.published(report, bot.channel_name, services.workbook.url, bool(services.schedule_book))
        )
        done.append(FollowUpStep.REPORT)


def mark_done(bot: BotContext, run: Run, done: list[str], trouble: UserError | None) -> None:
    """Takes the steps that are done off the run's list. It keeps any trouble, so that managers hear of that once."""
    unfinished = str(trouble or "")
    if trouble:
        log.warning("Run %s is not finished: %s", run.id, type(trouble).__name__)
    if trouble and run.trouble != unfinished:
        what = "is recorded, but not fully announced" if run.state == State.PUBLISHED else "has a draft waiting"
        try:
            bot.tell_managers(
                messages.failure(
                    f"The week of {long_date(run.week)} {what}", trouble, "I will try again every ten minutes."
                )
            )
        except UserError:
            unfinished = ""  # so that they are told next time

    def struck(now: Run) -> Run | None:
        # Views that were drawn before a hand-over are out of date again.
        left = tuple(
            s for s in now.to_do if s not in done or (s == FollowUpStep.VIEWS and now.checksum != run.checksum)
        )
        # If the state has moved on, as when a draft was published meanwhile, the list belongs to someone else.
        return replace(now, to_do=left, trouble=unfinished) if now.state == run.state else None

    bot.services.update_run(run.id, struck)
