"""Answers `audit`, and its button that redraws the views."""

import re
from datetime import date

from ....solver.english import long_date
from ...reports.schedule_reports import review_report
from ...slack.blocks import button, report_message
from ...slack.escaping import escaped
from ...slack.feature import Command, Feature, Handler
from ...slack.follow_up import follow_up
from ...slack.interaction import Interaction
from ...slack.outbox.notification import Urgency
from ...workflow.audit_shifts import review_record
from ...workflow.week_names import fixed_week
from .actions import adopt_edits, obstacle_to_redrawing, remove_withdrawn_views
from .notifications import record_alarms
from .reports import audit_report
from .timetables import review_timetable, tab_named

NAMED_TAB = re.compile(r"-*\btab[ =]+(.+)", re.IGNORECASE)


def audit(interaction: Interaction) -> None:
    if named := NAMED_TAB.search(interaction.text):
        _audit_timetable(interaction, NAMED_TAB.sub("", interaction.text), named[1].strip("“”\"' "))
        return
    review = review_record(interaction.services.read_valid(fixed_week(interaction.first_day)))
    if obstacle := obstacle_to_redrawing(review.reading, interaction.now()):
        interaction.reply(report_message(review_report(review), escaped(obstacle)))
        return
    offer = "Redrawing shows tutors the Shifts tab as it stands, and tells the channel of any change."
    if review.breaches:
        offer += " The broken rules are then recorded as accepted."
    again = button("Redraw the tutors' views", "redraw", f"{interaction.first_day} {review.token}")
    interaction.reply(report_message(review_report(review), offer, [again]))


def _audit_timetable(interaction: Interaction, week: str, tab: str) -> None:
    reading = interaction.services.read_valid(fixed_week(interaction.week_named(week)))
    review, opening = review_timetable(reading, tab_named(interaction.services, tab))
    hint = f"To set the scheduler's week beside it, use `{interaction.bot.command} preview`."
    interaction.reply(report_message(audit_report(review, opening), hint))


def redraw(interaction: Interaction) -> None:
    first_day, token = interaction.text.split()
    recorded = adopt_edits(interaction.services, date.fromisoformat(first_day), token, interaction.asker.name)
    interaction.settle(f"The views for the week of {long_date(recorded.run.week)} are redrawn from the Shifts tab.")
    follow_up(interaction.bot, recorded)


ABOUT = "Score the Shifts tab after editing it by hand, or a timetable in another tab"
FEATURE = Feature(
    commands=[Command("audit", audit, "Auditing.", arguments="[week] [tab NAME]", about=ABOUT)],
    buttons=[Handler("redraw", redraw)],
    notifications={Urgency.ALARM: record_alarms},
    outbox_chore=lambda bot, weeks: remove_withdrawn_views(bot.services, weeks),
)
