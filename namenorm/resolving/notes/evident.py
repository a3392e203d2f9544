"""The noted names that are worth showing even if nobody spoke them."""

from collections.abc import Iterable

from indexer.lexicon.tally import lexicon_of
from indexer.text.language import rarest_zipf
from indexer.text.passages import Passage
from namenorm.files.notes.document import Document
from namenorm.forms.name_rules import name_rules
from namenorm.resolving.capitals import runs_in
from namenorm.resolving.detection import Detector
from namenorm.resolving.notes.wording import RARE_ZIPF, prose_of


def evident_names(documents: Iterable[Document], possible: Iterable[str], language: str) -> list[str]:
    """Those that would be detected in a transcript and are rare, since a heading gives capitals to any word.

    A given name with one more word counts too, though in a list it only ever opens a line.
    """
    passages = [Passage("", "", "", 0, text) for one in documents for _, text in prose_of(one)]
    if not (lexicon := lexicon_of(passages)).words:
        return []
    detected = Detector(lexicon, language, runs_in(passages, language)).names().evident

    def is_evident(name: str) -> bool:
        words = name.split()
        if words[0] in name_rules().given_names and len(words) == 2:
            return lexicon.count(words) > 0 and min(map(len, words)) > 1
        return name in detected and rarest_zipf(name, language) < RARE_ZIPF

    return list(filter(is_evident, possible))
