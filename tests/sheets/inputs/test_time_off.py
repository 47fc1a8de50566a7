from ...workbooks import ADA, offered, read
from ..every_tab import TIME_OFF, edited


def test_time_off_takes_every_hour_it_touches_and_whole_days_take_a_seventh_of_the_minimum():
    content = edited("Tutors", 1, 3, 14)
    content["Time off"] = [
        TIME_OFF,
        ["Ada Ash", "2027-01-11 12:30", "2027-01-11 13:10"],
        [ADA, "2027-01-16", "2027-01-20"],
    ]
    reading = read(content)
    assert offered(reading) == ["Monday 09:00–12:00", "Monday 14:00–16:00"]
    assert reading.week.tutors[0].min_hours == 10
