"""The layouts that a tab of availability may have.

Each is a function of a `TabReader` and a row. It gives a `ParsedTab` if that row is a header of its kind, or else None.
"""

from .days_in_the_cells import days_in_a_cell, row_per_range
from .times_across_the_top import column_per_time, days_above_hours
from .times_down_the_side import column_per_person, names_in_timetable

# The first that recognises a row wins.
LAYOUTS = (row_per_range, names_in_timetable, days_above_hours, column_per_time, column_per_person, days_in_a_cell)
