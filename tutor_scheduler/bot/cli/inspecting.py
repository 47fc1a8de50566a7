"""The commands that only read."""

from ...sheets.inputs.history.expected_demand import ForecastWanted
from ..config import load_config
from ..reports import data, text
from ..workflow.open_services import open_services
from ..workflow.plan import review_record
from ..workflow.week_names import pick_week
from .terminal import show, show_json


def check(source: str, week: str, as_json: bool) -> int:
    reading = open_services(load_config(), source).read(pick_week(week), students=ForecastWanted.IF_ANY)
    if as_json:
        show_json(data.check_json(reading))
    else:
        show(text.check_report(reading))
    return 2 if reading.errors else 0


def audit(source: str, week: str, as_json: bool) -> int:
    review = review_record(open_services(load_config(), source).read_valid(pick_week(week)))
    if as_json:
        show_json(data.review_json(review))
    else:
        show(text.review_report(review))
    return 1 if review.breaches or review.audit.tier is None else 0
