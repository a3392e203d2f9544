"""Search engines as whole processes: python -m benchmarks.engine_peers ENGINE index|search FOLDER ARGUMENT

Each imports only its own library. A document is ten lines of an episode, which is about as long as a passage.
"""

import gzip
import re
import sys
from pathlib import Path

LINES = 10


def documents(episodes):
    """Each with its id."""
    for episode in sorted(Path(episodes).iterdir()):
        rows = [line.split("\t") for line in gzip.decompress(episode.read_bytes()).decode().splitlines()[1:]]
        for first in range(0, len(rows), LINES):
            yield f"{episode.name} {first // LINES}", " ".join(row[-1] for row in rows[first : first + LINES])


def words(name):
    return re.findall(r"\w+", name.lower())


def edits(word):
    """As Lucene's automatic fuzziness allows."""
    return 0 if len(word) < 3 else 1 if len(word) < 6 else 2


class Whoosh:
    def index(self, folder, episodes):
        from whoosh import fields, index

        schema = fields.Schema(id=fields.STORED, text=fields.TEXT(stored=True, phrase=False))
        with index.create_in(folder, schema).writer(limitmb=512) as writer:
            for key, text in documents(episodes):
                writer.add_document(id=key, text=text)

    def search(self, folder, name):
        from whoosh import index, query

        terms = [query.FuzzyTerm("text", word, maxdist=edits(word), prefixlength=0) for word in words(name)]
        return [hit["id"] for hit in index.open_dir(folder).searcher().search(query.And(terms), limit=None)]


class Tantivy:
    def index(self, folder, episodes):
        import tantivy

        schema = tantivy.SchemaBuilder()
        schema.add_text_field("id", stored=True, tokenizer_name="raw")
        schema.add_text_field("text", stored=True)
        writer = tantivy.Index(schema.build(), folder).writer()
        for key, text in documents(episodes):
            writer.add_document(tantivy.Document(id=key, text=text))
        writer.commit()
        writer.wait_merging_threads()

    def search(self, folder, name):
        from tantivy import Index, Occur, Query

        index = Index.open(folder)
        terms = [Query.fuzzy_term_query(index.schema, "text", word, edits(word)) for word in words(name)]
        searcher = index.searcher()
        found = searcher.search(
            Query.boolean_query([(Occur.Must, term) for term in terms]), searcher.num_docs
        )
        return [searcher.doc(address)["id"][0] for _, address in found.hits]


class Fts5:
    """It has no fuzzy terms, so it seeks the phrase."""

    def index(self, folder, episodes):
        import sqlite3

        with sqlite3.connect(Path(folder, "db")) as database:
            database.execute("create virtual table speech using fts5(id unindexed, text)")
            database.executemany("insert into speech values (?, ?)", documents(episodes))

    def search(self, folder, name):
        import sqlite3

        rows = sqlite3.connect(Path(folder, "db")).execute("select id from speech(?)", [f'"{name}"'])
        return [key for (key,) in rows]


ENGINES = {"whoosh": Whoosh, "tantivy": Tantivy, "fts5": Fts5}

if __name__ == "__main__":
    engine, job, *arguments = sys.argv[1:]
    print(*getattr(ENGINES[engine](), job)(*arguments) or (), sep="\n")
