import pytest

from tutor_scheduler.bot.workflow.child_process import ChildSolver, StoppedError
from tutor_scheduler.bot.workflow.jobs import Job
from tutor_scheduler.errors import UserError


@pytest.mark.parametrize(
    ("function", "arguments", "grace", "says"),
    [
        ("os:_exit", (9,), 60, "was killed"),
        ("signal:pause", (), 0.2, "was stopped"),
        ("math:sqrt", (-1,), 60, "is a bug"),
    ],
)
def test_a_solver_that_dies_sticks_or_fails_is_ended_and_explained(function, arguments, grace, says):
    with pytest.raises(UserError, match=says):
        ChildSolver(grace=grace).run(Job(function, arguments))


def test_stopping_the_bot_ends_a_solve():
    solver = ChildSolver()
    solver.stopping.set()
    with pytest.raises(StoppedError):
        solver.run(Job("signal:pause"))
