import http.client
import socket
import subprocess
import sys
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from grader.web import server

resource = pytest.importorskip("resource")


@pytest.mark.parametrize("can_be_raised", [True, False])
def test_300_idle_connections_under_256_open_files_stop_nobody(hw, link, can_be_raised):
    limit = (256, resource.getrlimit(resource.RLIMIT_NOFILE)[1] if can_be_raised else 256)
    start = f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, {limit}); import grader.__main__"
    command = [sys.executable, "-c", start, "serve", hw.root, "--port", "0"]
    with ExitStack() as stack:
        process = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT))
        stack.callback(process.terminate)
        process.stdout.readline()
        address = urlsplit(link("b2"))
        for _ in range(300):
            stack.enter_context(socket.create_connection((address.hostname, address.port)))
        student = http.client.HTTPConnection(address.netloc, timeout=25)
        student.request("POST", address.path, "1a=1+W&submit=", {"Content-Type": "application/x-www-form-urlencoded"})
        assert student.getresponse().status == 303
        student.close()
        process.terminate()
        assert b"Too many open files" not in process.stdout.read()


def test_windows_gets_no_more_sockets_than_its_select_takes(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert 300 < server.most_connections() <= 512 - 4  # two listeners, and a trigger for each
