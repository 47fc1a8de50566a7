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


def test_every_released_name_keeps_its_path_and_its_arguments():
    released = RELEASED.read_text().splitlines()

    assert "ladder.solve(week, options, tell=...)" in released
    assert [described(line.partition("(")[0]) for line in released] == released


def test_the_example_in_the_docs_prints_what_it_says(capsys):
    (example,) = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)

    exec(example, {})

    assert capsys.readouterr().out == example.rpartition("# ")[2]
