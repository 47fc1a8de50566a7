"""Does what a recorded run still lists under To do: the views, the post and the managers' report.

Each step is marked as done after it is done, so a crash can repeat one but never lose one.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...errors import UserError
from ...sheets.record.runs import Run, State
from ...solver.audit import Audit
from ...solver.english import long_date
from ..logs import as_user_error, log
from ..reports.attachments import files_for_slack, picture_file
from ..reports.report import BROKEN_RULES, Report, Section, week_of, with_figure, with_section
from ..reports.schedule_reports import schedule_report
from ..reports.series_report import series_report
from ..workflow.draw_views import draw_views
from ..workflow.publishing import FollowUpStep, Recorded
from ..workflow.series import review_series, save_first_versions
from ..workflow.week_names import name_weeks
from .blocks import failure_message
from .client import Posted
from .context import BotContext
from .errors import SlackError
from .outbox.outdated_buttons import save_buttons
from .run_messages import draft_message, published_message
from .weekly_post import series_post, weekly_post

ReportWriter = Callable[[BotContext, Sequence[Recorded]], Report]


def usual_report(bot: BotContext, weeks: Sequence[Recorded]) -> Report:
    """Reports on a run, or on those of a series, from the record alone."""
    reports = [_report_on(bot, week) for week in weeks]
    if len(weeks) == 1:
        return reports[0]
    return series_report([week.review.audit for week in weeks], reports, [week.run.warning for week in weeks])


def follow_up(bot: BotContext, *weeks: Recorded, report: ReportWriter = usual_report) -> bool:
    """Does the steps of a run that this process has claimed, or once for all the runs of a series.

    Says whether all worked, or the clock must retry. `report` is called last, so it may wait for a solve to end.
    """
    runs, audits = [week.run for week in weeks], [week.review.audit for week in weeks]
    done: list[str] = []
    trouble = None
    try:
        if runs[0].state == State.DRAFT:
            files = files_for_slack(audits)
            bot.tell_managers(draft_message(report(bot, weeks), weeks, bot.features), files)
            done.append(FollowUpStep.REPORT)
        else:
            _announce(bot, weeks, report, done)
    except Exception as error:
        trouble = as_user_error(error)
    mark_done(bot, runs, done, trouble)
    save_buttons(bot)
    bot.wake_sender.set()
    return trouble is None


def resume(bot: BotContext, runs: Sequence[Run]) -> None:
    """Follows up runs that another process recorded, by rebuilding from the workbook what that one had in hand."""
    try:
        weeks = review_series(bot.services, runs)
    except UserError as error:
        mark_done(bot, runs, [], error)
        return
    if weeks:
        follow_up(bot, *weeks)
    else:  # the draft's rows were deleted by hand
        mark_done(bot, runs, list(runs[0].to_do))


def _report_on(bot: BotContext, recorded: Recorded) -> Report:
    """Gives a feature's own report on its kind of draft, or else the usual one."""
    for feature in bot.features:
        if recorded.run.state == State.DRAFT and (write := feature.draft_reports.get(recorded.run.kind)):
            return write(recorded)
    review = recorded.review
    report = schedule_report(review.reading, review.audit)
    return replace(report, sections=[Section(BROKEN_RULES, review.breach_messages), *report.sections])


def _announce(bot: BotContext, weeks: Sequence[Recorded], report: ReportWriter, done: list[str]) -> None:
    """Does the steps of published runs, and adds each to `done` as it goes."""
    runs, reviews = [week.run for week in weeks], [week.review for week in weeks]
    to_do = {step for run in runs for step in run.to_do}
    posts = {FollowUpStep.POST, FollowUpStep.UPDATE}.intersection(to_do)
    if posts:
        save_first_versions(bot.services, runs)
    # Drawn again before any post, because a command line that drew them may not have known the tutors' spreadsheet.
    link = draw_views(bot.services, *reviews) if posts or FollowUpStep.VIEWS in to_do else None
    done.append(FollowUpStep.VIEWS)
    if posts:
        post = series_post(weeks, link) if len(weeks) > 1 else weekly_post(runs[0], reviews[0].audit, link)
        posted = bot.slack.post(bot.schedule_channel, post)
        done += posts
        mark_done(bot, runs, done)  # at once, since until then a crash would repeat the post
        log.info("Run %s was posted", runs[0].id)
        _attach_picture(bot, posted, reviews[0].audit)
    if FollowUpStep.REPORT in to_do:
        bot.tell_managers(published_message(_with_additions(bot, weeks, report(bot, weeks)), weeks, bot))
        done.append(FollowUpStep.REPORT)


def _with_additions(bot: BotContext, weeks: Sequence[Recorded], report: Report) -> Report:
    """Adds what the features have to say of a published week, or of the first of a series."""
    for feature in bot.features:
        if added := feature.add_to_report(bot.services, weeks[0].review):
            figure, section = added
            if len(weeks) > 1:
                figure = figure._replace(remark=f"{figure.remark.removesuffix('.')}, in the first week.")
                section = section._replace(title=f"{section.title} in the first week")
            report = with_section(with_figure(report, figure), section)
    return report


def _attach_picture(bot: BotContext, post: Posted, audit: Audit) -> None:
    try:
        bot.slack.attach(post, picture_file(audit))
    except SlackError as error:
        title = f"The post for the {week_of(audit.week)} went out without its picture"
        bot.tell_managers(failure_message(title, error, "The Coverage tab shows the same."))


def mark_done(bot: BotContext, runs: Sequence[Run], done: list[str], trouble: UserError | None = None) -> None:
    """Takes the steps that are done off the runs' lists. It keeps any trouble, so that managers hear of that once."""
    told_of = _tell_of_trouble(bot, runs, trouble) if trouble else ""
    claimed = {run.id: run for run in runs}

    def without_done(latest: Run) -> Run | None:
        run = claimed[latest.id]
        if latest.state != run.state:  # as when a draft was published meanwhile: the list is now someone else's
            return None
        # Views that were drawn before a hand-over are out of date again.
        finished = set(done) if latest.checksum == run.checksum else set(done) - {FollowUpStep.VIEWS}
        return replace(latest, to_do=tuple(step for step in latest.to_do if step not in finished), trouble=told_of)

    bot.services.update_runs([*claimed], without_done)


def _tell_of_trouble(bot: BotContext, runs: Sequence[Run], trouble: UserError) -> str:
    """Tells the managers, unless they know. Gives what they have been told, which is nothing if that failed."""
    run = runs[0]
    log.warning("Run %s is not finished: %s", run.id, type(trouble).__name__)
    if run.trouble != str(trouble):
        what = "is recorded, but not fully announced" if run.state == State.PUBLISHED else "has a draft waiting"
        title = f"The week of {long_date(run.week)} {what}"
        if len(runs) > 1:
            title = f"The schedule for the {name_weeks([each.week for each in runs])} {what}"
        try:
            bot.tell_managers(failure_message(title, trouble, "I will try again every ten minutes."))
        except UserError:
            return ""
    return str(trouble)
