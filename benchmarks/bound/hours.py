"""The buyers: each hour's best crew, given what each tutor costs then."""

from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from tutor_scheduler.solver.calendar import slots_of
from tutor_scheduler.solver.floors import Floor, Floors
from tutor_scheduler.solver.problem import Problem

from .tutors import Integers

BROKEN = 10  # the points that the tabu search loses for each tutor under a floor or over the maximum


class Need(NamedTuple):
    """What an hour asks of the tutors who teach one topic, or of all its tutors."""

    target: int
    wanted: int  # shortfall is counted from here
    least: int
    most: int


class Buyer(NamedTuple):
    tutors: Integers  # who could work the hour
    counts_for: Integers  # by tutor and need: 1 or 0
    needs: Integers  # a row for each `Need`
    worth: Integers  # by need and number of tutors
    per_point: int
    penalty: int  # for each tutor of shortfall


def buyer(problem: Problem, floors: Floors, slot: int, per_point: int) -> Buyer:
    week, staffing = problem.week, Floor("staffing", slot=slot)
    tutors = problem.able(staffing)
    fixed = sum(slot in slots_of(problem.choices[n].fixed) for n in tutors)
    most = fixed + problem.room.get(slot, len(tutors))
    needs = [Need(0, problem.wanted.get(staffing, 0), floors.get(staffing, 0), most)]
    topics = sorted({topic for topic, when in (*week.targets, *week.minimums) if when == slot})
    for floor in (Floor("topic", topic, slot) for topic in topics):
        target = week.targets.get((floor.topic, slot), 0)
        needs.append(Need(target, problem.wanted.get(floor, 0), floors.get(floor, 0), most))
    counts_for = [[True, *(topic in week.tutors[n].topics for topic in topics)] for n in tutors]
    penalty = int(week.shortfall_weight * per_point)

    def worth(need: Need, count: int) -> int:
        broken = max(0, need.least - count, count - need.most)
        return per_point * ((0 < need.target <= count) - BROKEN * broken) - penalty * max(0, need.wanted - count)

    return Buyer(
        tutors=np.array(tutors, dtype=np.int64),
        counts_for=np.array(counts_for, dtype=np.int64).reshape(len(tutors), len(needs)),
        needs=np.array(needs, dtype=np.int64),
        worth=np.array([[worth(need, count) for count in range(len(tutors) + 1)] for need in needs], dtype=np.int64),
        per_point=per_point,
        penalty=penalty,
    )


def best_crew(hour: Buyer, prices: Integers) -> tuple[int, Integers]:
    """Gives the highest profit of any crew within the hour's floors and maximum, proved, and that crew."""
    model = cp_model.CpModel()
    hired = [model.new_bool_var("") for _ in hour.tutors]
    terms = [-int(price) * tutor for price, tutor in zip(prices, hired, strict=True)]
    for row, counts in zip(hour.needs.tolist(), hour.counts_for.T, strict=True):
        need = Need(*row)
        count = cp_model.LinearExpr.sum([tutor for tutor, does in zip(hired, counts, strict=True) if does])
        model.add_linear_constraint(count, need.least, need.most)
        if need.target:
            met = model.new_bool_var("")
            model.add(count >= need.target * met)
            terms.append(hour.per_point * met)
        if need.wanted > need.least:
            short = model.new_int_var(0, need.wanted, "")
            model.add(count + short >= need.wanted)
            terms.append(-hour.penalty * short)
    model.maximize(cp_model.LinearExpr.sum(terms))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.catch_sigint_signal = False
    status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        raise ValueError("An hour has no crew that meets its floors, so that tier has no schedule.")
    if status != cp_model.OPTIMAL:
        raise RuntimeError(f"CP-SAT did not prove an hour's best crew: it ended as {solver.status_name(status)}.")
    return round(solver.objective_value), np.array([solver.value(tutor) for tutor in hired], dtype=np.int64)
