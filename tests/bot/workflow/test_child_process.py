import multiprocessing
import os
from dataclasses import replace

import pytest

from tutor_scheduler.bot.workflow.child_process import ChildSolver, StoppedError
from tutor_scheduler.bot.workflow.jobs import Job
from tutor_scheduler.errors import UserError
from tutor_scheduler.solver.problem import Options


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


PID = Job("os:getpid")


def children():
    return [child.pid for child in multiprocessing.active_children()]


def test_the_child_that_stands_by_does_the_next_search():
    solver = ChildSolver()
    with solver.standing_by(), solver.standing_by():
        [early] = children()
        assert solver.run(replace(PID, searches=True)) == early
        assert not children()


def test_a_job_that_needs_no_search_gets_a_child_without_it():
    solver = ChildSolver()
    with solver.standing_by():
        [early] = children()
        assert solver.run(PID) not in (early, os.getpid())
        assert not children()


def test_no_child_is_kept_when_the_workbook_turns_out_to_have_errors():
    with pytest.raises(UserError), ChildSolver().standing_by():
        raise UserError("The workbook has errors.")
    assert not children()


def test_no_child_stands_by_while_another_solves():
    solver, seen = ChildSolver(), []

    def meanwhile(_):
        with solver.standing_by():
            seen.append(len(children()))

    solver.run(Job("tutor_scheduler.solver.engines.interface:get_ready", (Options(),)), meanwhile)
    assert seen == [1]
