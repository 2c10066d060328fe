"""sheet.html: a page that takes, checks and saves a student's answers with no server."""

import re

from grader.assignment import sheet_files
from grader.assignment.issued import Assigned, Assignment
from grader.assignment.sheet_check import sheet_check
from grader.marking.check import CheckPart
from grader.reports.pages import environment
from grader.reports.views import Page

_LONGEST_TITLE = 30


def offline_sheet(
    assignment: Assignment, student: str, sheet: list[Assigned], page: Page, parts: list[CheckPart]
) -> str:
    settings = assignment.settings
    data = sheet_check(parts, settings.rules) | {
        "store": sheet_files.check_salt(assignment, student),
        "template": sheet_files.answer_file(assignment, student, sheet),
        "fileName": _file_name(settings.spec.title, assignment.record.students[student].folder),
    }
    template = environment().get_template("offline/sheet.html")
    mode = settings.self_check
    return template.render(page=page, data=data, has_a_check=mode != "none", has_verdicts=mode == "verdict")


def _file_name(title: str, folder: str) -> str:
    """The title is run together, so that no number or word of it can pass for a classmate's id or name.

    >>> _file_name("Homework 1: Wall", "007")
    'Homework1Wall-answers-007.txt'
    """
    words = "".join(re.findall(r"[^\W_]+", title))[:_LONGEST_TITLE]
    return f"{words}-answers-{folder}.txt".lstrip("-")
