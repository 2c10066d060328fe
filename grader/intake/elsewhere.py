"""Signs that some of a student's answers are not in the text: they are elsewhere, in a picture or in unrun code."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from grader.files.errors import shorten
from grader.intake.formats.document import Block, Document, Line, Picture, Role, Table
from grader.intake.phrases import Phrases
from grader.intake.submission import Submission

_A_PICTURE = r"(?:scan|photo(?:graph)?|picture|image|screenshot)s?"
_ANOTHER_FILE = Phrases(
    rf"(?:(?:see|in|on|refer to)(?: \w+){{0,2}} (?:{_A_PICTURE}|attach(?:ed|ments?))"
    rf"|(?:attached|enclosed|separate|other|second)(?: \w+)? (?:{_A_PICTURE}|(?:file|pdf|sheet|document|spreadsheet)s?)"
    r"|(?:is|are|have|i|i've) attached(?! to (?!this|my))|attached(?= *(?:$|[.)]))|scanned|hand-?written)\b"
)
_ANOTHER_PLACE = Phrases(
    r"https?(?=://)|www(?=\.)|(?:google (?:drive|docs?)|onedrive|dropbox|on paper|(?:paper|hard) ?copy|in person"
    r"|pigeon ?hole|(?:to|at|in|under) your (?:office|door|mailbox)|(?:e-?mailed|sent) (?:it |them |this )?(?:to )?you"
    r"|(?:by|via|separate|another|next|other) e-?mail|(?:sent|submitted|uploaded|handed in|e-?mailed) separately"
    r"|(?:see|at|follow)(?: \w+)? link"
    # How it went, who has it, and where it was left.
    r"|by hand|hand(?:ed|ing)|hand (?:\w+ ){0,3}in"
    r"|turn(?:ed|ing)? (?:\w+ ){1,3}in(?= *(?:$|[.,]|at|on|to|after|during))"
    r"|turned in|drop(?:ped)? (?:\w+ ){0,3}off|e-?mailed|separately|elsewhere"
    r"|(?:i|we)(?:'ve|'ll|’ve|’ll| have| had| will| already| also)* "
    r"(?:gave|given|give|sent|send|posted|mailed|submitted|delivered|brought|bring|showed|shared|slid)"
    r"|(?:to|with) (?:the|my|our|your|a) (?:\w+ )?(?:ta|tutor|demonstrator|assistant|secretary|lecturer|professor"
    r"|instructor|teacher|grader|marker)|(?:gave|given|left|give) (?:\w+ ){0,3}(?:to|with) (?:you|dr|prof)"
    r"|(?:department(?:al)?|school|faculty|main|front|your|his|her|ta['’]?s) (?:office|desk|tray|box|inbox|mailbox)"
    r"|office hours?|reception|(?:drop|homework|submission|hand-in) ?box"
    r"|(?:after|before|during) (?:\S+ ){0,2}(?:class|lecture|tutorial|seminar|recitation|lab)"
    r"|(?:in|on) (?:my|a|the) (?:paper|notebook|exercise book|lab book)|(?:physical|printed|written) (?:copy|version)"
    r"|(?:on|via|through|to) (?:canvas|moodle|blackboard|brightspace|gradescope|teams|whatsapp)"
    r"|the rest (?:is|are|was|will)|to follow)\b"
)
_TAKES_BACK = re.compile(
    r"(?i)\b(?:correct(?:ed|ions?(?! factor)| (?:one|version|answer|value|work)\w*)|attempt"
    r"|(?:second|another|new) try|re-?(?:do|did|done|work\w*|calculat\w*|vis\w+)|updated?|amend\w+"
    r"|fixed(?! (?:at|temp\w*))|replac\w+|instead|mistakes?|wrong"
    r"|(?:ignore|disregard) (?:that|this|it|my|the (?:above|typed|first))|(?:new|old|latest|final) version)\b"
)
_ANOTHER_VERSION = Phrases(
    r"(?:final|finished|new|newer|latest|proper|real) (?:version|one)|corrected|redid|redone|draft"
)
_WITHDRAWS = re.compile(r"(?i)\bdo(?: not|n['’]?t) (?:mark|grade|count)|\b(?:ignore|disregard) (?:the )?attach")
_ANNOUNCES_ANSWERS = re.compile(r"(?i)\b(?:answers?|results?|final|summary|hand-?written|by hand|my work\w*)\b")
_A_VALUE = re.compile(r"[=≈].*\d|\d[.,]\d|\d ?(?:°|%|[kM]?[WJ]\b|K\b)|^\W*\d+ ?[a-z]\W.*\d")
_CAPTION = re.compile(r"(?i)\W*fig")
_SHOWS_A_RESULT = re.compile(r"\b(?:print\w*|display|disp|fprintf)\(|^(?!import\b|from\b)[\w(][^=:#]*$")
_FIRST_DIRECTION, AFTER_THE_DIRECTIONS = "To hand in:", "These numbers are yours alone."
_CREDIT = re.compile(
    r"(?:Part credit:|\d+%|for|an|answer|that|follows|from|your|own|earlier|slip|the|right|number|with|no|wrong|unit"
    r"|[;. ])+"
)
_MOST_LINES_OF_DIRECTIONS = 20
_LONGEST_LINE, _LONGEST_QUOTE, _WORDS_OF_PRAISE = 1000, 80, 2


def sign_of_work_elsewhere(file: Submission, is_a_covering_note: bool = False) -> str | None:
    """What a person should be told if parts are blank. A covering note is expected to speak of its attachments."""
    if file.document:
        lines = [line.text for line in file.document.lines() if line.role not in (Role.MARGIN, Role.CODE)]
    else:
        lines = file.byline
    for line in (line[:_LONGEST_LINE] for line in lines):
        if _ANOTHER_PLACE.search(line) or (not is_a_covering_note and _ANOTHER_FILE.search(line)):
            return f"the file points elsewhere: “{_quoted(line)}”"
    cell = _cell_never_run(file.document) if file.document else None
    return f"the notebook has code with no output, in {cell}" if cell else None


def without_directions(document: Document) -> Document:
    """Our own sheet's speak of links and of handing in, which from a student would be a sign of work elsewhere."""
    blocks, ours = document.blocks, set[int]()
    for start in _lines_that_start(_FIRST_DIRECTION, blocks):
        front = blocks[start : start + _MOST_LINES_OF_DIRECTIONS]
        ours.update(range(start, start + next(_lines_that_start(AFTER_THE_DIRECTIONS, front), 0)))
        ours.update(
            at for at, line in enumerate(front, start) if isinstance(line, Line) and _CREDIT.fullmatch(line.text)
        )
    return (
        replace(document, blocks=tuple(each for at, each in enumerate(blocks) if at not in ours)) if ours else document
    )


def _lines_that_start(words: str, blocks: tuple[Block, ...]) -> Iterator[int]:
    return (at for at, block in enumerate(blocks) if isinstance(block, Line) and block.text.startswith(words))


def side_note(document: Document) -> str:
    """Words that may change an answer: a margin comment, a covering note, or news of a later version."""
    comments = (each[:_LONGEST_LINE] for each in document.comments)
    notes = [each for each in comments if _A_VALUE.search(each) or len(each.split()) > _WORDS_OF_PRAISE]
    lines = (line.text[:_LONGEST_LINE] for line in document.lines() if line.role is Role.BODY)
    notes += [line for line in lines if _ANOTHER_VERSION.search(line) and _ANOTHER_PLACE.search(line)]
    return _quoted(notes[0]) if notes else correction_in(document) if document.attachments else ""


def correction_in(note: Document) -> str:
    """The words of a covering note that may change an answer in the files that it came with."""
    body = " ".join(line.text for line in note.lines() if line.role is Role.BODY)[: 5 * _LONGEST_LINE]
    has_a_value = bool(_A_VALUE.search(body))
    for sentence in re.split(r"(?<=[.!?]) ", body):
        if _WITHDRAWS.search(sentence) or (has_a_value and (_TAKES_BACK.search(sentence) or "should " in sentence)):
            return _quoted(sentence)
    return ""


def is_only_a_greeting(file: Submission) -> bool:
    """Whether a note beside a student's files has no figure or picture, takes nothing back and points nowhere."""
    text = " ".join(line.text for line in file.document.lines()) if file.document else ""
    says_more = re.search(r"\d", text) or _TAKES_BACK.search(text) or file.picture_pages
    return not (says_more or sign_of_work_elsewhere(file, is_a_covering_note=True))


def sign_of_answers_in_a_picture(document: Document) -> str:
    """Why a picture may hold a correction, if it may. A sketch amid the working does not."""
    if not document.pictures:
        return ""
    flow: list[Line | Picture] = []
    for block in document.blocks:
        flow += Document((block,)).lines() if isinstance(block, Table) else [block]
    flow = [each for each in flow if isinstance(each, Picture) or (each.role is not Role.MARGIN and each.text.strip())]
    texts = ["" if isinstance(each, Picture) else each.text[:_LONGEST_LINE] for each in flow]
    typed_pages = {each.page for each in flow if isinstance(each, Line)}
    last_value = max(
        (at for at, text in enumerate(texts) if _A_VALUE.search(text) and not _CAPTION.match(text)), default=-1
    )
    for at, picture in enumerate(flow):
        if not isinstance(picture, Picture):
            continue
        before = texts[max(at - 2, 0) : at]
        words = [text for text in before + texts[at + 1 : at + 2] if _TAKES_BACK.search(text)]
        words += [text for text in before[-1:] if _ANNOUNCES_ANSWERS.search(text) and not _A_VALUE.search(text)]
        if words:
            return f"a picture stands by the words “{_quoted(words[0])}”"
        if picture.page and picture.page not in typed_pages:
            return f"page {picture.page} is a picture"
        if at > last_value:
            return "the file ends with a picture"
    return ""


def _quoted(line: str) -> str:
    return shorten(" ".join(line.split()), _LONGEST_QUOTE)


def _cell_never_run(document: Document) -> str | None:
    """Imports and assignments print nothing, so a silent cell counts only if it should print, or is the last."""
    in_cells = (line for line in document.lines() if line.place.startswith("cell "))
    cells = [list(lines) for _, lines in groupby(in_cells, lambda line: line.place)]
    with_code = [cell for cell in cells if cell[0].role is Role.CODE]
    for cell in with_code:
        is_silent = all(line.role is Role.CODE for line in cell)
        if is_silent and (cell is with_code[-1] or _SHOWS_A_RESULT.search(cell[-1].text)):
            return cell[0].place
    return None
