"""Answers `workbook`: a link to it, and which tab holds what a manager may want to change."""

from ....sheets.inputs.settings import SETTING_SPECS
from ...slack.blocks import Message, section, sections
from ...slack.escaping import escaped
from ...slack.feature import Command
from ...slack.interaction import Interaction

TITLE = "Change these in the workbook"
TABS = (
    "*Someone joins:* add a row in Tutors, and their hours in Availability.",
    "*Someone leaves:* in Tutors, set Active to no. Add that column if there is none.",
    "*Pay, topics, min and max hours:* Tutors.",
    "*Opening hours, and tutors wanted for each topic:* Demand.",
    "*Closing for a day:* a row in Staffing, with its Week and Max tutors 0.",
    "*Budget, managers, shift lengths, reminders, when to publish:* Settings.",
)

JOINS_OR_LEAVES = (
    r"\b(?:quit(?:s|ting)?|resign\w*|fired|sacked|retir(?:ed|ing)|hired|recruited|(?:de|re)activate)\b",
    r"\b(?:left|leav(?:es|ing)|join(?:s|ed|ing)) (?:us|for good|permanently)\b",
    r"\b(?:left|leav(?:es|ing)|join(?:s|ed|ing)|(?:add|remove) .*(?:to|from)) (?:the|our) (?:team|staff|company)\b",
    r"(?:^(?!hours|budget|money|shifts)\w+|\bhas) (?:left|joined)\W*$",
    r"\bis (?:leaving|joining)(?:\W*$| (?:next|in|at the end)\b)",
    r"\b(?:no longer works|doesn'?t work) (?:here|for us|with us)\b",
    r"\bnew (?:tutor|starter|hire|manager|topic|subject)s?\b",
    r"\b(?:add|remove|delete) (?:an? |another )?(?:tutor|person|someone)s?\b(?! (?:on|to|for|at|from)\b)",
)
LONG_SETTINGS = "|".join(spec.name.title.lower() for spec in SETTING_SPECS.values() if " " in spec.name.title)
IN_A_TAB = (
    r"(?:budget|rates?|pay|wages?|topics?|subjects?|demand|targets?|minimums?|staffing|settings?|managers?|reminders?"
    rf"|(?:opening|closing) (?:hours|times?)|(?:min|max)\w* hours|shift lengths?|{LONG_SETTINGS})\b"
)
CHANGING = r"(?:change|set|raise|lower|increase|decrease|reduce|cut|update|edit|add|remove|turn (?:on|off))"
CHANGES_A_TAB = (
    rf"\b{CHANGING}(?: (?!shifts?\b|off\b|up\b)\S+){{0,4}} {IN_A_TAB}",
    rf"\b{IN_A_TAB} (?:is now|are now|should be|ha(?:s|ve) changed|(?:is going|goes|went) (?:up|down)|to \W?\d)",
    r"\bmake .* a manager\b|\b(?:a|pay) (?:raise|rise)\b",
    r"(?<!who )\b(?:(?:now|also|no longer) teach(?:es)?|can teach)\b",
    r"\bwe(?:'re| are| will| now| be)* (?:open(?:ing)?|clos(?:e|ed|ing)) (?:at|on|until|from|late|later|earl\w+)\b",
)


def guide(interaction: Interaction) -> None:
    workbook, slash = interaction.services.workbook, interaction.bot.command
    where = f"<{workbook.url}|Open the workbook>" if workbook.url else f"It is the file {escaped(workbook.name)}."
    then = (
        f"Then `{slash} check` shows what I understood, and the next schedule uses it. "
        f"A published week stays as it is until you type `{slash} replan`."
    )
    blocks = [section(f"*{TITLE}*\n{where}"), *sections([f"• {line}" for line in TABS]), section(then)]
    interaction.reply(Message(TITLE, blocks))


WORKBOOK = Command(
    "workbook",
    guide,
    about="See where to change tutors, pay, demand or settings",
    phrases=("opening hours", "opening times"),
    weak_phrases=("workbook", "spreadsheet", "google sheet", "settings", "rates", "managers"),
    sentences="|".join([*JOINS_OR_LEAVES, *CHANGES_A_TAB]),
    last_resort="Tutors, pay, demand and settings are changed in the workbook: `{command} workbook` shows where.",
    label="Where in the workbook?",
)
