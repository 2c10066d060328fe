"""What a person must look at before a student's marks can stand."""

import re
from collections.abc import Iterator, Mapping, Sequence

from grader.assignment.issued import Assignment
from grader.files import limits
from grader.files.errors import shorten
from grader.gradebook.attempts import Attempt
from grader.gradebook.review import Hold, Review
from grader.intake.labels import fold
from grader.intake.submission import Certainty, Found, Quote, Submission
from grader.marking.marks import PartMark
from grader.marking.verdict import Verdict, inspect
from grader.units.cleanup import clean_characters
from grader.units.numerals import DecimalMark
from grader.units.values import all_values

_MOST_CITED = 5
_HOMEWORK = re.compile(
    r"(?i)(?<![a-z])(home ?work|hw|assignment|problem set|p?set|coursework|tutorial|worksheet)"
    r"(?: no\.?)?[ #_-]*0*(\d\d?)(?!\d)"
)
_TEMPLATE_HEADING = re.compile(r"# (\d+)\. (.+)")


def doubt_about(mark: PartMark, found: Found, has_pictures: bool, decimal: DecimalMark) -> str | None:
    """Why a part of a worked page needs a person, if it does.

    The key never changes what is read. It can only send a mark to a person, with a hint.
    """
    if found.doubt:
        return found.doubt + (f" Candidates: {_cited(found.candidates, mark, decimal)}." if found.candidates else "")
    if mark.verdict is Verdict.CORRECT and found.answer and found.neighbours:
        beside = _cited(found.neighbours, mark, decimal)
        return f"The value {found.answer.cited()} is right, but is not marked as final, and beside it stands {beside}."
    if mark.score and found.answer and found.afterthoughts:
        later = _cited(found.afterthoughts, mark, decimal)
        return f"{found.answer.cited()} is followed by {later}, which may correct this part or an earlier one."
    if mark.verdict is Verdict.CORRECT:
        return None
    right = [quote for quote in found.others if _matches_key(quote, mark, decimal)]
    if found.answer is None:
        candidates = [*found.candidates, *right]
        return f"No final answer was found. Candidates: {_cited(candidates, mark, decimal)}." if candidates else None
    read = f"The value {found.answer.cited()} was taken as the answer"
    if right:
        return f"{read}, but the page also has {_cited(right, mark, decimal)}."
    if mark.score and mark.verdict in (Verdict.NO_UNIT, Verdict.WRONG_UNIT):
        return f"{read}. Its number is right, and its unit may stand elsewhere on the page."
    if mark.score < mark.max_score and found.certainty is Certainty.BY_ORDER:
        return f"{read} only by its order on the page."
    if mark.score < mark.max_score and found.certainty < Certainty.NAMED and has_pictures:
        return f"{read}, but it is not marked as final, and the file has pictures."
    return None


def in_another_answer(blank: PartMark, others: Mapping[str, str], decimal: DecimalMark) -> str | None:
    """A line may give two results, of which its own part reads only one. `others` are by label."""
    for label, text in others.items():
        values = all_values(clean_characters(text[: limits.ANSWER_LENGTH]))
        for value in values if len(values) > 1 else ():
            form = inspect(value.text, blank.part.measure, False, decimal)
            if not form.fault and abs(form.values[0] - blank.expected) <= blank.margin:
                return f"This is blank, but the answer to {label} also has {value.text}, which matches the key."
    return None


def _matches_key(quote: Quote, mark: PartMark, decimal: DecimalMark) -> bool:
    form = inspect(quote.text, mark.part.measure, False, decimal)
    is_new = form.fault is None or form.fault is not mark.verdict
    return is_new and any(abs(value - mark.expected) <= mark.margin for value in form.values)


def _cited(quotes: Sequence[Quote], mark: PartMark, decimal: DecimalMark) -> str:
    distinct = list({quote.text: quote for quote in quotes}.values())
    cited = [
        quote.cited() + (", which matches the key" if _matches_key(quote, mark, decimal) else "")
        for quote in distinct[-_MOST_CITED:]
    ]
    return "; ".join(cited) + (f"; and {len(distinct) - _MOST_CITED} earlier" if len(distinct) > _MOST_CITED else "")


def pictures_with_blanks(student: str, attempt: Attempt, blank: Sequence[str]) -> Iterator[Review]:
    for file in attempt.files if blank else ():
        if file.picture_pages and not file.failed:
            pages = sorted({page for page in file.picture_pages if page})
            where = f" on page{'s' * (len(pages) > 1)} {', '.join(map(str, pages))}" if pages else ""
            cause = f"Some parts have no answer in the text, and the file has pictures{where}. They may be there."
            yield Review(student, cause, file.source, given=f"blank: {', '.join(blank)}", hold=Hold.IF_BLANK)


def pictures_with_lost_marks(student: str, attempt: Attempt, lost: Sequence[str]) -> Iterator[Review]:
    for file in attempt.files if lost else ():
        if file.picture_doubt and not file.failed:
            cause = f"Marks were lost, and {file.picture_doubt}. It may correct the typed answers. Look at it."
            yield Review(student, cause, file.source, given=f"lost: {', '.join(lost)}", hold=Hold.IF_MARKS_ARE_LOST)


def work_elsewhere(student: str, attempts: Sequence[Attempt], blank: Sequence[str]) -> Iterator[Review]:
    """One row, unless the student has pictures or an unread file. The row for those asks the same question."""
    files = [file for attempt in attempts for file in attempt.files]
    signs = [each for attempt in attempts for each in attempt.elsewhere]
    if blank and signs and not any(file.picture_pages or (file.failed and not file.found) for file in files):
        source, sign = signs[0]
        cause = f"Some parts have no answer, and {sign}. Look for them, and mark them in overrides.csv."
        yield Review(student, cause, source, given=f"blank: {', '.join(blank)}", hold=Hold.IF_BLANK)


def rival_files(attempt: Attempt, marks: Sequence[PartMark]) -> str | None:
    """Files that came together and disagree on several parts are one question: which of them counts?"""
    unread = [mark.label for mark in marks if mark.verdict is Verdict.UNREADABLE]
    worked = [file.found for file in attempt.files if file.found]
    labels = [label for label in unread if sum(bool(found[label].answer) for found in worked) > 1]
    if len(labels) < 2:
        return None
    return (
        f"These files came together, and give different values for {', '.join(labels)}. "
        "Hand in only the one that counts, or mark those parts in overrides.csv."
    )


def other_homework(assignment: Assignment, student: str, attempt: Attempt, marks: list[PartMark]) -> str | None:
    """Why the work may be for another assignment. Work that is mostly right is for this one, whatever it is called."""
    is_contested = rival_files(attempt, marks)
    unmarked = (Verdict.BLANK, Verdict.UNREADABLE) if is_contested else (Verdict.BLANK,)
    answered = [mark for mark in marks if mark.verdict not in unmarked]
    right = sum(mark.verdict is Verdict.CORRECT for mark in answered)
    if not answered or 2 * right >= len(answered):
        return None
    for file in attempt.files:
        if sign := _titled_otherwise(file, assignment, student):
            return f"This may belong to another homework: it says “{shorten(sign)}”."
    if not right and not any(file.shows_its_givens for file in attempt.files if not file.failed):
        return (
            "This may belong to another homework or student: it has few of this sheet's numbers, and no right answer."
        )
    misfits = sum(mark.verdict is Verdict.WRONG_UNIT and not mark.score for mark in answered)
    if not right and misfits > 1 and 2 * misfits >= len(answered):
        return "This may belong to another homework: most of its answers are quantities of another kind."
    return None


def _titled_otherwise(file: Submission, assignment: Assignment, student: str) -> str | None:
    title = assignment.settings.spec.title
    titles = {wording.number: fold(wording.title) for wording, _ in assignment.outlines(student)}
    own = re.findall(r"\d+", title)
    for line in file.byline:
        heading = _TEMPLATE_HEADING.fullmatch(line.strip())
        if not heading or file.found:
            continue
        number = int(heading[1])
        is_withdrawn = number not in titles and number <= assignment.record.students[student].last_number
        if titles.get(number) != fold(heading[2]) and not is_withdrawn:
            return heading[2]
    is_template = len(file.byline) > 1 and file.byline[1].startswith("# After each label")
    if is_template and fold(file.byline[0][2:]) != fold(title):
        return file.byline[0][2:]
    name = "" if file.from_class_table else file.source.rpartition("/")[2]
    holder = assignment.record.students[student].holder
    ids = tuple(each for each in (student, *holder.aliases, *holder.former_ids) if each.isdigit())
    mentions = (found for text in (*file.byline, name) for found in _HOMEWORK.finditer(text))
    numbered = [found for found in mentions if re.split(r"\D", found[0])[-1] not in ids]  # as in `HW_007`
    is_own = [found[2] in [number.lstrip("0") for number in own] for found in numbered]
    return numbered[0][0] if own and numbered and not is_own[0] else None
