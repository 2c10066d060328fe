"""Setting up: the roster, the problems, the due date, and issuing."""

from collections.abc import Iterator
from typing import NamedTuple

from flask import request, url_for
from werkzeug.wrappers import Response

from grader.assignment.draws import out_of_date
from grader.assignment.roster import load_roster, roster_files
from grader.assignment.settings import Settings
from grader.bank.draw import seeded
from grader.bank.library import Bank
from grader.bank.problem import Problem
from grader.files.errors import InputError, count
from grader.jobs.issue import issue
from grader.jobs.progress import Progress
from grader.jobs.setting_up import change_settings, replace_roster
from grader.reports.notation import HTML
from grader.reports.pages import page_html
from grader.reports.views import Page, problem_view, unassigned
from grader.web.instructor.notices import Notice
from grader.web.instructor.site import Dropped, Site


class _Choice(NamedTuple):
    """`points` are those that the assignment sets, if it does."""

    id: str
    title: str
    topic: str
    parts: int
    usual_points: float
    is_chosen: bool
    is_in_a_pool: bool
    points: str


def _values(settings: Settings) -> dict[str, str]:
    spec = settings.spec
    late = f"{spec.late.penalty * 100:g}%" if spec.late.penalty else ""
    return {
        "title": spec.title,
        "due": spec.due or "",
        "timezone": spec.timezone or "",
        "late": late,
        "hand_in": spec.hand_in,
    }


def _points(settings: Settings) -> dict[str, str]:
    """By id, for the problems that are in no pool."""
    single = (each for each in settings.listed.values() if len(each.terms) == 1)
    return {each.id: "" if each.terms[0].points is None else f"{each.terms[0].points:g}" for each in single}


class SetupPages:
    def __init__(self, site: Site) -> None:
        self._site, self._workspace = site, site.workspace

    def setup(self, error: str = "") -> str:
        settings, folder = self._workspace.settings, self._site.folder
        roster, warnings = None, []
        try:
            roster = load_roster(folder, settings) if settings.spec.roster or roster_files(folder) else None
            warnings = out_of_date(settings, self._workspace.assignment.record) if self._workspace.is_issued else []
        except InputError as fault:
            warnings = [str(fault)]
        return self._site.render(
            "setup.html",
            "Set up",
            error,
            roster=roster,
            warnings=warnings,
            values=_values(settings),
            late_per=settings.spec.late.per,
            choices=list(self._choices(settings)),
            has_pdfs=(folder.private / "class-sheets.pdf").exists(),
        )

    def _choices(self, settings: Settings) -> Iterator[_Choice]:
        """The chosen come first, in their order."""
        bank, points = Bank(settings.banks), _points(settings)
        for name in dict.fromkeys((*settings.listed, *bank.paths)):
            try:
                problem: Problem | None = bank.load(name)
            except InputError:
                problem = None
            yield _Choice(
                id=name,
                title=problem.spec.title if problem else f"{name} (cannot be loaded)",
                topic=problem.spec.topic if problem else "",
                parts=len(problem.parts) if problem else 0,
                usual_points=sum(part.points for part in problem.parts.values()) if problem else 0,
                is_chosen=name in settings.listed,
                is_in_a_pool=name in settings.listed and name not in points,
                points=points.get(name, ""),
            )

    def preview(self, name: str) -> str:
        bank = Bank(self._workspace.settings.banks)
        problem = bank.load(bank.id_of(name))
        view = problem_view(unassigned(seeded(problem, 1)), HTML, solved=True)
        return page_html(Page(problem.spec.title, problem.id, "Preview", ["Each student gets other numbers."], [view]))

    def put_roster(self) -> Response | tuple[str, int]:
        dropped = Dropped(request.files.getlist("roster"))
        try:
            if len(dropped.paths) != 1:
                raise InputError("Choose one file: your class list, as your LMS exports it.")
            return self._site.go("setup", Notice(replace_roster(self._site.folder, dropped.paths[0])))
        except InputError as error:
            return self.setup(f"The roster was not changed. {error}"), 400
        finally:
            dropped.discard()

    def save(self) -> Response | tuple[str, int]:
        try:
            self._save()
            if "issue" in request.form:
                return self._site.start("Issuing", url_for("setup"), self._issue)
        except InputError as error:
            return self.setup(f"Nothing was saved. {error}"), 400
        return self._site.go("setup", Notice(["Saved."]))

    def _save(self) -> None:
        """Only what was changed in this tab is written, so that an edit from elsewhere stays."""
        form, settings = request.form, self._workspace.settings
        typed = {key: " ".join(form.get(key, "").split()) for key in _values(settings) if key in form}
        values = {key: text for key, text in typed.items() if text != form.get(f"was-{key}")}
        if values.get("due") and not (settings.spec.timezone or typed.get("timezone")):
            raise InputError("The due date needs a time zone, such as Europe/London.")
        points = _points(settings)
        chosen, was_chosen = form.getlist("problem"), form.getlist("was-problem")
        points = {name: each for name, each in points.items() if name in chosen or name not in was_chosen}
        for name in chosen:
            own = form.get(f"points-{name}", "").strip().replace(",", ".")
            if name not in was_chosen or (name in points and own != form.get(f"was-points-{name}")):
                points[name] = own
        if not points and len(settings.listed) == len(_points(settings)):
            raise InputError("Choose at least one problem.")
        if values or points != _points(settings):
            change_settings(self._site.folder, values, None if points == _points(settings) else points)

    def _issue(self, progress: Progress) -> Notice:
        issued = issue(self._site.folder.root, pdf=True, update=self._workspace.is_issued, progress=progress)
        line = f"There are sheets for {count(issued.students, 'student')} ({len(issued.added)} new)."
        return Notice([line], issued.warnings)
