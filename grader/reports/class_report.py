"""class-report.html: the instructor's view of the class."""

import statistics
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from urllib.parse import quote

from markupsafe import Markup

from grader.analysis.similarity import TEXTBOOK, Flag
from grader.analysis.statistics import CommonMistake, PartStatistics, common_mistakes
from grader.assignment.issued import Assignment
from grader.bank.problem import Problem
from grader.bank.symbols import symbol
from grader.files.errors import count, shorten
from grader.gradebook.outcome import Result
from grader.gradebook.review import Review
from grader.marking.verdict import Verdict
from grader.reports.drawing import Drawing, words
from grader.reports.notation import HTML
from grader.reports.pages import environment
from grader.reports.typeset import typesetter
from grader.reports.views import VERDICTS, Page

_BANDS = 10
_MOST_ROWS, _MOST_IN_VIEW = 500, 3


def class_report(
    assignment: Assignment,
    results: Sequence[Result],
    parts: Sequence[PartStatistics],
    review: Sequence[Review],
    similar: Sequence[Flag],
) -> str:
    shares = [result.score / result.max_score for result in results if result.score is not None and result.max_score]
    statuses = Counter(result.status.replace("_", " ") for result in results)
    notes = [", ".join(f"{number} {status}" for status, number in statuses.most_common()) + "."]
    if shares:
        notes.append(f"Median {statistics.median(shares):.0%}, lowest {min(shares):.0%}, highest {max(shares):.0%}.")
    headline = f"mean {statistics.fmean(shares):.0%}" if shares else ""
    names = {result.student.id: f"{result.student.name} ({result.student.id})" for result in results}
    names.setdefault(TEXTBOOK, "the textbook values")
    problems = {name: frozen.problem for name, frozen in assignment.record.problems.items()}
    link = partial(_link, assignment, {result.student.id: result.student.name for result in results})
    template = environment().get_template("class-report.html")
    return template.render(
        page=Page(
            f"{assignment.settings.spec.title}: class report",
            f"{count(len(results), 'student')} · not for students",
            headline,
            notes,
            [],
        ),
        most_rows=_MOST_ROWS,
        warnings=[part.warning for part in parts if part.warning],
        histogram=_histogram(shares) if shares else None,
        parts=[_part_row(part, problems[part.problem]) for part in parts],
        mistakes=[_mistake_row(each, problems[each.problem], link) for each in common_mistakes(results)],
        review=[(link(each.student), each.label or each.source, shorten(each.given), each.cause) for each in review],
        similar=[
            {
                **flag._asdict(),
                "student": names[flag.student],
                "matches": names.get(flag.matches, flag.matches),
                "chance": _odds(flag.chance),
            }
            for flag in similar
        ],
        passed_over=[
            (link(each.student.id), each.source, "; ".join(each.passed_over)) for each in results if each.passed_over
        ],
    )


def _link(assignment: Assignment, names: Mapping[str, str], student: str, problem: str = "") -> Markup:
    """To a student's feedback, at this problem."""
    if not (student in names and (sheet := assignment.record.students.get(student))):
        return Markup("{}").format(student)
    place = "".join(f"#problem-{drawn.number}" for drawn in sheet.problems if drawn.problem == problem)
    address = quote(assignment.feedback(student, ".html").as_posix()) + place
    return Markup('<a href="{}"><bdi>{}</bdi></a>').format(address, names[student] if problem else student)


def _mistake_row(mistake: CommonMistake, problem: Problem, link: Callable[[str, str], Markup]) -> tuple[object, ...]:
    where = Markup("<b>{}</b> {}").format(", ".join(mistake.labels), problem.spec.title)
    links = Markup("").join(Markup("<li>{}</li>").format(link(each, problem.id)) for each in mistake.students)
    who = Markup('<details{}><summary>{}</summary><ul class="students">{}</ul></details>').format(
        " open" if len(mistake.students) <= _MOST_IN_VIEW else "", count(len(mistake.students), "student"), links
    )
    return where, typesetter(problem, HTML).sentence(mistake.say), who


def _odds(chance: float) -> str:
    return f"1 in {float(f'{1 / chance:.1g}'):,.0f}" if chance > 1e-6 else "1 in a million, or less"


def _part_row(part: PartStatistics, problem: Problem) -> tuple[object, ...]:
    bar = Markup(
        '{:.0%} <svg width="70" height="10" aria-hidden="true" style="max-width:none">'
        '<rect width="70" height="10" fill="#e1e5ea"/>'
        '<rect width="{:.0f}" height="10" fill="#3e4c59"/></svg>'
    ).format(part.facility, 70 * part.facility)
    faults = [
        f"{number} {VERDICTS[verdict][1].lower()}"
        for verdict, number in part.verdicts.most_common()
        if verdict is not Verdict.CORRECT
    ]
    discrimination = "–" if part.discrimination is None else f"{part.discrimination:.2f}"
    asked = Markup(HTML.inline(HTML.symbol(symbol(problem, part.part))))
    name = Markup('<span title="{}.{}"><b>{}</b> {}, {}</span>').format(
        part.problem, part.part, part.label, problem.spec.title, asked
    )
    return name, part.students, bar, discrimination, ", ".join(faults)


def _histogram(shares: list[float]) -> Markup:
    bands = Counter(min(int(share * _BANDS + 1e-9), _BANDS - 1) for share in shares)
    drawing, width = Drawing(), 46
    drawing.line([(0, 0), (_BANDS * width, 0)])
    for band, students in sorted(bands.items()):
        height = 120 * students / max(bands.values())
        drawing.box(band * width + 3, -height, width - 6, height, "#9aa5b1")
        drawing.text((band + 0.5) * width, -height - 11, words(str(students)), "middle")
    for edge in range(0, _BANDS + 1, 2):
        drawing.text(edge * width, 14, words(f"{edge * 100 // _BANDS}%"), "middle")
    return drawing.svg("; ".join(f"{count(bands[band], 'student')} from {band * 10}%" for band in sorted(bands)))
