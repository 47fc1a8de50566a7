"""The Python interface that docs/commands.md promises."""

import inspect
import re
from fractions import Fraction
from pathlib import Path
from pkgutil import resolve_name

from tutor_scheduler.solver.tiers import Cut
from tutor_scheduler.solver.week import Rules

PAGE = Path(__file__).parents[2] / "docs/commands.md"
# Taken from the first release, with one name to a line. Lines may be added, but never changed or removed.
RELEASED = Path(__file__).with_name("released_interface.txt")
PLAIN = (int, float, str, frozenset, Fraction, Cut, Rules, type(None))


def described(name):
    """Gives a name, with its arguments and their defaults if it takes any. A long default is shown as `...`."""
    found = resolve_name(f"tutor_scheduler.solver.{name}")
    if not inspect.isfunction(found) and (not inspect.isclass(found) or issubclass(found, Exception)):
        return name
    arguments = []
    for each in inspect.signature(found).parameters.values():
        is_shown = each.default is each.empty or each.default == () or isinstance(each.default, PLAIN)
        arguments.append(each.replace(annotation=each.empty, default=each.default if is_shown else ...))
    return f"{name}{inspect.Signature(arguments)}".replace("Ellipsis", "...")


def with_more_optional_arguments(line):
    """Gives a pattern for a released line, in which a list of arguments may end with new ones that have defaults."""
    optional = r"(?:(?:, )?(?:\*|\w+=[^,()]*(?:\([^()]*\))?))*"
    return re.escape(line).replace(r"\)", rf"{optional}\)")


def test_only_new_optional_arguments_at_the_end_count_as_the_same():
    pattern = with_more_optional_arguments("f(a, b=1)")
    later = ["f(a, b=1, c=(), *, d=None)", "f(a, b=2)", "f(a, c=0, b=1)", "f(a)", "f(a, b=1, *, c)", "f(a, b=10)"]

    assert [line for line in later if re.fullmatch(pattern, line)] == later[:1]


def test_every_released_name_keeps_its_path_and_its_arguments():
    released = RELEASED.read_text().splitlines()

    assert "ladder.solve(week, options, tell=...)" in released
    for line in released:
        assert re.fullmatch(with_more_optional_arguments(line), described(line.partition("(")[0]))


def test_the_example_in_the_docs_prints_what_it_says(capsys):
    (example,) = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)

    exec(example, {})

    assert capsys.readouterr().out == example.rpartition("# ")[2]
