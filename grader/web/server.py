"""Running the web page under waitress."""

import logging
import re
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from waitress.server import create_server

from grader.assignment.paths import Folder
from grader.files.errors import InputError
from grader.jobs.links import write_mail_merge
from grader.web.app import MOST_REQUEST_BYTES, create_app
from grader.web.live_assignment import LiveAssignment

_CONNECTIONS = 1000


class _WithoutLinks(logging.Formatter):
    """waitress names the path in some of its messages."""

    def format(self, record: logging.LogRecord) -> str:
        return re.sub(r"/s/[\w-]+", "/s/(link)", super().format(record))


def serve(directory: Path, host: str, port: int, ready: Callable[[str, Path], None]) -> None:
    """Serve until interrupted. `ready` is told the address, and where the links are."""
    handler = logging.StreamHandler()
    handler.setFormatter(_WithoutLinks("%(asctime)s %(message)s"))
    logging.basicConfig(handlers=[handler])
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a queue at a deadline is no news
    live = LiveAssignment(Folder(directory))
    with closing(live):
        try:
            server = create_server(
                create_app(live),
                host=host,
                port=port,
                threads=8,
                connection_limit=_CONNECTIONS,
                asyncore_use_poll=True,
                channel_timeout=30,
                # Above the app's own limit, so that a student sees its clear refusal rather than a dropped line.
                max_request_body_size=20 * MOST_REQUEST_BYTES,
                ident="grader",
            )
        except (OSError, ValueError) as error:
            raise InputError(
                f"cannot listen here ({error}). Choose another --port or --host.", f"{host}:{port}"
            ) from None
        address = f"http://{f'[{host}]' if ':' in host else host}:{getattr(server, 'effective_port', port)}"
        live.links.set("address", address)
        ready(address, write_mail_merge(live.current().assignment))
        server.run()
