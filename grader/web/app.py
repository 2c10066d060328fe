"""The routes. Everything personal is under /s/<link>/, and every address in a page is relative to that."""

import logging
import math
import secrets
import traceback
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from flask import Flask, abort, jsonify, redirect, request
from werkzeug.exceptions import HTTPException, TooManyRequests
from werkzeug.wrappers import Response

from grader.assignment.sheet_files import check_salt
from grader.files import limits
from grader.files.errors import InputError
from grader.marking.check import CARRY_NOTE
from grader.marking.marks import mark_problem
from grader.reports import directions
from grader.reports.notation import HTML
from grader.reports.pages import environment
from grader.reports.views import Page, problem_view, sheet_page
from grader.web.attachments import SUFFIXES, attach
from grader.web.live_assignment import LiveAssignment
from grader.web.practice import practice_variant
from grader.web.standing import standing
from grader.web.student_work import StudentWork
from grader.web.throttle import Throttle

MOST_REQUEST_BYTES = 256_000
MOST_UPLOAD_BYTES = limits.ATTACHED_AT_ONCE_BYTES + MOST_REQUEST_BYTES
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}
_REFUSALS = {
    404: "There is nothing at this address. Use the whole personal link that you were sent. If it has stopped "
    "working, ask your instructor for a new one.",
    413: f"This request is too large: the limit is {MOST_REQUEST_BYTES // 1000} kB of text, and "
    f"{limits.ATTACHED_AT_ONCE_BYTES // limits.MB} MB of files. Go back, and send less at a time.",
    500: "The server could not do this, and nothing was handed in. Go back and try again, or tell your instructor.",
}


def _render(template: str, **values: Any) -> str:
    return environment(Path(__file__).parent / "templates").get_template(template).render(**values)


def _unsaved(posted: Mapping[str, str], stored: Mapping[str, str]) -> list[str]:
    return [f"{label}: {text}" for label, text in posted.items() if text and text != stored[label]]


def _too_late(posted: Mapping[str, str], stored: Mapping[str, str]) -> list[str]:
    """What was typed is shown once more, as it is kept nowhere."""
    alerts = ["Nothing was handed in, as your feedback has been released."]
    if unsaved := _unsaved(posted, stored):
        alerts.append(f"This was not saved. Copy it, and show it to your instructor. {'; '.join(unsaved)}")
    return alerts


class _Routes:
    def __init__(self, live: LiveAssignment) -> None:
        self.live = live
        # Separate allowances, so that fast typing can never use up the right to hand in.
        self.throttles = {
            "typing": Throttle(120, 10),
            "pages": Throttle(120, 2),
            "submit": Throttle(10, 1 / 30),
        }

    def work(self, link: str) -> StudentWork:
        state = self.live.current()
        return StudentWork(self.live, state, state.owner(link) or abort(404))

    def pace(self, work: StudentWork, kind: str) -> StudentWork:
        if wait := math.ceil(self.throttles[kind].wait(work.student.id)):
            raise TooManyRequests(f"Too many requests from your link. Try again in {wait} s.", retry_after=wait)
        return work

    def sheet(self, link: str) -> str:
        work = self.pace(self.work(link), "pages")
        work.saved.note_visit(work.seed, datetime.now(UTC))
        return self.sheet_html(work, request.args.get("checked", ""))

    def add_slash(self, link: str) -> Response:
        """Mail programs drop a link's last slash. The redirect is relative, so that it survives a proxy."""
        self.work(link)
        return redirect(f"{link}/", 308)

    def sheet_html(self, work: StudentWork, asked: str = "", alerts: Sequence[str] = ()) -> str:
        settings, boxes = work.assignment.settings, work.boxes(work.texts(), asked)
        policy = settings.policy

        def when(time: datetime) -> str:
            late = policy.lateness(time, work.personal.extension)
            return policy.write(time) + (f", {late.text}" if late else "")

        how = [directions.CLOSED] if work.closed else directions.for_the_web(settings)
        return _render(
            "sheet.html",
            page=sheet_page(work.assignment, work.student, work.sheet, work.personal, HTML, how),
            work=work,
            boxes=boxes,
            standing=standing(work, boxes, datetime.now(UTC)),
            store=check_salt(work.assignment, work.student.id),
            tries=settings.spec.tries,
            when=when,
            counts=policy.counts,
            carry_note=CARRY_NOTE,
            alerts=alerts,
            limits=limits,
            suffixes=SUFFIXES,
        )

    def post(self, link: str) -> Response | tuple[str, int]:
        """The form, which works without JavaScript. Whichever button is pressed, its text and its files are kept."""
        work = self.work(link)
        if request.mimetype == "multipart/form-data":
            request.max_content_length = MOST_UPLOAD_BYTES
        answers = work.save(request.form)
        self.pace(work, "submit" if "submit" in request.form else "pages")
        uploads = [each for each in request.files.getlist("files") if each.filename]
        if work.closed and (uploads or "submit" in request.form or _unsaved(work.posted(request.form), answers)):
            return self.sheet_html(work, alerts=_too_late(work.posted(request.form), answers)), 409
        refusals = attach(work, uploads)
        if "submit" in request.form:
            return self._submit(work, answers, refusals)
        label = request.form.get("check", "")
        if label in answers and answers[label] == work.posted(request.form).get(label):
            work.check(label, answers[label])
        if refusals:
            return self.sheet_html(work, label, refusals), 400
        return redirect(f"./?checked={label}#label-{label}" if label in answers else "./#hand-in", 303)

    def _submit(self, work: StudentWork, answers: dict[str, str], refusals: list[str]) -> Response | tuple[str, int]:
        receipt = work.hand_in(answers) if any(answers.values()) else None
        if refusals:
            return self.sheet_html(
                work, alerts=[*refusals, *(["Your answers were handed in."] if receipt else [])]
            ), 400
        if not (receipt or work.attachments()):
            return self.sheet_html(work, alerts=["Nothing was handed in, as every box is empty."]), 400
        return redirect(f"./?receipt={receipt.code}#receipt" if receipt else "./#hand-in", 303)

    def draft(self, link: str) -> Response:
        """What the script calls as the student types, or presses Check. It may ask for the `whole` page."""
        work = self.pace(self.work(link), "typing")
        stored, posted, label = work.save(request.form), work.posted(request.form), request.form.get("check", "")
        shown = stored if "whole" in request.form else posted
        # No try is spent on what another tab has typed, as the student has not seen that.
        asked = label if label in posted and posted[label] == shown[label] else ""
        if asked:
            work.check(asked, posted[asked])
        boxes = work.boxes(shown, asked)
        by_label = {name: box._asdict() for name, box in boxes.items()}
        if "whole" not in request.form:
            return jsonify(by_label)
        return jsonify(boxes=by_label, standing=standing(work, boxes, datetime.now(UTC))._asdict())

    def feedback(self, link: str) -> bytes:
        work = self.pace(self.work(link), "pages")
        return (work.feedback or abort(403, "Your feedback has not been released yet.")).read_bytes()

    def practice(self, link: str) -> str | Response:
        work = self.pace(self.work(link), "pages")
        assignment, name = work.assignment, request.args.get("problem", "")
        spec, titles = (
            assignment.settings.spec,
            {key: each.problem.spec.title for key, each in assignment.record.problems.items()},
        )
        number = request.args.get("variant", type=int)
        if name in titles and number is None:
            return redirect(f"practice?problem={name}&variant={secrets.randbelow(10**9)}", 303)
        assigned = practice_variant(work, name, number or 0) if name in titles else None
        notes = ["Practice is not marked, and its numbers are never your own."]
        views, typed = [], {}
        if assigned:
            typed = {label: request.form.get(label, "") for label in assigned.labels.values()}
            answers = {part: typed[label] for part, label in assigned.labels.items()}
            marks = mark_problem(assigned.variant, answers, assigned.labels, assigned.terms, assignment.settings.rules)
            solved = "solution" in request.form and spec.solutions == "show"
            shown = marks if request.method == "POST" else ()
            views.append(problem_view(assigned, HTML, spec.decimal, solved, shown, assignment.usual_credit))
        elif name in titles:
            notes.append("That problem varies too little to be practised without giving your answers away.")
        page = Page(f"{spec.title}: practice", work.student.name, "", notes, views)
        return _render(
            "practice.html",
            page=page,
            titles=titles,
            name=name,
            typed=typed,
            solutions=spec.solutions == "show",
        )


def _refuse(error: Exception) -> Response:
    if not isinstance(error, HTTPException):
        # Flask's own report would hold the path, and so the link.
        details = str(error) if isinstance(error, InputError) else "".join(traceback.format_exception(error))
        logging.getLogger("grader").error("A request failed. %s", details)
    status = (error.code or 500) if isinstance(error, HTTPException) else 500
    response = error.get_response() if isinstance(error, HTTPException) else Response(status=500)
    message = _REFUSALS.get(status) or getattr(error, "description", "")
    assert isinstance(response, Response)
    response.content_type = "text/html; charset=utf-8"
    response.set_data(_render("base.html", page=Page("That did not work", "", "", [message], [])))
    return response


def create_app(live: LiveAssignment) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES
    routes = _Routes(live)
    welcome = Page("Homework", "", "", ["Open the personal link that your instructor sent you."], [])
    app.add_url_rule("/", "welcome", lambda: _render("base.html", page=welcome))
    app.add_url_rule("/s/<link>/", view_func=routes.sheet)
    app.add_url_rule("/s/<link>/", view_func=routes.post, methods=["POST"])
    app.add_url_rule("/s/<link>", view_func=routes.add_slash)
    app.add_url_rule("/s/<link>/draft", view_func=routes.draft, methods=["POST"])
    app.add_url_rule("/s/<link>/feedback", view_func=routes.feedback)
    app.add_url_rule("/s/<link>/practice", view_func=routes.practice, methods=["GET", "POST"])
    app.register_error_handler(Exception, _refuse)

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    return app
