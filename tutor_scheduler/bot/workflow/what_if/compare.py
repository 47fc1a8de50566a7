"""Reads a week again with the changes, and solves it with and without them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from ....errors import UserError
from ....sheets.cells.text import items
from ....sheets.inputs.settings_tab import SettingRow
from ....sheets.inputs.tutors import Roster
from ....sheets.read_week import Overrides, Reading, WeekPick, read_week
from ....solver.audit import Audit
from ....solver.english import count
from ....solver.floors import limits
from ....solver.problem import Options
from ....solver.result import Progress
from ....solver.week import Tutor
from ..jobs import OnProgress
from ..plan import Plan, make_plan
from ..services import Services
from ..typed_names import one_tutor_called
from .hire import Hire, as_tutor, hire_parts, named_topics, read_hire
from .present_plan import PresentPlan, present_plan
from .settings import WHAT_IF, SettingChange, read_typed_settings, setting_changes
from .typed import EXAMPLE, TypedChanges

MOST_ERRORS = 3  # that are spelt out


@dataclass(frozen=True)
class Changes:
    """The changes as far as they can be understood without the workbook."""

    settings: Mapping[str, SettingRow]  # by field
    without: Sequence[str]
    hires: Sequence[Hire]

    @classmethod
    def read(cls, typed: TypedChanges) -> "Changes":
        if not all(map(str.strip, (*typed.settings, *typed.without))):
            raise UserError(f"An option has nothing after it. Type it like {EXAMPLE}, or --without Ada.")
        hires = [read_hire(hire_parts(each)) for each in typed.hires]
        return cls(read_typed_settings(typed.settings), typed.without, hires)


@dataclass(frozen=True)
class Comparison:
    unchanged: Plan
    present: PresentPlan
    changed: Plan  # the hires are the last tutors of its week, and are not in its roster
    settings: Sequence[SettingChange]
    left_out: Sequence[Tutor]
    hires: Sequence[Tutor]
    is_same_week: bool  # the changes leave the solver's problem as it is


def compare(
    services: Services,
    present: Reading,
    changes: Changes,
    options_of: Callable[[Reading], Options],
    on_progress: OnProgress,
    *,
    pick: WeekPick,
    keep_past: bool,
) -> Comparison:
    """Solves a week with and without the changes. `pick` and `keep_past` are those by which it was read."""
    left_out = frozenset(key for typed in changes.without for key in _keys_of(typed, present.roster))
    reading = _read_again(services, present, Overrides(changes.settings, left_out), pick, keep_past=keep_past)
    for hire in changes.hires:
        named_topics(hire, reading.week)  # a misspelt one is better found before the solve
    is_same_week = not changes.hires and _problem(reading, options_of) == _problem(present, options_of)

    options = replace(options_of(present), explain=is_same_week)
    unchanged = make_plan(services, present, options, on_progress if is_same_week else _as_first_of_two(on_progress))
    beside = present_plan(unchanged)
    reading = _with_hires(reading, changes.hires, beside.audit)
    if is_same_week:
        changed = replace(unchanged, reading=reading)
    else:
        changed = make_plan(services, reading, options_of(reading), on_progress)
    return Comparison(
        unchanged,
        beside,
        changed,
        settings=setting_changes(changes.settings, present),
        left_out=[tutor for tutor in present.week.tutors if tutor.key in left_out],
        hires=reading.week.tutors[len(reading.roster.active) :],
        is_same_week=is_same_week,
    )


def _keys_of(typed: str, roster: Roster) -> list[str]:
    """Finds the tutors in a list. `Ash, Ada` is one tutor, if there is one of that name."""
    is_one_name = "@" not in typed and roster.matching(typed)
    return [one_tutor_called(name, roster).key for name in ([typed] if is_one_name else items(typed) or [typed])]


def _read_again(
    services: Services, present: Reading, overrides: Overrides, pick: WeekPick, *, keep_past: bool
) -> Reading:
    """Reads the cells of the present reading with the changes, which must bring no errors."""
    book, cells = services.workbook, present.record.snapshot
    reading = read_week(
        book, services.opener, pick, services.now(), keep_past=keep_past, again=cells, overrides=overrides
    )
    if errors := [each.message if each.place == WHAT_IF else str(each) for each in reading.errors]:
        more = [f"There are {count(len(errors), 'error')} in all."] if errors[MOST_ERRORS:] else []
        raise UserError(" ".join(["The week cannot be planned with these changes.", *errors[:MOST_ERRORS], *more]))
    return reading


def _problem(reading: Reading, options_of: Callable[[Reading], Options]) -> object:
    """Gives all that a solve goes by."""
    demand = reading.expected_demand if reading.settings.for_students else None
    return reading.week, options_of(reading), demand and demand.service


def _with_hires(reading: Reading, hires: Sequence[Hire], present: Audit | None) -> Reading:
    if not hires:
        return reading
    names = [f"New hire {number}" for number in range(1, len(hires) + 1)] if hires[1:] else ["New hire"]
    tutors = [as_tutor(hire, name, reading.week, present) for hire, name in zip(hires, names, strict=True)]
    week = replace(reading.week, tutors=(*reading.week.tutors, *tutors))
    return replace(reading, week=week, limits=limits(week))


def _as_first_of_two(on_progress: OnProgress) -> OnProgress:
    return lambda _: on_progress(Progress((), "Solving the week without the changes"))
