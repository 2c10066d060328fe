"""The words with which a student says what a value is: the answer, a check, a first try, a mistake."""

import re

from grader.intake.phrases import Phrases

WORDS = re.compile(r"[a-zA-Z]{3}")
SENTENCE_END = re.compile(r"[.!?](?<!\beq.)(?<!\bans.)(?<!approx.)(?<!i\.e.)(?: |$)", re.IGNORECASE)

# The answer
ANSWER_BEFORE = Phrases(
    r"answers?|ans|final|result|conclusion|report(?:ed)?|submit|go(?:ing)? with",
    r"(?<!not )(?:asked|sought|requested)(?: for)? is",
)
EARLIER_ANSWER = Phrases(r"(?:from|using|with|use) (?:the|my|this|that)")
ANSWER_ALONE = re.compile(r"(?i)(?:(?:my|the|so|final) )*(?:answers?|ans|result|conclusion)(?: is)?\W*")
ANSWER_AFTER = re.compile(
    r"(?i)^[ ,.;)]*(?:<[-=<]|[←⇐⟵◄◀◁])(?!.*\b(?:given|from|check|wrong))"
    r"|^\W*(?:(?:and|so|that|this|which|is|my|the) )*(?:answer|ans|final)\b"
    r"(?!(?: answer)? (?:to|for|is|should|\w+ be)\b)"
)
POINTER = re.compile(r">>|==+>")
CONCLUSION = re.compile(r"(?i)[∴⇒→⟹]|[=-]>|\b(?:therefore|hence|thus|so|finally|which means)\b")

# Not the answer
CHECK = re.compile(
    r"""^\W*(?:(?:quick|sanity|double|cross|energy|balance|units?|a|as\ a|to|final|my|just|let\ me|let's|i|for
              |by\ way\ of|reality|plausibility)[ -])*
    (?:check(?:s|ed|ing)?|verif\w+|note(?!\ that)|nb|n\.b|comments?|remarks?|discussion|compar\w+|reference|aside
      |sanity|ps|p\.s|interest|curiosity|reflection|observation|sensitivity|bonus|validation|fyi|control
      |comprob\w+|kontrolle|probe|extra(?=:)|extra\ credit|what\ if|rough\ work|scratch\ work|consideration)\b""",
    re.IGNORECASE | re.VERBOSE,
)
ASIDE_IN_SENTENCE = Phrases(
    r"would|check(?:s|ing)?|had (?:the|it|we|i)|if (?:the|it|we|i|you|there|one)",
    r"(?:lies?|falls?|sits?|which is|it is|this is|that is|be) (?:\w+ )?between",
)
WOULD = Phrases(r"would|were|what if|(?:i|we|it|you)'d")
BACK_TO_FACTS = re.compile(r"(?i)[,;] (?:so|therefore|but|and so|whereas) ")
ASIDE_AFTER = re.compile(
    r"(?i)[^,;=()]{0,30}\bwould\b|,? (?:for (?:scale|comparison|reference)|in the middle|halfway)\b"
    r"|, (?:which is |and so |so )?(?:\w+ly )?close to (?:the above|my|mine|that)"
    r"|, which is \w+ly close|, as (?:it|they) (?:should|must)\b"
)
HEARSAY_BY_NAME = re.compile(
    r"\b(?!We|One|You|It|Th)[A-Z][a-z]+ (?:got|gets|says|thinks|found|has about)\b(?!.*\b(?:but|I)\b)"
)
HEARSAY = Phrases(
    r"(?:(?:text)?book|manual|checker|key|notes|website|converter|chart|chegg|chatgpt|friend|classmate|partner|he|she|they)(?:'s)?"
    r" (?:\w+ )?(?:says?|said|claims?|reads|wants?|expects?|gives?|gave|ha[sd]|gets?|got|answer|value|result)"
    r"(?!.*\b(?:but|i|we|so|my|mine)\b)",
    r"supposed(?:ly)?|apparently|(?:table [a-z][-.]?\d+|appendix) (?:gives|lists|has)",
)
ASIDE_BEFORE = Phrases(
    r"compared?|comparison|typical(?:ly)?|textbook|lecture|literature|for reference|classmate|friend|whereas|versus|vs",
    r"as expected|reasonable|makes sense|plausible|agrees?|matches|consistent|as much as|out of",
    r"(?:like|about|roughly|same as) an?|close to|near",
    r"of which|halfway|midpoint|allows|not far from|of the(?= $)",
)
COMPARED_WITH = Phrases(
    r"(?:than|exceed(?:s|ing)?|next to|relative to|against|(?:above|below) the)"
    r"(?!.*\b(?:so|giv\w+|therefore|thus|hence)\b)",
    r"(?:which|that) (?:brings|makes) .* to",
)
TRIAL = Phrases(
    r"guess(?:ed|ing)?|assum(?:e|ed|ing)|trial|try|trying|start(?:ing)? (?:with|from|at)(?= (?:\S+ ?= ?)?$)"
)
ITERATION = Phrases(
    r"iter\w*|converg\w+|guess\w*|trial|(?:pass|round|try|loop|essa[iy]) \d|updated?|repeat\w*|newton-raphson"
)
DIFFERENCE = Phrases(
    r"drops?|difference|differs?|rise|falls?|excess|change|gradient|takes?|loses?|further|uses up",
    r"adds|absorbs?|costs?|eats",
    r"(?:warms|cools|heats|increases|decreases)(?: up| down)? by",
    r"(?<!\d )(?<!^ )across",
)
SAVING = re.compile(r"\b(?:saves?|saving of|(?:differs?|off|out) by)(?: just| only| about)? $")
LEVEL = re.compile(r" (?:to|at)(?: only| just| about| around| roughly)? $|, (?:giving|leaving|which leaves) $")

GOES_ON = Phrases(r"plus|add(?:ing|ed)|total|altogether|together")

THE_SAME_THING = Phrases(
    r"i|we|(?:it|this|that|which) (?:\w+ )?(?:is|becomes|comes|makes|means)|both|all|whole|then|must"
)

OWN_RESULT = re.compile(
    r"(?i)\b(?:i|we)\b[^.]{0,40}?\b(?:get|got|find|found|obtain|make it|have)\b|\b(?:really|(?:right|correct) \w+)\b"
)
ANNOUNCED = re.compile(r"(?i)(?:^|, |and |so )the (?:\w+ ){1,2}(?:is|comes to|becomes|equals) $")
SWAPPED = Phrases(r"(?:other|wrong) way a?round|swapped|switched|interchanged")
RESTATES = re.compile(r"(?i)\b(?:this|that|which) (?:is|makes|equals|gives|becomes) $")
A_SHARE = re.compile(r"(?i),? (?:per|each|for each|a|apiece)\b")
IN_ALL = re.compile(r"(?i),? (?:in )?(?:total|all|altogether)\b")

# Second thoughts
CORRECTIONS_FOLLOW = re.compile(r"(?i)\W*(?:corrections?|errat(?:um|a)|edits?|updates?|oops|sorry)\W*")
SHOULD_BE = Phrases(r"should (?:be|read|have been)(?: about)?(?= $)")
AS_BEFORE = re.compile(r"(?i)\b(?:(?:as|like|unlike|than)(?: in| for)?|similar to|from|see|using) (?:the )?$")
NEW_VALUE = Phrases(
    r"should (?:be|read|have been)|answer|now|becomes|gives?|get|got|correct\w*|actually|instead|take|use|right"
)
GIVEN_UP_BEFORE = Phrases(
    r"at first|first (?:try|attempt|go|got|time|answer|version|opinion|thought|result|value)|i first",
    r"i (?:had )?(?:expected|pictured|imagined|thought)|(?:almost|nearly) (?:used|wrote)|forget to",
    r"initially|originally|previous(?:ly)?|earlier",
    r"(?:old|wrong|incorrect) (?:answer|value|attempt|result)|attempt 1|draft|by mistake|mistakenly|wrongly",
    r"instead of|rather than|(?:wrong|incorrect|crossed out|struck out|deleted)(?=\W*:)|not$|(?<=\()was$",
)
GIVEN_UP_AFTER = re.compile(
    r"(?i)[ ,()<←-]*(?:at first|before|earlier|initially|originally"
    r"|(?:on|in|was) my (?:first|old|earlier) (?:try|att|ans|ver|go|dra)\w*)\b"
)
WHAT_IT_CAME_TO = re.compile(r"(?i)(?!.*\b(?:but|now)\b).*\b(?:was|got|gave|obtained|came)\b")
REUSED = Phrases(r"from|using|with|use|found")
TAKEN_BACK = Phrases(
    r"(?<!thing is )(?<!anything )(?:wrong|incorrect)(?! (?:file|version|folder|place|link))",
    r"(?:has to|must|needs to|should) (?:\w+ )?be (?:doubled|halved|multiplied|divided)",
    r"do(?: not|n'?t) (?:mark|grade|count|consider)",
    # The answer is changed in words, with no new value.
    r"my (?:final )?answer(?: (?:for|to) \S+)? is"
    r"(?= (?!below|given|in |as |shown|boxed|right|corr)[^\d.=]{6,}\.(?!\d))",
    r"(?:trust|prefer|mark|keep|go with|stick with) (?:the|my) (?:first|earlier|original|previous)",
    r"should be \S+,? not|i should not|(?:twice|double|half|half of) (?:this|that)(?=\.|$)",
    r"mistake|oops|whoops|scratch that|no longer|not right|can(?:'?t|not) be right|nope|crossed out",
    r"(?<!not )(?<!n't )(?:ignore|disregard|forget|cancel)"
    r" (?:that|this|it|the (?:\w+ )?(?:above|last|previous|first|line)|above|my)",
    r"redo(?:ing|ne)?|start(?:ing)? (?:again|over)|try(?:ing)? again|second (?:try|attempt|go)|attempt [2-9]",
    r"never ?mind|not my (?:final )?answer|sign should|should be (?:positive|negative)|misread|i meant?",
    r"mixed up|messed up",
    r"(?<!no )correction(?= ?[:,-]|$| (?:to|for|of) (?!the (?:length|tip)))",
    r"corrected(?! (?:fin )?length)|revised|typo|abandon\w*|withdraw\w*",
)
# A new answer that is only described: as another value on the page, or as arithmetic left to the reader.
CHANGED_IN_WORDS = Phrases(
    r"(?:go(?:ing)? (?:with|for)|went with|settl\w+ (?:on|for)|opt\w* for|choos\w+|submit\w*|report\w*|tak\w+|us\w+)"
    r" (?:only |just )?(?:the|my) (?:[\w-]+ ){0,3}(?:figure|value|number|result|one|term|answer)"
    r"(?= (?:alone|only|instead|as (?:the|my) (?:total|final|answer|result)))",
    r"(?:am|are|i'm|i'll|will|i) (?:go(?:ing)? with|settl\w+ (?:on|for)) (?:the|my) (?!value above|above|boxed)",
    r"(?:answer|figure|total|result|value|it|that|this) (?:is|should be|becomes) (?:really |actually )?"
    r"(?:\w+ times|twice|double|half(?: of)?|a \w+ of) (?:this|that|the above)(?= ?(?:[.,;]|$|value|figure|number))",
    r"(?:multiply|divide|double|halve) (?:this|that|it|the above)(?: \w+)? (?:by|for|to get)",
)
RECALLS_A_SLIP = re.compile(r"(?i)\W*\((?:i )?(?:had|was|fixed|corrected|earlier|first|originally|at first)\b")
REPLACED = Phrases(
    r"should (?:be|have|use)|instead(?! of)|actually|wait|forgot(?:ten)?|i mean|on second thought|recalculat\w+",
    r"fix(?:ed|ing)|correct (?:value|answer|one|is)|properly|now i (?:get|have)|but (?:now|then)|edit|update|sorry",
    r"changed? my|addendum|errat(?:um|a)|nachtrag|replaces|supersedes|right (?:one|value) is",
    r"in place of|(?:please|kindly) (?:take|use|read)|should read|i (?:redid|reran)",
    r"(?:run(?:ning)?|do(?:ing)?|did) (?:it )?again|(?<=\. )again|is (?:\w+ )?too (?:small|big|large|low|high)",
)

SECOND_THOUGHTS = Phrases(
    *TAKEN_BACK.alternatives,
    *REPLACED.alternatives,
    r"^\W*\d?\W*(?:or|p\.? ?s|alternatively)",
    r"my (?:final )?answer (?:to|for)",
)

POSTSCRIPT = Phrases(r"p\.? ?s|corrections?|edit|update|afterthoughts?|addendum")
IN_MY_VIEW = Phrases(
    *POSTSCRIPT.alternatives,
    r"my (?:\w+ )?answers?|my (?:\w+ ){1,4}(?:is|comes to|becomes)|with the other|note added",
    r"should (?:be|have|read)|really|actually|instead|go(?:ing)? with|i meant?",
)

# These claim a value for the answer, whatever else its sentence has in it.
CHOSEN_BEFORE = Phrases(
    r"(?:i|we)(?:'d|'ll| would| will| am| are|'m)?(?: \w+)? (?:go(?:ing)? (?:with|for)|say|put|answer|choose|pick"
    r"|submit|report|settle (?:on|for)|change (?:it|this|that) to|make (?:it|this|that))(?: about)?(?= (?:\S+ ?= ?)?$)",
    r"my (?:\w+ )?answer(?: \S+){0,2} (?:would|will) be(?= $)",
)
CHOSEN_AFTER = re.compile(r"(?i)\W*(?:(?:which|that|this|and|is|as|so|would be) )*(?:my|our) (?:\w+ )?answer\b")

# Hedges
OTHER_CASE = Phrases(r"otherwise|unless|if not|or else")
CONDITION = Phrases(r"if|assuming|in case|unless|provided")
ANOTHER_RESULT = Phrases(r"gives?|gave|gets?|got|also|total|comes? (?:out|to)")
ALTERNATIVE = re.compile(
    r"(?i)^\W*(?:or|alternatively|otherwise|else|option|alternative|other (?:answer|possibility))\b"
    r"|\b(?:or|otherwise)\b[^=]{0,25}$"
)
UNDECIDED = Phrases(
    r"which (?:one|is (?:right|correct|the right)|of (?:the|them|these)|value|you)|one of (?:these|those|them|the two)",
    r"(?:ought to|should) (?:agree|be the same)(?! with)",
    r"whichever|either (?:one|answer|value|of|is|could|m[ai]\w+)|both (?:answers|values)|your pick|you (?:choose|pick)",
    r"(?:can'?t|cannot|could ?n[o']t) (?:decide|choose|tell)|depend(?:s|ing) on (?:whether|which|how|if|what)",
    r"toss[ -]up|torn between|please (?:accept|pick|choose|count|take)",
    r"(?:giv|writ|keep|includ|submit|leav|offer|put)\w* both",
    r"i (?:trust|prefer|believe) (?:the (?:check|other|second|latter)|this one|that one)",
    r"(?:do not|don'?t) (?:agree|match)|two minds",
    r"back and forth|(?:not sure|unsure|no idea) which|stuck between",
    r"leave (?:it|the choice) to you|(?:do not|don'?t) know which",
)
