"""The routes of the instructor's page."""

import logging
from collections.abc import Callable
from typing import Any

from flask import Flask, request
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response

from grader.assignment.paths import Folder
from grader.files import limits
from grader.files.errors import InputError
from grader.web.instructor.class_pages import ClassPages
from grader.web.instructor.file_pages import FilePages
from grader.web.instructor.guard import Guard
from grader.web.instructor.review_pages import ReviewPages
from grader.web.instructor.setup_pages import SetupPages
from grader.web.instructor.site import Site
from grader.web.instructor.student_pages import StudentPages

MOST_REQUEST_BYTES = limits.ZIP_BYTES + limits.MB
_MOST_FORM_PARTS = 20_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; connect-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'self'",
    # With no referrer at all, a browser would not say which site a form is from.
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def create_app(folder: Folder, secret: str) -> Flask:
    app, site = Flask(__name__), Site(folder)
    app.config.update(MAX_CONTENT_LENGTH=MOST_REQUEST_BYTES, MAX_FORM_PARTS=_MOST_FORM_PARTS)
    setup, whole, review = SetupPages(site), ClassPages(site), ReviewPages(site)
    student, files = StudentPages(site), FilePages(site)
    routes: list[tuple[str, str, str, Callable[..., Any]]] = [
        ("GET", "/", "home", whole.home),
        ("GET", "/setup", "setup", setup.setup),
        ("POST", "/setup", "save_setup", setup.save),
        ("POST", "/roster", "put_roster", setup.put_roster),
        ("GET", "/preview/<name>", "preview", setup.preview),
        ("GET", "/class", "class_list", whole.class_list),
        ("POST", "/grade", "grade", whole.grade),
        ("POST", "/bring-back", "bring_back", whole.bring_back),
        ("POST", "/export", "export", whole.export),
        ("POST", "/release", "release", whole.release),
        ("GET", "/job/<int:number>", "job", whole.job),
        ("GET", "/review", "review", review.review),
        ("POST", "/review", "decide", review.decide),
        ("POST", "/regrade", "regrade", review.regrade),
        ("POST", "/undo", "undo", review.undo),
        ("GET", "/student", "student", student.student),
        ("POST", "/student", "decide_for_student", student.decide),
        ("POST", "/rename", "rename", student.rename),
        ("GET", "/picture", "picture", files.picture),
        ("GET", "/original", "original", files.original),
        ("GET", "/results/<path:name>", "result", files.result),
        ("GET", "/exported/<name>", "exported", files.exported),
        ("GET", "/handout/<name>", "handout", files.handout),
    ]
    for method, path, endpoint, view in routes:
        app.add_url_rule(path, endpoint, view, methods=[method])

    @app.errorhandler(Exception)
    def refuse(error: Exception) -> tuple[str, int]:
        status, message = _why(error)
        return site.render("frame.html", "That did not work", message), status

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    app.wsgi_app = Guard(app.wsgi_app, secret)  # type: ignore[method-assign]
    return app


def _why(error: Exception) -> tuple[int, str]:
    if isinstance(error, HTTPException):
        return error.code or 500, error.description or ""
    if isinstance(error, InputError):
        return 409, str(error)
    if isinstance(error, OSError):
        return 500, f"{error.filename or 'grader'}: {error.strerror}. Check the path, its permissions and the disk."
    logging.getLogger("grader").error("%s failed.", request.endpoint, exc_info=error)
    return 500, "The grader failed, and the terminal has the details. Go back, and try again."
