"""Running the instructor's page under waitress, on this machine alone."""

import logging
import secrets
from collections.abc import Callable
from pathlib import Path

from waitress.server import create_server

from grader.assignment.paths import Folder
from grader.assignment.roster import roster_files
from grader.files.errors import InputError
from grader.jobs.start import start_assignment
from grader.web.instructor.app import MOST_REQUEST_BYTES, create_app

_HOST = "127.0.0.1"


def open_page(directory: Path, port: int, ready: Callable[[str], None]) -> None:
    """Serve until interrupted. `ready` is told the address. A new or empty folder is made an assignment."""
    folder, secret = Folder(directory), secrets.token_urlsafe(24)
    if not directory.exists() or set(directory.glob("[!.]*")) <= set(roster_files(folder)):
        start_assignment(directory, with_a_sample=False)
    folder.require_assignment()
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a page's pictures wait their turn
    try:
        server = create_server(
            create_app(folder, secret), host=_HOST, port=port, max_request_body_size=MOST_REQUEST_BYTES, ident="grader"
        )
    except OSError as error:
        raise InputError(f"cannot listen here ({error}). Choose another --port.", f"{_HOST}:{port}") from None
    ready(f"http://{_HOST}:{getattr(server, 'effective_port', port)}/{secret}/")
    server.run()
