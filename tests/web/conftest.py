import pytest

from grader.assignment.paths import Folder
from grader.web.app import create_app
from grader.web.live_assignment import LiveAssignment


@pytest.fixture
def hw(make):
    return make(settings="tries: 2\ndue: 2020-01-01 12:00\ntimezone: UTC\nlate: {penalty: 20%, per: once}").issue()


@pytest.fixture
def app(hw):
    live = LiveAssignment(Folder(hw.root))
    yield create_app(live)
    live.close()


@pytest.fixture
def link(hw):
    return lambda student: next(row["link"] for row in hw.rows("private/mail-merge.csv") if row["id"] == student)
