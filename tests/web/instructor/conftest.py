import html
import re
import time

import pytest

from grader.assignment.paths import Folder
from grader.web.instructor.app import create_app


class Tab:
    """One window on the instructor's page, which follows redirects and waits for jobs."""

    def __init__(self, app):
        self.client = app.test_client()

    def _settle(self, response):
        while "<progress" in response.text:
            time.sleep(0.02)
            response = self.client.get(response.request.script_root + response.request.path, follow_redirects=True)
        self.status, self.html = response.status_code, response.text
        self.text = html.unescape(re.sub(r"(?s)<style.*?</style>|<[^>]*>", "", self.html))
        return self

    def get(self, path):
        return self._settle(self.client.get(f"/secret/{path}", follow_redirects=True))

    def post(self, path, **fields):
        return self._settle(self.client.post(f"/secret/{path}", data=fields, follow_redirects=True))

    def hidden(self):
        pairs = re.findall(r'<input type="hidden" name="([^"]*)" value="([^"]*)"', self.html)
        return {name: html.unescape(value) for name, value in pairs}

    def decide(self, **fields):
        return self.post("review", **{**self.hidden(), **fields})

    def undo(self):
        return self.post("undo", said=self.hidden()["said"])


@pytest.fixture
def hw(make):
    return make(settings="due: 2027-03-04 17:00\ntimezone: UTC\nlate: 10%").issue()


@pytest.fixture
def app(hw):
    return create_app(Folder(hw.root), "secret")


@pytest.fixture
def tab(app):
    return Tab(app)


@pytest.fixture
def other_tab(app):
    return Tab(app)
