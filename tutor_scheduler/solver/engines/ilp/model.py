"""The variables and the rules. Numbers in brackets are the paper's equations."""

from collections.abc import Iterable, Mapping, Set
from functools import cached_property

from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from ...audit import Audit
from ...calendar import Span, slots_of
from ...caps import Cap
from ...floors import Floor, Floors
from ...problem import Deadline, Problem
from ...week import Schedule


class OutOfTimeError(Exception):
    """The deadline passed while a model was being built."""


class Model:
    """A variable per legal shift, so that availability (1) and shift length (5-7, 13-15) need no constraint.

    With `only`, which gives some hours for some tutors, shifts that contain none of them are left out.
    """

    def __init__(self, problem: Problem, deadline: Deadline, only: Mapping[int, Set[int]] | None = None) -> None:
        self.problem, self.week, self.deadline, self.cp = problem, problem.week, deadline, CpModel()
        self.run_ons: list[dict[Span, IntVar]] = []
        self.shifts: list[dict[Span, IntVar]] = []
        self.on: list[dict[int, IntVar]] = []  # the paper's x: whether a tutor works an hour, fixed hours aside
        self.periods: list[dict[Span, IntVar]] = []  # for each period of their caps with several such hours
        self.fixed = [slots_of(own.fixed) for own in problem.choices]
        for tutor, own in enumerate(problem.choices):
            self.check_time()
            hours = own.usable if only is None else only.get(tutor, frozenset())
            self.run_ons.append(self._variables(own.run_ons, hours))
            self.shifts.append(self._variables(own.shifts, hours))
            self.on.append(self._hours_of([*self.run_ons[tutor].items(), *self.shifts[tutor].items()]))
            self.periods.append(self._periods_of(own.caps, self.on[tutor]))
            if self.on[tutor]:
                max_hours(self, tutor)
                max_shifts(self, tutor)
                spacing(self, tutor)
                caps(self, tutor)

    def check_time(self) -> None:
        """Raises once the deadline has passed, because a large model takes seconds to build."""
        if not self.deadline.left:
            raise OutOfTimeError

    def _variables(self, shifts: Iterable[Span], hours: Set[int]) -> dict[Span, IntVar]:
        return {shift: self.cp.new_bool_var("") for shift in shifts if hours and not hours.isdisjoint(shift.slots)}

    def _hours_of(self, shifts: Iterable[tuple[Span, IntVar]]) -> dict[int, IntVar]:
        containing: dict[int, list[IntVar]] = {}
        for shift, chosen in shifts:
            self.check_time()
            for slot in shift.slots:
                containing.setdefault(slot, []).append(chosen)
        on = {slot: self.cp.new_bool_var("") for slot in containing}
        for slot, options in containing.items():
            self.cp.add_exactly_one([~on[slot], *options])
        return on

    def _periods_of(self, caps: Iterable[Cap], on: Mapping[int, IntVar]) -> dict[Span, IntVar]:
        periods = {}
        for period in dict.fromkeys(period for cap in caps for period in cap.periods):
            hours = [on[slot] for slot in period.slots if slot in on]
            if len(hours) > 1:
                periods[period] = self.cp.new_bool_var("")
                self.cp.add_max_equality(periods[period], hours)
        return periods

    def works_in(self, tutor: int, period: Span) -> LinearExpr:
        """Gives 1 if a tutor works in a period of their caps, and else 0."""
        if period.start >= self.week.size:  # only a tail reaches it, and a tutor has at most one
            whole = self.problem.choices[tutor].whole
            return LinearExpr.sum([on for shift, on in self.shifts[tutor].items() if whole(shift).end > period.start])
        if period in self.periods[tutor]:
            return self.periods[tutor][period]
        return LinearExpr.sum([self.on[tutor][slot] for slot in period.slots if slot in self.on[tutor]])

    @cached_property
    def _present(self) -> dict[int, list[int]]:
        """Gives the tutors who could be on shift in each hour."""
        present: dict[int, list[int]] = {slot: [] for slot in range(self.week.size)}
        for tutor, (on, fixed) in enumerate(zip(self.on, self.fixed, strict=True)):
            for slot in (*on, *fixed):
                present[slot].append(tutor)
        return present

    def working(self, slot: int, topic: str = "") -> tuple[list[IntVar], int]:
        """Gives the variables of those who may work an hour, of all tutors or a topic's, and how many are fixed to."""
        self.check_time()
        tutors = [n for n in self._present[slot] if not topic or topic in self.week.tutors[n].topics]
        free = [self.on[n][slot] for n in tutors if slot in self.on[n]]
        return free, len(tutors) - len(free)

    def hours(self, tutor: int) -> LinearExpr:
        shifts = [*self.run_ons[tutor].items(), *self.shifts[tutor].items()]
        chosen = LinearExpr.weighted_sum([variable for _, variable in shifts], [shift.length for shift, _ in shifts])
        return chosen + len(self.fixed[tutor])

    def given(self, floor: Floor) -> LinearExpr:
        """Gives the tutors, or the hours, that count towards a floor."""
        if floor.rule == "hours":
            return self.hours(floor.tutor)
        free, fixed = self.working(floor.slot, floor.topic)
        return LinearExpr.sum(free) + fixed

    def pay(self) -> LinearExpr:
        """Gives `Audit.pay`."""
        tutors = self.week.tutors
        return LinearExpr.weighted_sum([self.hours(n) for n in range(len(tutors))], [tutor.rate for tutor in tutors])

    def hint(self, schedule: Schedule) -> None:
        for tutor, shifts in enumerate(schedule):
            self.check_time()
            chosen = self.problem.choices[tutor].unfixed(shifts)
            for shift, variable in (*self.run_ons[tutor].items(), *self.shifts[tutor].items()):
                self.cp.add_hint(variable, shift in chosen)
            worked = slots_of(shifts)
            for slot, variable in self.on[tutor].items():
                self.cp.add_hint(variable, slot in worked)
            for period, variable in self.periods[tutor].items():
                self.cp.add_hint(variable, not worked.isdisjoint(period.slots))

    def schedule(self, solver: CpSolver) -> Schedule:
        return self.problem.schedule(
            [shift for shift, variable in (run_ons | shifts).items() if solver.boolean_value(variable)]
            for run_ons, shifts in zip(self.run_ons, self.shifts, strict=True)
        )


def max_hours(model: Model, tutor: int) -> None:
    """Keeps a tutor within their Max hours (2)."""
    own = model.problem.choices[tutor]
    model.cp.add(model.hours(tutor) <= own.fixed_hours + own.hours_left)


def max_shifts(model: Model, tutor: int) -> None:
    """Limits a tutor's shifts in the week (3)."""
    model.cp.add(LinearExpr.sum(list(model.shifts[tutor].values())) <= model.problem.choices[tutor].shifts_left)


def spacing(model: Model, tutor: int) -> None:
    """Keeps a tutor's shifts apart (8). A shift blocks each start until the next is allowed, and only one may."""
    own, shifts = model.problem.choices[tutor], model.run_ons[tutor] | model.shifts[tutor]
    blocking = [(shift.start, own.next_start(shift), variable) for shift, variable in shifts.items()]
    together: list[tuple[int, IntVar]] = []
    for start, until, variable in blocking:
        if any(end <= start for end, _ in together):
            model.cp.add_at_most_one(other for _, other in together)
            together = [(end, other) for end, other in together if end > start]
        together.append((until, variable))
    model.cp.add_at_most_one(other for _, other in together)


def caps(model: Model, tutor: int) -> None:
    """Keeps a tutor within their caps, such as Max hours per day."""
    for cap in model.problem.choices[tutor].caps:
        model.cp.add(LinearExpr.sum([model.works_in(tutor, period) for period in cap.periods]) <= cap.most)


def max_staffing(model: Model) -> None:
    """Keeps each hour within Max tutors (10)."""
    for slot, room in model.problem.room.items():
        free, _ = model.working(slot)
        if len(free) > room:
            model.cp.add(LinearExpr.sum(free) <= room)


def budget(model: Model) -> None:
    """Keeps the cost within the Weekly budget (12)."""
    if model.week.most_pay is not None:
        model.cp.add(model.pay() <= model.week.most_pay)


def minimums(model: Model, floors: Floors) -> None:
    """Makes the floors hold (4, 9, 11, 19-21)."""
    for floor, need in floors.items():
        model.cp.add(model.given(floor) >= need)


def soft_minimums(model: Model, floors: Floors, start: Audit) -> LinearExpr:
    """Lets the floors break, no further in all than in `start`. Returns the tutor-hours missing from them."""
    at_start = {item.floor: item.wanted - item.got for item in start.under(floors)}
    missing = []
    for floor, need in floors.items():
        missing.append(model.cp.new_int_var(0, need, ""))
        model.cp.add_hint(missing[-1], at_start.get(floor, 0))
        model.cp.add(model.given(floor) + missing[-1] >= need)
    model.cp.add(LinearExpr.sum(missing) <= sum(at_start.values()))
    return LinearExpr.sum(missing)


def whole_model(
    problem: Problem, floors: Floors, deadline: Deadline, only: Mapping[int, Set[int]] | None = None
) -> Model:
    """Builds the model with every rule."""
    model = Model(problem, deadline, only)
    max_staffing(model)
    budget(model)
    minimums(model, floors)
    return model
