"""The layouts that a tab of availability may have.

Each is a function of a `TabReader` and a row. It gives a `ParsedTab` if that row is a header of its kind, or else None.
"""

from .days_in_the_cells import days_in_a_cell
from .person_grids import grid_per_person
from .range_rows import row_per_range
from .rows_by_day_or_hour import rows_by_day_or_hour
from .times_across_the_top import column_per_time, days_above_hours, hours_above_days
from .times_down_the_side import column_per_person, names_beside_times, names_in_timetable

# The one that explains the most cells wins, and of two that explain as many, the earlier.
LAYOUTS = (
    row_per_range,
    names_in_timetable,
    days_above_hours,
    rows_by_day_or_hour,
    column_per_time,
    hours_above_days,
    column_per_person,
    days_in_a_cell,
    grid_per_person,
    names_beside_times,
)
