"""Finds the columns that describe a tutor, in a Tutors tab, a team's own list of people, or a form."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from ..cells.numbered_columns import PERSON_ID
from ..cells.table import Name
from ..cells.text import NO, YES, folded, tidy
from ..cells.unread_cells import cells_of, is_remark, looks_like_rule, words
from ..stores.workbook import Tab
from .topics import topic_key

NAME = Name("Name", "full name, tutor name, tutor, employee name, employee, staff name, person")
FIRST_NAME = Name("First name", "first, given name, forename, fname, prénom, prenom, vorname")
LAST_NAME = Name("Last name", "last, surname, family name, lname, nom de famille, nachname, apellido, apellidos")
EMAIL = Name("Email", "email address, tutor email, mail, work email")
RATE = Name("Hourly rate", "rate, pay rate, hourly pay, hourly wage, wage, pay, rate per hour, pay per hour, salary")
MIN_HOURS = Name("Min hours", "minimum hours, min hrs, min hours per week, min weekly hours, minimum weekly hours, min")
MAX_HOURS = Name("Max hours", "maximum hours, max hrs, max hours per week, max weekly hours, maximum weekly hours, max")
TOPICS = Name("Topics", "subjects, skills, courses, teaches, topic, subject, topics taught, subjects taught")

SOMEONE_ELSE = (
    r"supervis|manager|parent|guardian|emergency|referr|referee|advis|professor|partner|friend|school name|course"
    r"|class|subject|topic|team|group|file|user ?name|nick|shift|event|site|location|day name|slot"
)
HOURS = r"\b(?:hours?|hrs?)\b"
NOT_FOR_THE_WEEK = (
    r"\bday\b|daily|shift|session|lesson|month|year|annual|(?:per|a|each) (?:term|semester)|in a row|consecutive"
    r"|at (?:a time|once)|between|rate|\bpay\b|wage|credit|worked|last|other|so far|assigned|scheduled\b(?! for)|\["
    r"|\b(?:which|what) hours|\bwhen\b"
)
AT_LEAST = r"\bmin(?:imum|imal)?\b|least|fewest"
AT_MOST = r"\bmax|\bmost\b|limit|\bcap\b|up to"
HOW_MANY = r"how many|number of|\bweek|\bwk\b|desired|wanted|request|contract|preferred|target|^(?:hours|hrs)$"
A_TOPIC = r"\b(?:subjects?|topics?|courses?|class(?:es)?|skills?|modules?)\b"
TEACHING = r"teach|taught|\btutor|help|cover|support|assist|qualified|comfortable|expert|\bta\b"
NOT_TAUGHT = (
    r"\bnot\b|n't|cannot|taking|enrolled|schedule|conflict|how many|number of|\bwhen\b|\btimes?\b|\bhours\b|\bwhy\b"
    r"|before|previous|^(?:have|do|did|are|would) you|\["
)
# The same in Spanish, Portuguese, French, Italian, German and Dutch.
FOREIGN_HOURS = r"\b(?:horas|heures|ore|(?:wochen)?stunden(?:zahl)?|uren|uur)\b"
FOREIGN_WEEK = r"semana|semaine|hebdo|settiman|w[oö]chen?|per week"
FOREIGN_AT_LEAST = r"\bm[ií]n(?:im\w+)?\b|mindest|al menos|pelo menos|au moins|almeno|minstens"
FOREIGN_AT_MOST = r"\bm[aá]x|massim|höchst|au plus|hoogstens"
FOREIGN_NOT_FOR_THE_WEEK = (
    r"\b(?:d[ií]as?|jours?|giorn[oi]|tage?|dag|m[eê]s|mese|mois|monat|maand|año|ano|an|anno|jahr|jaar|turno|schicht"
    r"|dienst|sesión|sessão|séance|semest\w+|seguidas|consecutiv\w+|d'affilée|de suite|am stück|qué|que|quais|quelles"
    r"|quali|welche|welke|clases?|aulas?|cours|otro|outro|autre|altro|andere\w*)\b|di[aá]ri|täglich|mensu|fin de semana"
    r"|fim de semana|fine settimana|week-?end|wochenende|\["
)
FOREIGN_TOPIC = r"\b(?:asignaturas?|mat[eé]rias?|disciplinas?|matières?|materie|fach|fächer|vak|vakken)\b"
FOREIGN_TEACHING = r"impart|enseñ|ensin|lecion|enseign|insegn|unterricht|nachhilfe|geven|\btutor|\bdar\b"
FOREIGN_NOT_TAUGHT = r"\b(?:no|não|pas|non|nicht|kein\w*|niet|geen|cuántas|quantas|combien|quante|viele|hoeveel)\b|\["
# For each column: the patterns that a heading in other words must all have, and one that it must not.
IN_OTHER_WORDS: Sequence[tuple[Name, Sequence[str], str]] = (
    (EMAIL, [r"\be-?mails?\b|courriel|correo"], SOMEONE_ELSE),
    (FIRST_NAME, [r"\b(?:first|given) ?name"], rf"{SOMEONE_ELSE}|last|surname"),
    (LAST_NAME, [r"\b(?:last|family|sur) ?name"], rf"{SOMEONE_ELSE}|first"),
    (NAME, [r"\bnames?\b|^(?:nom|nombre|nome|naam|navn|namn)\b"], SOMEONE_ELSE),
    (NAME, [r"^(?:tutor|ta|assistant|staff|staff member|member|volunteer|worker|student|teacher|mentor)s?$"], "^$"),
    (NAME, [r"^(?:who|people|instructor|participant)$"], "^$"),
    (NAME, [r"(?:employee|staff|tutor|\bta|worker|member|volunteer|person) ?(?:id|number)$"], "slack|supervis|manager"),
    (NAME, [r"^(?:(?:team ?)?member|volunteer|person|user|assistant) ?(?:id|number)$"], "^$"),
    (NAME, [f"^{PERSON_ID}$"], "student"),
    (NAME, [r"^(?:user|nurse|doctor|physician|provider|agent|driver|coach)$"], "^$"),
    (RATE, [r"hourly|(?:rate|pay|wage|cost) ?(?:per|an|/) ?h"], r"night|weekend|overtime|holiday|bill|charge|\?"),
    (MIN_HOURS, [HOURS, AT_LEAST], f"{NOT_FOR_THE_WEEK}|{AT_MOST}"),
    (MAX_HOURS, [HOURS, AT_MOST], NOT_FOR_THE_WEEK),
    (MAX_HOURS, [HOURS, HOW_MANY], f"{NOT_FOR_THE_WEEK}|{AT_LEAST}|total"),
    (TOPICS, [A_TOPIC, TEACHING], NOT_TAUGHT),
    (TOPICS, [r"^(?:expertise|special(?:i?ty|i?ties)|subject areas?|what (?:can|do) you (?:teach|tutor))"], NOT_TAUGHT),
    (MIN_HOURS, [FOREIGN_HOURS, FOREIGN_AT_LEAST], f"{FOREIGN_NOT_FOR_THE_WEEK}|{FOREIGN_AT_MOST}"),
    (MAX_HOURS, [FOREIGN_HOURS, FOREIGN_AT_MOST], FOREIGN_NOT_FOR_THE_WEEK),
    (MAX_HOURS, [FOREIGN_HOURS, FOREIGN_WEEK], f"{FOREIGN_NOT_FOR_THE_WEEK}|{FOREIGN_AT_LEAST}"),
    (TOPICS, [FOREIGN_TOPIC, FOREIGN_TEACHING], FOREIGN_NOT_TAUGHT),
    (TOPICS, [f"^{FOREIGN_TOPIC}$"], "^$"),
)
TICKS = YES | NO | {"n/a", "na"}


def named_columns(headings: Sequence[str], names: Sequence[Name]) -> dict[Name, int]:
    """Finds the columns that have one of their usual names."""
    return {name: found[0] for name in names if (found := name.among(headings))}


def columns_in_other_words(headings: Sequence[str], known: dict[Name, int]) -> dict[Name, int]:
    """Finds the columns that are not yet `known` by what they ask, such as `Which subjects can you teach?`."""
    found = named_columns(headings, (FIRST_NAME, LAST_NAME))
    for name, needed, barred in IN_OTHER_WORDS:
        if name == NAME and found.keys() >= {FIRST_NAME, LAST_NAME}:
            continue
        for at, heading in enumerate(headings):
            if _asks(heading, barred, *needed) and name not in known | found and at not in (known | found).values():
                found[name] = at
    return found


@lru_cache(maxsize=20_000)
def _asks(heading: str, barred: str, *needed: str) -> bool:
    """Says whether a heading has all the `needed` patterns, and not the `barred` one."""
    text = words(heading)
    return all(re.search(each, text) for each in needed) and not re.search(barred, text)


def name_parts(headings: Sequence[str]) -> tuple[int, int] | None:
    """Finds the columns of a first name and a last name. One may be headed only Name, as in `Nom, Prénom`."""
    found = columns_in_other_words(headings, {})
    first, last = (found.get(part, found.get(NAME)) for part in (FIRST_NAME, LAST_NAME))
    return None if first is None or last is None or first == last else (first, last)


def topic_columns(
    tab: Tab, header: int, taken: Collection[int], wanted: Collection[str], *, among_answers: bool
) -> dict[int, str]:
    """Finds the columns of ticks that each stand for a topic, and gives each one's topic.

    A tick may answer any question, so a column must be named after a topic that is `wanted` (these are keys), or stand
    in a form's grid about topics. In a list of people, as opposed to `among_answers`, its neighbours then count too.
    """
    rows = range(header + 1, len(tab.rows))
    sure, possible = {}, {}
    for at, heading in enumerate(tab.rows[header]):
        question, bracket, topic = tidy(heading).removesuffix("]").rpartition("[")
        if at in taken or not topic:
            continue
        cells = {folded(cell) for cell in cells_of(tab, rows, at)}
        asks = folded(question)
        is_in_grid = bracket and re.search(A_TOPIC, asks) and not re.search(NOT_TAUGHT, asks)
        if topic_key(topic) in wanted or (is_in_grid and cells <= TICKS):
            sure[at] = topic
        elif cells & YES and cells <= TICKS and not (among_answers or _is_other_question(heading)):
            possible[at] = topic
    if sure or (not wanted and len(possible) > 1):
        return sure | possible
    return {}


def _is_other_question(heading: str) -> bool:
    is_about_the_person = re.search(r"\?|\[|^(?:is|has|can)\b|day\b|^new$|returning|trained|paid", words(heading))
    return bool(is_about_the_person) or is_remark(heading) or looks_like_rule(heading)
