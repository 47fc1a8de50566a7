from contextlib import ExitStack

import pytest

from tutor_scheduler.bot.features.check import pictures as check_pictures
from tutor_scheduler.bot.reports import pictures

from ..workbooks import save_folder, tabs
from .service import Service
from .team import published


@pytest.fixture
def make_service():
    with ExitStack() as stack:
        made = []

        def make(*arguments, **options):
            made.append(stack.enter_context(Service(*arguments, **options)))
            return made[-1]

        yield make
        for service in made:
            assert not service.slack.refusals
            assert not service.google.refusals
            assert not service.book.formulas
            assert not service.views.formulas


@pytest.fixture
def service(make_service):
    return make_service()


@pytest.fixture
def bot(service):
    """The service with its Slack app connected."""
    return service.start()


@pytest.fixture(autouse=True)
def _draw_only_if_marked(request, monkeypatch):
    """Drawing a picture is a third of a run. Other tests upload and save a stand-in."""
    if not request.node.get_closest_marker("draws"):
        monkeypatch.setattr(pictures, "coverage_picture", lambda _, **__: b"a picture")
        monkeypatch.setattr(check_pictures, "availability_picture", lambda _: b"a picture")


@pytest.fixture
def week(make_service):
    return published(make_service, told=False).start()


@pytest.fixture
def folder(tmp_path):
    return save_folder(tmp_path / "week", tabs())
