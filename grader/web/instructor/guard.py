"""Who may reach the page: a browser on this machine that has the secret, and has not been sent by another site."""

import hmac
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

_OWN_NAMES = ("127.0.0.1", "localhost")
_NO_SECRET = "There is nothing at this address. Use the whole address that `grader open` printed.\n"
_ANOTHER_NAME = "This page answers only at 127.0.0.1. Use the address that `grader open` printed.\n"
_ANOTHER_SITE = "Nothing was done, as this request came from another site.\n"


class Guard:
    """The secret is in the path. A cookie would be sent to every other server on this machine too."""

    def __init__(self, app: WSGIApplication, secret: str) -> None:
        self._app, self._secret = app, secret

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        host = environ.get("HTTP_HOST", "")
        first, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if host.partition(":")[0] not in _OWN_NAMES:
            return Response(_ANOTHER_NAME, 403)(environ, start_response)
        if not hmac.compare_digest(first.encode("utf-8", "replace"), self._secret.encode()):
            return Response(_NO_SECRET, 404)(environ, start_response)
        if environ["REQUEST_METHOD"] not in ("GET", "HEAD") and _is_from_another_site(environ, f"http://{host}"):
            return Response(_ANOTHER_SITE, 403)(environ, start_response)
        return self._app({**environ, "SCRIPT_NAME": f"/{first}", "PATH_INFO": slash + rest}, start_response)


def _is_from_another_site(environ: WSGIEnvironment, origin: str) -> bool:
    is_own_site = environ.get("HTTP_SEC_FETCH_SITE", "none") in ("same-origin", "none")
    return not is_own_site or environ.get("HTTP_ORIGIN", origin) != origin
