"""A value that the student speaks for, and that went to no part. It may be a change of mind in unknown words."""

from collections.abc import Collection, Mapping, Sequence

from grader.intake.finding import cues
from grader.intake.finding.asked import Asked
from grader.intake.finding.candidate import Candidate
from grader.intake.finding.choice import Choice


def loose_end(
    stated: Sequence[Candidate], taken: Collection[Candidate], choices: Mapping[Asked, Choice | None]
) -> Candidate | None:
    """The last such value that some part could have for its answer, and that the page has not worked out."""
    known = [each for each in stated if each.computed or each in taken]
    for each in reversed(stated):
        if not _is_spoken_for(each):
            continue
        parts = [asked for asked in choices if asked.fits(each) and not asked.is_other_kind(each)]
        if each in taken:
            # It is in doubt under one problem, but may be meant for another.
            is_in_doubt = any(choice and choice.doubt and each in choice.candidates for choice in choices.values())
            is_postscript = cues.POSTSCRIPT.search(each.line.text) and not each.corrects
            if is_in_doubt and is_postscript and any(asked.wording.number != each.problem for asked in parts):
                return each
        elif parts and not any(parts[0].fits(other) and parts[0].are_close(each, other) for other in known):
            return each
    return None


def _is_spoken_for(value: Candidate) -> bool:
    is_chosen = cues.CHOSEN_BEFORE.search(value.claim.lead) or cues.CHOSEN_AFTER.match(value.claim.tail)
    if is_chosen and not (value.given or value.given_up or value.taken_back or value.computed):
        return True
    if value.is_accounted_for or value.computed or value.taken_back:
        return False
    return value.hedged or bool(cues.IN_MY_VIEW.search(value.claim.lead))
