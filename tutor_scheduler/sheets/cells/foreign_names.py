"""Works out which language a tab names its days and months in, and puts those names into English.

Short names are ordinary words or people's names too, so they count only where the tab as a whole bears them out.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from ...solver.calendar import DAYS
from .headings import DAY_NAMES
from .languages import LOCALES, UNSPACED, Language, language, name_form
from .text import tidy, unaccented

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
THROUGH = "a|au|al|bis|tot(?: en met)?|t/m|till?|ate|as?|do|az|по|до|[~～〜至到]"
AND = "et|y|e|und|en|och|og|i|ja|es|si|ve|dan|и|ou|o|oder|of"
OPENS_RANGE = "du|de|del|von|van|dal?|fran?|od|с"
# What may stand beside the names in a cell that only says when.
FILLER = re.compile(
    rf"\b(?:{THROUGH}|{AND}|{OPENS_RANGE}|to|and|le|el|am|pm|uhr|kl|las?)\b|(?<=\d)(?:[ap]m|h|u|er)"
    rf"|(?<=\d )(?:{'|'.join(MONTHS).lower()})\b|[\W\d_]"
)
BETWEEN_DAYS = re.compile(
    rf"(?:\b(?:{OPENS_RANGE}) )?({DAY_NAMES.pattern}) ?(?:({THROUGH})|{AND}) ?(?={DAY_NAMES.pattern})"
)
DAY_NUMBER_BEFORE = re.compile(r"(?<![\d:.h-])(\d\d?)(?:er|º|°|\.)?[ -]?(?:de |d')?$")
YEAR_AFTER = re.compile(r"[ ,-]*(?:del? )?(20\d\d)(?!\d)(?: ?[гр]\b\.?)?")
DAY_NUMBER_AFTER = re.compile(r" ?\d\d?(?![\d:h]|\.\d| ?-| ?[ap]m| (?:a|bis) )")
EAST_ASIAN_DATE = re.compile(r"(?:(\d{4}) ?[年년] ?)?(1[0-2]|0?[1-9]) ?[月월] ?(\d\d?) ?[日号일]")
TRIED_FIRST, ENOUGH_DAYS = 7, 5  # if one of so many languages explains so many weekdays, the rest are not loaded


@dataclass(frozen=True)
class ForeignNames:
    """The names that a tab uses, by their `name_form`."""

    days: Mapping[str, int] = field(default_factory=dict)
    months: Mapping[str, int] = field(default_factory=dict)
    twins: Mapping[str, int] = field(default_factory=dict)
    sure: Collection[str] = ()  # the days' names that count even in a sentence
    frames: Collection[str] = ()  # the words that stand around several days, as in `Disponibilité [lun.]`
    a_means_and: bool = False  # as in Czech, where in French and Spanish it makes a range

    def in_english(self, cell: str) -> str:
        """Rewrites the days and months in a cell, and leaves the rest as it is."""
        if not cell.isascii():
            cell = EAST_ASIAN_DATE.sub(lambda d: f"{d[3]} {MONTHS[int(d[2]) - 1]} {d[1] or ''}".strip() + " ", cell)
        if not (self.days or self.months):
            return cell
        if (spaced_out := name_form(cell).replace(" ", "")) in self.sure:
            return DAYS[self.days[spaced_out]]
        text = tidy(re.sub(r"[\r\n]+", ", ", cell.strip()))
        form, pattern = unaccented(text), _pattern(frozenset({*self.days, *self.months}))
        found = list(pattern.finditer(form))
        says_when = _says_only_when(pattern, form) or _frame(form, self.days) in self.frames
        if not says_when and _may_be_people(text):
            return cell
        edits = [edit for name in found if (edit := self._edit(name, found, says_when=says_when))]
        for start, end, meant in reversed(edits):
            twin = self.twins.get(text[start:end].lower().strip("."))
            english = meant if twin is None else DAYS[twin]
            before, after = text[:start], text[end:]
            text = f"{before}{' ' if before[-1:].isalnum() else ''}{english}{' ' if after[:1].isalnum() else ''}{after}"
        return self._with_plain_joins(text) if edits else cell

    def _edit(self, name: re.Match[str], found: list[re.Match[str]], *, says_when: bool) -> tuple[int, int, str] | None:
        """Gives the part of the cell to replace for one name, and its English."""
        key, form = name_form(name[0]), name.string
        number, year = DAY_NUMBER_BEFORE.search(form[: name.start()]), YEAR_AFTER.match(form, name.end())
        others = [name_form(other[0]) for other in found if other is not name]
        follows_day = any(name_form(other[0]) in self.days for other in found if other.end() <= name.start())
        is_dated = number or year or (follows_day and DAY_NUMBER_AFTER.match(form, name.end()))
        # `mar` is a Tuesday in `mar 12` and in `mar 12 ene`, but March in `12 mar` and `mar 9 mar`.
        has_other_month = any(other in self.months and other not in self.days for other in others)
        is_day = key in self.days and (key not in self.months or not is_dated or has_other_month)
        if key in self.days and number and not others and _frame(form, self.days) in self.frames:
            is_day = True  # the tab also has `11 lun`
        if is_day:
            is_english = DAY_NAMES.fullmatch(key) and DAYS[self.days[key]].lower().startswith(key[:3])
            return (*name.span(), DAYS[self.days[key]]) if (says_when or key in self.sure) and not is_english else None
        if not is_dated or not (says_when or any(other in self.days for other in others)):
            return None
        parts = [number and number[1], MONTHS[self.months[key] - 1], year and year[1]]
        return (number or name).start(), (year or name).end(), " ".join(filter(None, parts))

    def _with_plain_joins(self, text: str) -> str:
        """Rewrites `du Monday au Friday` as `Monday-Friday`, and `Monday et Friday` as a list."""
        for join in reversed(list(BETWEEN_DAYS.finditer(unaccented(text)))):
            is_range = join[2] and not (self.a_means_and and join[2] == "a")
            text = f"{text[: join.start()]}{text[slice(*join.span(1))]}{'-' if is_range else ', '}{text[join.end() :]}"
        return text


def foreign_names(cells: Iterable[str]) -> ForeignNames:
    """Finds the language that explains most of these cells. A name on which equally good ones differ is left out."""
    forms = {unaccented(tidy(EAST_ASIAN_DATE.sub(" 1 ", cell))) for cell in cells}
    everything, uses = "\n".join(forms), []
    for code in LOCALES:
        uses.append(_use(language(code), forms, everything))
        if len(uses) == TRIED_FIRST and any(len(use.weekdays) >= ENOUGH_DAYS for use in uses):
            break
    top = max(use.score for use in uses)
    best = [use for use in uses if use.score == top and any(top)]
    # People may answer in several languages, and a full name is seldom anything else.
    full = _agreed(use.language.days for use in uses if use.weekdays)
    return ForeignNames(
        days=full | _agreed(use.short_days | {**use.language.days} for use in best if use.weekdays),
        months=_agreed(use.language.months for use in best if use.language.code != "en"),
        twins=_agreed(use.language.twins for use in best if use.short_days),
        sure={name for use in uses if len(use.weekdays) > 1 for name in use.language.days if name in full},
        frames={frame for use in best for frame in use.frames},
        a_means_and=any(use.language.code in ("cs", "sk") for use in best),
    )


@dataclass(frozen=True)
class _Use:
    """What a tab shows of one language."""

    language: Language
    weekdays: set[int]
    months: set[int]
    short_days: dict[str, int]  # those that the tab bears out
    frames: set[str]

    @property
    def score(self) -> tuple[int, int]:
        return len(self.weekdays), len(self.months)


def _use(language: Language, forms: Collection[str], everything: str) -> _Use:
    days = {**language.short_days, **language.days}
    present = frozenset(name for name in (*days, *language.months) if name.split()[0] in everything)
    pattern = _pattern(present)
    found = {form: names for form in forms if (names := list(pattern.finditer(form)))}
    named = {form: tuple(key for name in names if (key := name_form(name[0])) in days) for form, names in found.items()}
    in_frame: dict[str, set[tuple[int, ...]]] = {}
    for form in (form for form in found if named[form]):
        in_frame.setdefault(_frame(form, days.keys() & present), set()).add(tuple(days[key] for key in named[form]))
    frames = {frame for frame, weekdays in in_frame.items() if len(weekdays) > 1}
    timely = [
        form
        for form in found
        if _says_only_when(pattern, form) or (named[form] and _frame(form, days.keys() & present) in frames)
    ]
    full = {language.days[key] for form in timely for key in named[form] if key in language.days}
    anywhere = {language.days[key] for keys in named.values() for key in keys if key in language.days}
    full |= anywhere if len(anywhere) > 1 else set()
    seen = {key for form in timely for key in named[form] if key in language.short_days}
    has_numbers = any(re.search(r"\d", form) for form in timely if named[form])
    short_days = _borne_out(language, seen, full, has_numbers=has_numbers)
    months = {
        language.months[key]
        for form in timely
        for name in found[form]
        if (key := name_form(name[0])) in language.months
        if DAY_NUMBER_BEFORE.search(form[: name.start()]) or YEAR_AFTER.match(form, name.end())
    }
    return _Use(language, full | {short_days[key] for key in seen if key in short_days}, months, short_days, frames)


def _borne_out(language: Language, seen: set[str], full: set[int], *, has_numbers: bool) -> dict[str, int]:
    """Gives the short names that count. The shorter they are, the more of the week they must name."""
    short = language.short_days
    words = {name: day for name, day in short.items() if len(name) > 1 or UNSPACED.match(name)}
    by_word, by_letter = {words[key] for key in seen if key in words}, {short[key] for key in seen if key not in words}
    if by_letter and len(by_word | by_letter) >= ENOUGH_DAYS and not by_letter & (by_word | full):
        return dict(short)
    is_distinctive = has_numbers or any(len(key) > 2 or not key.isascii() for key in seen)
    return words if len(by_word) >= (2 if is_distinctive else 3) else {}


def _agreed(languages: Iterable[Mapping[str, int]]) -> dict[str, int]:
    meanings: dict[str, set[int]] = {}
    for names in languages:
        for name, number in names.items():
            meanings.setdefault(name, set()).add(number)
    return {name: min(numbers) for name, numbers in meanings.items() if len(numbers) == 1}


def _says_only_when(names: re.Pattern[str], form: str) -> bool:
    """Says whether a cell, or the brackets after a form's question, holds nothing but days, dates and times."""
    return not FILLER.sub("", DAY_NAMES.sub(" ", names.sub(" ", form))) or (
        "[" in form and not names.search(form.rpartition("[")[0]) and _says_only_when(names, form.rpartition("[")[2])
    )


def _may_be_people(text: str) -> bool:
    """Says whether a cell is capitalised like people's full names, as `Domingo Ruiz` is."""
    return bool(re.fullmatch(r"[^\W\d]+(?:[ ,.'-]+[^\W\d]+)+\.?", text)) and text.istitle()


def _frame(form: str, days: Collection[str]) -> str:
    """Gives what is left of a cell without its days and the values of its numbers."""
    return re.sub(r"\d+", "0", _pattern(frozenset(days)).sub("§", form))


@lru_cache(maxsize=200)
def _pattern(names: frozenset[str]) -> re.Pattern[str]:
    """Matches any of the names as a whole word, with its full stop."""

    def spelled(name: str) -> str:
        letters = r"[\s.\u200c-]*".join(map(re.escape, name.split()))
        if UNSPACED.match(name) and len(name) > 1:
            return letters
        return rf"(?<![^\W_]){letters}" + (r"(?!\d)" if name[-1].isdecimal() else r"(?![^\W\d_])")

    choices = "|".join(map(spelled, sorted(names, key=len, reverse=True)))
    return re.compile(rf"(?:{choices})\.?" if choices else "(?!)")
