"""The words with which a student says what a value is: the answer, a check, a first try, a mistake."""

import re


def _any(words: str) -> re.Pattern[str]:
    return re.compile(words, re.IGNORECASE)


ANSWER_BEFORE = _any(r"\b(?:answers?|ans|final|result|conclusion|report(?:ed)?|submit|going with|go with)\b|>>|==+>")
ANSWER_ALONE = _any(r"(?:(?:my|the|so|final) )*(?:answers?|ans|result|conclusion)(?: is)?\W*")
ANSWER_AFTER = _any(r"^[ ,.)]*(?:<[-=<]|←|⇐|⟵|◄|◀|\*\*)(?!.*\b(?:given|from|check))|\b(?:answer|ans|final)\b")
CONCLUSION = _any(r"∴|\b(?:therefore|hence|thus|so|finally|which means)\b|[=-]>|[⇒→⟹]")

CHECK = _any(
    r"^\W*(?:(?:quick|sanity|double|cross|energy|balance|units?|a|as a|to|final|my|just|let me|let's|i|for|by way of)[ -])*"
    r"(?:check(?:s|ed|ing)?|verif\w+|note(?! that)|nb|n\.b|comments?|remarks?|discussion|compar\w+|reference|aside|sanity"
    r"|ps|p\.s|interest|curiosity|reflection|observation|sensitivity|bonus|validation|fyi)\b"
)
ASIDE = _any(
    r"\b(?:would|'d be|check(?:s|ing)?|compared?|comparison|typical(?:ly)?|textbook|lecture|literature|for reference"
    r"|classmate|friend|whereas|versus|vs|as expected|reasonable|makes sense|plausible|lies? between|agrees?|matches"
    r"|consistent|as much as|(?:like|about|roughly|than) an? |had (?:the|it|we|i)|if (?:the|it|we|i|you|there|one))\b"
)
TRIAL = _any(r"\b(?:guess(?:ed|ing)?|assum(?:e|ed|ing)|trial|try|trying|start(?:ing)? (?:with|from|at)|estimate)\b")
ITERATION = _any(r"\b(?:iter\w*|converg\w+|guess\w*|trial|pass \d|round \d|try \d|updated?|repeat\w*|newton)\b")

GIVEN_UP = _any(
    r"\b(?:at first|first (?:try|attempt|go|got|time|answer|version)|i first|initially|originally|previous(?:ly)?"
    r"|earlier|(?:old|wrong|incorrect) (?:answer|value|attempt|result)|attempt 1|draft|by mistake|mistakenly|wrongly"
    r"|instead of|rather than|not(?= ?$)|was(?= ?$)(?<=\(was))\b"
)
GIVEN_UP_AFTER = _any(
    r"^[ ,()<←-]*(?:at first|before|earlier|initially|originally|(?:on|in|was) my (?:first|old|earlier))\b"
)
TAKEN_BACK = _any(
    r"\b(?:wrong|incorrect|mistake|oops|whoops|scratch that|no longer|not right|can'?t be right|cannot be right|nope"
    r"|(?:ignore|disregard|forget|cancel) (?:that|this|it|the (?:above|last|previous|first|line)|above|my)|crossed out"
    r"|redo(?:ing|ne)?|start(?:ing)? (?:again|over)|try(?:ing)? again|second (?:try|attempt|go)|attempt 2|mixed up"
    r"|messed up|correction(?= ?[:,-]|$)|corrected(?! (?:fin )?length)|revised|typo|abandon\w*|withdraw\w*)\b"
)
REPLACED = _any(
    r"\b(?:should (?:be|have|use)|instead(?! of)|actually|wait|forgot|i mean|on second thought|recalculat\w+|fix(?:ed|ing)"
    r"|correct (?:value|answer|one)|properly|now i get|but (?:now|then)|edit|update|sorry|changed? my|now i have)\b"
)

ALTERNATIVE = _any(
    r"^\W*(?:or|alternatively|otherwise|else|option|alternative|other (?:answer|possibility))\b|\bor\W*$|\bdepend(?:s|ing)\b"
)
UNDECIDED = _any(
    r"\b(?:which(?:ever)? (?:one|is|of|value|you)|one of (?:these|them|the two)|whichever|either|both (?:answers|values)"
    r"|(?:can'?t|cannot|couldn'?t) (?:decide|choose|tell))\b"
)
DIFFERENCE = _any(
    r"\b(?:drops?|difference|differ|rise|falls? by|excess|change|gradient|takes?|lower|higher|cooler|warmer|colder|hotter)\b"
)
