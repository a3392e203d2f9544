"""The file in which a server's replies are kept as they come, so that none is paid for twice."""

import os
from collections.abc import Sequence
from pathlib import Path

from indexer.errors import InputError
from indexer.formats.transcript import ANSWERS_OPENING
from indexer.progress import Progress, log
from namenorm.asking.chat import Chat
from namenorm.files.escaping import printable
from namenorm.files.questions.answers import SENT, VERSION, Answers, text_in
from namenorm.files.questions.chatter import THINKING
from namenorm.files.questions.sheet import Part


class Replies:
    def __init__(self, path: Path) -> None:
        self._path, self.answers = path, Answers()
        text = text_in(path) if path.exists() else ""
        if text.strip() and not text.startswith(ANSWERS_OPENING):
            raise InputError(
                f"{path}: holds something other than a server's answers; give another file to -o"
            )
        self.answers.read(text, path)
        self._opening = "\n" if text.strip() else f"{ANSWERS_OPENING}{VERSION}\n"

    def collect(self, parts: Sequence[Part], chat: Chat, progress: Progress) -> None:
        self._append(self._opening * bool(parts or not self._path.exists()))  # a fault shows before it costs
        try:
            for part in progress(parts, "Asking", len(parts)):
                self._append(self._entry(part, chat))
        except KeyboardInterrupt:
            log.info("The replies so far are kept; to go on, run the same command again.")
            raise
        self.answers = Answers()
        self.answers.read(text_in(self._path), self._path)

    def _entry(self, part: Part, chat: Chat) -> str:
        """A part that got no answer is not sent again as it is, but its questions may be in other parts."""
        text, is_whole = chat.reply_to(part.text)
        lines = THINKING.sub("", text).replace("\t", "|").replace(SENT, "").split("\n")
        reply = "".join(f"{printable(line)}\n" for line in (lines if is_whole else lines[:-1]))
        (read := Answers()).read(reply, self._path)
        answered = sorted(read.codes.intersection(part.codes))
        if not is_whole:
            log.warning("a reply was cut short; to ask the rest, run again with a smaller --part-size")
        elif not answered:
            log.warning(
                "a reply has no answer; give a smaller --part-size, or ask another model with another -o"
            )
        sent = [part.code] if not answered else part.codes if is_whole else answered
        return f"\n# model: {printable(chat.model)}\n{reply}{SENT} {' '.join(sent)}\n"

    def _append(self, text: str) -> None:
        with self._path.open("ab") as file:
            file.write(text.encode(errors="replace"))
            file.flush()
            os.fsync(file.fileno())
