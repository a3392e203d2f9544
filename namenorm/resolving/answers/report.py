"""Tell how many answers were read, and how many cannot be used."""

from collections import defaultdict

from indexer.progress import log
from namenorm.defaults import MIN_SCORE_TO_CORRECT
from namenorm.files.questions.answers import Answers
from namenorm.resolving.answers.grounding import Grounding


def report(answers: Answers, grounding: Grounding) -> None:
    log.info("Answers: %s", answers.summary)
    if not answers.codes:
        log.warning("no answer was found; each is a line such as `Chikovsky -> Tchaikovsky`, and its code")
    lines = defaultdict(list)
    lines["not understood"] = answers.not_understood
    lines["quoting words that these transcripts lack"] = [one.place for one in grounding.misplaced]
    for one in grounding.grounded:
        if one.fault:
            lines[one.fault.value].append(one.answer.place)
    for cause, places in lines.items():
        if places:
            log.warning("answers %s: %d, such as %s", cause, len(set(places)), places[0])
    for file, reliability in grounding.reliabilities.items():
        if reliability < MIN_SCORE_TO_CORRECT:
            log.warning(
                "%s: it changes names that are right, so all of it is doubtful; ask a stronger model", file
            )
