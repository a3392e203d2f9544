"""An archive's questions, within a budget."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from indexer.errors import InputError
from indexer.progress import Progress
from indexer.text.words import words_of
from namenorm.archive.index import Index, archive_of
from namenorm.asking.budget import Size, usual_budget
from namenorm.asking.checks import checks_in
from namenorm.asking.known_names import sheet_for
from namenorm.asking.leads import gathered_leads, searched_leads
from namenorm.asking.selection import Selector
from namenorm.asking.suspicion import suspicion_of
from namenorm.files.questions.sheet import INSTRUCTIONS, Part, Question, Sheet, questions_file, size_of
from namenorm.resolving.answers.reliability import QUESTIONS_TO_A_CHECK
from namenorm.resolving.answers.running_text import RunningText
from namenorm.resolving.answers.scopes import Coder

_LEAST_SIZE = 2 * size_of(INSTRUCTIONS)


class Questionnaire(NamedTuple):
    questions: list[Question]
    sheet: Sheet
    speech_size: int
    """In bytes."""

    def parts(self, sent: Collection[str] = ()) -> list[Part]:
        """Without the questions and the whole parts that have these codes."""
        parts = self.sheet.parts(self.questions)
        done = {*sent, *(code for part in parts if part.code in sent for code in part.codes)}
        rest = self.sheet.parts(one for one in self.questions if one.code not in done)
        return [part for part in rest if part.code not in sent]


def questionnaire(
    index: Index, listed: Sequence[str], budget: Size | None, part_size: Size, progress: Progress
) -> Questionnaire:
    """Answered questions keep their room in the budget, so a second round has only what is new."""
    archive = archive_of(index)
    snapshot, answered = archive.snapshot(), archive.answered()
    coder = answered.coder if answered else Coder(RunningText.of(snapshot))
    text, speech_size = coder.text, size_of(coder.text.text)
    most = budget.in_bytes(speech_size) if budget else usual_budget(len(text.words), speech_size)
    for option, size in (("--budget", most), ("--part-size", part_size.in_bytes(speech_size))):
        if size < _LEAST_SIZE:
            raise InputError(
                f"{size:,} bytes leave no room for questions; give {option} {_LEAST_SIZE} or more"
            )
    decisions = archive.decisions_for_search(snapshot)
    listed = list(dict.fromkeys([*listed, *snapshot.classification.listed]))
    sheet = sheet_for(listed, archive.noted(), coder, most, part_size.in_bytes(speech_size))
    if not len(text.words):
        return Questionnaire([], sheet, speech_size)
    given = [one.written for one in answered.names(decisions).values()] if answered else []
    leads = [
        *gathered_leads(index.names(names=listed, progress=progress), text),
        *searched_leads(archive, text, list(dict.fromkeys([*listed, *given])), progress),
    ]
    settled = _words_of([*listed, *decisions.vouched, *decisions.left_alone], text)
    selector = Selector(coder, snapshot.language, suspicion_of(text, snapshot.language), leads, settled)
    ranked = selector.ranked(most)
    every_check = checks_in(coder, np.where(settled, 1, selector.doubt), snapshot.language)
    checks = list(islice(every_check, len(ranked) // QUESTIONS_TO_A_CHECK))

    def with_checks(questions: list[Question]) -> list[Question]:
        return [*questions, *checks[: len(questions) // QUESTIONS_TO_A_CHECK]]

    def size_with(count: int) -> int:
        return size_of(questions_file(sheet.parts(with_checks([one.question for one in ranked[:count]]))))

    fitting = ranked[: bisect_right(range(1, len(ranked) + 1), most, key=size_with)]
    codes = answered.answers.codes if answered else set()
    checks = [one for one in checks if one.code not in codes]
    return Questionnaire(with_checks(selector.unanswered(fitting, codes)), sheet, speech_size)


def _words_of(phrases: Iterable[str], text: RunningText) -> NDArray[np.bool_]:
    marked = np.zeros(len(text.words), bool)
    for words in filter(None, map(words_of, phrases)):
        marked[text.words_in(words)] = True
    return marked
