"""The graph of a tutor's weeks, against trying every set of hours."""

from hypothesis import given
from hypothesis import strategies as st

from tutor_scheduler.solver.calendar import slots_of
from tutor_scheduler.solver.shift_choices import choices
from tutor_scheduler.solver.week import Rules

from . import brute_force
from .weeks import examples, tutor, week

AROUND_MIDNIGHTS = [24 * day + hour for day in range(7) for hour in (0, 1, 23)]
NEIGHBOURS = [-49, -25, -1, 168, 180, 200]


def paths(own, n=0):
    if n == len(own.graph):
        return [()]
    node, every = own.graph[n], (*own.run_ons, *own.shifts)
    arcs = zip(node.shifts, node.after_shifts, strict=True)
    taking = [(every[shift], *rest) for shift, after in arcs for rest in paths(own, after)]
    return taking + paths(own, node.after_waiting)


@examples(60)
@given(
    st.sets(st.sampled_from(AROUND_MIDNIGHTS), min_size=9, max_size=9),
    st.sets(st.sampled_from(NEIGHBOURS)),
    st.builds(
        Rules,
        shortest=st.just(1),
        max_shifts=st.just(9),
        gap=st.sampled_from([0, 20]),
        rest=st.sampled_from([None, 22]),
        max_daily_hours=st.sampled_from([2, 1, None]),
        max_days_in_a_row=st.sampled_from([3, 2, 1, 4, None]),
    ),
)
def test_each_legal_week_is_one_path_and_no_other_is(slots, neighbours, rules):
    ada = tutor("Ada", slots, recorded=neighbours)
    whole = week(ada, rules=rules)
    own, legal = choices(whole, ada), brute_force.legal_weeks(whole, ada)

    assert sorted(sorted(slots_of(path)) for path in paths(own)) == sorted(map(sorted, legal))
    assert set(own.totals) == set(map(len, legal))


def test_the_graph_stays_small_however_many_ways_there_are_to_fill_a_day():
    ada = tutor("Ada", range(168))
    own = choices(week(ada, rules=Rules(1, 8, max_shifts=20, gap=0, max_daily_hours=8, max_days_in_a_row=5)), ada)
    assert len(own.graph) < 168 * 8 * 3
