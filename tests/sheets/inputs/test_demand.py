import pytest

from ...workbooks import DEMAND, found_at, read, tabs


@pytest.mark.parametrize("order", [1, -1])
def test_demand_for_the_week_beats_narrow_demand_which_beats_wide_demand(order):
    rows = [
        ["Algebra", "Every day", "all day", 1, 1],
        ["algebra ", "Monday", "09:00-12:00", 3, ""],
        ["Algebra", "Monday", "11:00-20:00", 5, "", "2027-01-13"],
        ["Algebra", "Monday", "all day", 9, "", "2027-01-18"],
    ]
    week = read(tabs(Demand=[[*DEMAND, "Week"], *rows[::order]])).week
    [topic] = {topic for topic, _ in week.targets}
    assert [week.targets[topic, slot] for slot in (8, 9, 11, 20)] == [1, 3, 5, 1]
    assert week.minimums[topic, 9] == 1


def test_on_a_tie_the_later_row_wins_with_a_warning():
    reading = read(tabs(Demand=[DEMAND, ["Algebra", "Mon", "9am-11am", 1], ["Algebra", "Mon", "10am-12pm", 2]]))
    assert reading.week.targets["Algebra", 10] == 2
    assert "Row 2 gives 1" in found_at(reading, "Demand D3").message


def test_sunday_nights_demand_runs_into_monday():
    week = read(tabs(Demand=[DEMAND, ["Algebra", "Sunday", "23:00-01:00", 1]])).week
    assert {slot for _, slot in week.targets} == {0, 167}


def test_demand_may_be_a_grid():
    grid = [["Autumn"], ["Day", "Hour", "Algebra", "Biology"], ["Monday", "9:00", 2, ""], ["", "10:00", 3, 1]]
    assert read(tabs(Demand=grid)).week.targets == {("Algebra", 9): 2, ("Algebra", 10): 3, ("Biology", 10): 1}
