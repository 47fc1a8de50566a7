"""Does what a recorded run still lists under To do: the views, the post and the managers' report.

Each step is struck off after it is done, so a crash can repeat one but never lose one.
"""

from dataclasses import replace

from ...errors import UserError
from ...sheets.record.runs import Kind, Run, State
from ...solver.english import long_date
from ..logs import explained, log
from ..planning.plan import review_proposal, review_record
from ..planning.publishing import Recorded, Step
from ..planning.students import expected
from ..planning.views import archive_old_shifts, draw_views
from ..planning.weeks import fixed
from ..reports import files, text
from ..reports.repairs import repair_report
from ..reports.students import with_expected
from . import messages
from .messenger import SlackError
from .office import Office


def follow_up(office: Office, recorded: Recorded, report: text.Report | None = None) -> bool:
    """For a run that this process has claimed. Says whether all was done. The clock tries the rest again."""
    run, review = recorded.run, recorded.review
    if run.state == State.DRAFT and run.is_repair:
        report = repair_report(review.reading, review.audit, quieter=run.kind == Kind.QUIETER_REPAIR)
    report = report or text.schedule_report(review.reading, review.audit)
    done: list[str] = []
    trouble = None
    try:
        if run.state == State.DRAFT:
            office.tell_managers(messages.draft(report, run, review), files.schedule_files(review.audit))
            done.append(Step.REPORT)
        else:
            _announce(office, recorded, report, done)
    except Exception as error:
        trouble = explained(error)
    strike_off(office, run, done, trouble)
    office.news.set()
    if run.state == State.PUBLISHED and not trouble:
        try:
            archive_old_shifts(office.desk, review)
        except UserError as error:
            office.tell_managers(messages.failure("Old shifts could not be moved to the Archive tab", error))
    return trouble is None


def resume(office: Office, run: Run) -> None:
    """Rebuilds from the workbook what the process that recorded the run had in hand."""
    try:
        if run.state == State.DRAFT:
            reading = office.desk.read_sound(fixed(run.week), keep_past=True, replacing=True)
            shifts = reading.record.drafts.shifts(run.id)
            review = None if shifts is None else review_proposal(reading, shifts)
        else:
            reading = office.desk.read_sound(fixed(run.week))
            review = review_record(reading)
    except UserError as error:
        strike_off(office, run, [], error)
        return
    if review:
        follow_up(office, Recorded(run, review))
    else:  # the draft's rows were deleted by hand
        strike_off(office, run, list(run.to_do), None)


def _announce(office: Office, recorded: Recorded, report: text.Report, done: list[str]) -> None:
    run, audit, desk = recorded.run, recorded.review.audit, office.desk
    posts = {Step.POST, Step.UPDATE}.intersection(run.to_do)
    # Drawn again before any post, because a command line that drew them may not have known the tutors' spreadsheet.
    link = draw_views(desk, recorded.review) if posts or Step.VIEWS in run.to_do else None
    done.append(Step.VIEWS)
    if posts:
        by_hand = run.kind == Kind.EDIT or bool(run.accepted)
        wait = ""
        if found := expected(desk, recorded.review):
            wait = "" if found.doubtful else text.wait_line(found.outcome, found.expected_demand, mark="*")
            report = with_expected(report, found)
        message = messages.post(audit, link, Step.UPDATE in posts, by_hand, wait)
        posted = office.slack.post(office.schedule_channel, message)
        done += posts
        strike_off(office, run, done, None)  # at once, since until then a crash would repeat the post
        log.info("Run %s was posted", run.id)
        try:
            office.slack.attach(posted, files.picture_file(audit))
        except SlackError as error:
            title = f"The post for the week of {long_date(run.week)} went out without its picture"
            office.tell_managers(messages.failure(title, error, "The Coverage tab shows the same."))
    if Step.REPORT in run.to_do:
        office.tell_managers(
            messages.published(report, office.channel_name, desk.workbook.url, bool(desk.schedule_book))
        )
        done.append(Step.REPORT)


def strike_off(office: Office, run: Run, done: list[str], trouble: UserError | None) -> None:
    """Takes the steps that are done off the run's list. It keeps any trouble, so that managers hear of that once."""
    unfinished = str(trouble or "")
    if trouble:
        log.warning("Run %s is not finished: %s", run.id, type(trouble).__name__)
    if trouble and run.trouble != unfinished:
        what = "is recorded, but not fully announced" if run.state == State.PUBLISHED else "has a draft waiting"
        try:
            office.tell_managers(
                messages.failure(
                    f"The week of {long_date(run.week)} {what}", trouble, "I will try again every ten minutes."
                )
            )
        except UserError:
            unfinished = ""  # so that they are told next time

    def struck(now: Run) -> Run | None:
        # Views that were drawn before a hand-over are out of date again.
        left = tuple(s for s in now.to_do if s not in done or (s == Step.VIEWS and now.checksum != run.checksum))
        # If the state has moved on, as when a draft was published meanwhile, the list belongs to someone else.
        return replace(now, to_do=left, trouble=unfinished) if now.state == run.state else None

    office.desk.amend(run.id, struck)
