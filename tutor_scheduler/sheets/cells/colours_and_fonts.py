"""The colours and type of every drawn tab and of the picture."""

from ..stores.changes import Style

TITLE = Style(bold=True, size=14)
QUIET = Style(size=9, colour="666666")
HEADER = Style(bold=True, colour="FFFFFF", fill="1F3A5F", wrap=True)
BAND = "EEF3F9"

# Blue against orange stays distinct for colour-blind readers.
MET, CLOSE, FAR, UNDER_MINIMUM, NOT_WANTED = "9CC3E6", "FBE3B5", "F2A254", "B2182B", "FFFFFF"
UNSTAFFED, CLOSED = "1A1A1A", "CFCFCF"
LEGEND = {
    MET: "Target met",
    CLOSE: "Half or more",
    FAR: "Under half",
    UNDER_MINIMUM: "Under minimum",
    UNSTAFFED: "Nobody on shift",
    CLOSED: "Wanted but closed",
}
