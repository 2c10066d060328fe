"""Running the web page under waitress."""

import logging
import re
import sys
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from waitress.server import create_server

from grader.assignment.paths import Folder
from grader.assignment.settings import Settings
from grader.files.errors import InputError
from grader.jobs.links import write_mail_merge
from grader.web.app import MOST_UPLOAD_BYTES, create_app
from grader.web.live_assignment import LiveAssignment

_USUAL_CONNECTIONS = 1000
_WINDOWS_CONNECTIONS = 500
"""There, select() takes 512 sockets."""
_OTHER_FILES = 64
"""The database, the templates, and uploads that wait on disk."""
_UNLIMITED_CHECK = (
    "This page limits tries, but the check in the sheets' own files does not. If you send those out as well, first "
    "set `url` or `tries` in assignment.yaml, and run `grader issue`."
)
_IDLE_SECONDS, _IDLE_SECONDS_IF_CRAMPED = 30, 5


def most_connections() -> int:
    """As many as the system allows, once its limit on open files has been raised as far as is needed."""
    if sys.platform == "win32":
        return _WINDOWS_CONNECTIONS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * _USUAL_CONNECTIONS + _OTHER_FILES  # an upload takes a file as well as a socket
    if soft != resource.RLIM_INFINITY and soft < wanted:
        with suppress(ValueError, OSError):
            raised = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
            resource.setrlimit(resource.RLIMIT_NOFILE, (raised, hard))
            soft = raised
        return max(soft // 4, min(_USUAL_CONNECTIONS, soft - _OTHER_FILES))
    return _USUAL_CONNECTIONS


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
    live, connections = LiveAssignment(Folder(directory)), most_connections()
    with closing(live):
        try:
            server = create_server(
                create_app(live),
                host=host,
                port=port,
                threads=8,
                connection_limit=connections,
                asyncore_use_poll=True,
                # Further connections wait their turn, so with few places an idle one must soon give its own up.
                channel_timeout=_IDLE_SECONDS if connections == _USUAL_CONNECTIONS else _IDLE_SECONDS_IF_CRAMPED,
                cleanup_interval=1,
                # Above the app's own limit, so that a student sees its clear refusal rather than a dropped line.
                max_request_body_size=2 * MOST_UPLOAD_BYTES,
                ident="grader",
            )
        except (OSError, ValueError) as error:
            raise InputError(
                f"cannot listen here ({error}). Choose another --port or --host.", f"{host}:{port}"
            ) from None
        address = f"http://{f'[{host}]' if ':' in host else host}:{getattr(server, 'effective_port', port)}"
        live.links.set("address", address)
        ready(address, write_mail_merge(live.current().assignment))
        if _has_an_unasked_verdict(live.current().assignment.settings):
            logging.getLogger("grader").warning(_UNLIMITED_CHECK)
        server.run()


def _has_an_unasked_verdict(settings: Settings) -> bool:
    return settings.self_check == "verdict" and "self_check" not in settings.spec.model_fields_set
