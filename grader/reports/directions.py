"""The two lines of a sheet that say how to hand in and how to check."""

from grader.assignment.settings import Settings
from grader.files.errors import count

CLOSED = "This homework has been marked, and takes no more answers. Open “Your feedback” to see your marks."
_ON_THE_SHEET = "open sheet.html in a browser and press Check."


def for_a_handout(settings: Settings, has_a_pdf: bool) -> list[str]:
    spec = settings.spec
    others = "sheet.pdf or answers.txt" if has_a_pdf else "answers.txt"
    files = f"type your answers into sheet.html and press “Save my answers”, or fill in {others}"
    if spec.url:
        hand_in = "open the personal link that you were sent, type your answers or attach your work, and press Submit."
    else:
        hand_in = f"{files}. Hand in that file, or your own worked pages with your name on them."
    hand_in += " On a printed sheet, write each answer inside its box." if has_a_pdf else ""
    return [f"To hand in: {hand_in} {_where(settings)}".rstrip(), f"To check your answers: {_check(settings)}"]


def for_the_web(settings: Settings) -> list[str]:
    tries = settings.spec.tries
    check = (
        f"press Check. You have {_tries(tries)}." if tries else "this homework has no check of whether they are right."
    )
    return [
        f"To hand in: type your answers or attach your work, and press Submit. {_where(settings)}".rstrip(),
        f"To check your answers: {check}",
    ]


def _where(settings: Settings) -> str:
    return " ".join(settings.spec.hand_in.split())


def _tries(tries: int) -> str:
    return f"{count(tries, 'check')} for each part"


def _check(settings: Settings) -> str:
    spec = settings.spec
    if settings.self_check == "verdict":
        return f"{_ON_THE_SHEET} That hands nothing in."
    if spec.url and spec.tries:
        return f"press Check on the page at your link. You have {_tries(spec.tries)}."
    if settings.self_check == "form":
        return f"{_ON_THE_SHEET} It tells how an answer is read, but not whether it is right."
    return "this sheet has no check, so look over each number and its unit."
