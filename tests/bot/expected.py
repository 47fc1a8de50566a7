"""What the usual three-tutor week comes to once it is published."""

from ..workbooks import BEN, CAL

BY_TUTOR, BY_HOUR = "2027-01-11 by tutor", "2027-01-11 by hour"
BEN_AND_CAL = [
    (BEN, "2027-01-12T10:00:00-05:00", "2027-01-12T14:00:00-05:00"),
    (CAL, "2027-01-13T18:00:00-05:00", "2027-01-13T21:00:00-05:00"),
]
