"""The noted names that are worth showing even if nobody spoke them."""

from collections.abc import Iterable

from indexer.lexicon.tally import lexicon_of
from indexer.text.language import rarest_zipf
from indexer.text.passages import Passage
from namenorm.files.notes.document import Document
from namenorm.forms.name_rules import name_rules
from namenorm.resolving.capitals import runs_in
from namenorm.resolving.detection import Detector
from namenorm.resolving.notes.wording import prose_of

_RARE_ZIPF = 3.3


def evident_names(documents: Iterable[Document], language: str) -> set[str]:
    """As a transcript's are detected. Headings give capitals to any word, so each must be distinctive too."""
    passages = [
        Passage("", "", "", 0, text) for one in documents for _, text in prose_of(one) if text.strip()
    ]
    if not passages or not (lexicon := lexicon_of(passages)).words:
        return set()
    return {
        name
        for name in Detector(lexicon, language, runs_in(passages, language)).names().evident
        if rarest_zipf(name, language) < _RARE_ZIPF or name.split()[0] in name_rules().given_names
    }
