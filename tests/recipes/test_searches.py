"""What the scores of search are fitted on."""

import pytest

from indexer.formats.transcript import read_transcript
from indexer.text.words import phrase_of
from namenorm.files.lists import read_queries
from namenorm.proposing.models import models_with
from recipes.parallel_speech import held_out_names, read_corpora
from recipes.searches import FOLDS, Searches


@pytest.fixture(scope="module")
def corpora(data):
    return read_corpora(data)


def test_no_training_text_is_in_a_dev_task(corpora, data):
    files = [file for name in ("reference", "haystack") for file in data.glob(f"*/dev/{name}.jsonl")]
    dev = {phrase_of(passage.text) for file in files for passage in read_transcript(file).passages()}
    utterances = [one for own in corpora.values() for corpus in own.values() for one in corpus]
    said = {phrase_of(one.said.text) for one in utterances}
    heard = {phrase_of(passage.text) for one in utterances for passage in one.heard.values()}
    assert min(len(dev), len(said)) > 10_000
    assert [text for text in dev & said if text.count(" ") > 3] == []
    # A short sentence may be misheard as another, as "did" is for "do" in "How do you know that?"
    assert [text for text in dev & heard if text.count(" ") > 4] == []


def test_no_training_query_is_a_dev_query_and_errors_recur(corpora, data):
    models, calls = models_with("speech"), {"earnings": corpora["en"]["earnings"][:300]}
    searches = Searches(calls, "en", held_out_names(data), [], models.pronouncer)
    plans = [plan for plan in searches.archives.plans() if plan.words == 20_000]
    asked = [one for plan in plans for one in searches.of(plan, [models] * FOLDS)]
    dev = {phrase_of(name) for _, name in read_queries(data / "earnings21" / "dev" / "queries.tsv")}
    assert len(asked) > 300
    assert dev.isdisjoint(query.phrase for query, _ in asked)
    assert max(sum(one.phrase != query.meant for one in search.spoken_at) for query, search in asked) > 50
