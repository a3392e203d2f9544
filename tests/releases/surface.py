"""List the public surface, one fact a line: python -m tests.releases.surface > tests/releases/surface.txt"""

import dataclasses
import inspect
import json
import tempfile
import zipfile
from io import BytesIO
from pathlib import Path

import click
from click.testing import CliRunner
from whoosh import index as whoosh_index

import namenorm
from namenorm.cli import main
from namenorm.web.guards import Guard
from namenorm.web.server import application

REQUIRES = " requires "
_PUBLIC_MEMBERS = {"Model": {"save"}, "InputError": set(), "RootFilter": {"__init__", "__call__"}}
_PUBLIC_DUNDERS = ("__init__", "__iter__", "__enter__", "__exit__")
_TALK = "1\n00:00:01,000 --> 00:00:04,000\nANCHOR: So Gaddafi met Gaddafi, and Colonel Qaddafi left.\n"
_OTHER_TALK = "Then Khrushchev met Nehru, and later Khrushchev wrote, but Kruschev left."
_WHOOSH_FIELDS = ("id", "recording", "text")
_TABLES = ("namenorm-changes.csv", "namenorm-summary.csv", "namenorm-doubtful.csv")


def facts():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (talk := folder / "talk.srt").write_text(_TALK)
        (other_talk := folder / "other.txt").write_text(_OTHER_TALK)
        namenorm.index(talk, folder / "index")
        namenorm.index(other_talk, folder / "other-index")
        with namenorm.Index(folder / "index") as index, namenorm.Index(folder / "other-index") as other:
            return {
                *_of_python(),
                *_of_results(index, talk, folder),
                *_of_command(main, "namenorm"),
                *_of_outputs(folder),
                *_of_tables(other_talk, folder / "copies"),
                *_of_whoosh(folder / "index"),
                *_of_routes(index, talk),
                *_of_review(other),
            }


def _of_python():
    for name in namenorm.__all__:
        yield f"python {name} exists"
        if not inspect.isclass(value := getattr(namenorm, name)):
            yield from _of_signature(f"python {name}", value)
            continue
        members = {one for one in vars(value) if not one.startswith("_") or one in _PUBLIC_DUNDERS}
        for member in _PUBLIC_MEMBERS.get(name, members):
            yield f"python {name}.{member} exists"
            if callable(method := getattr(value, member)):
                yield from _of_signature(f"python {name}.{member}", method)


def _of_signature(subject, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        name, default = parameter.name, parameter.default
        if parameter.kind is parameter.VAR_POSITIONAL:
            yield f"{subject} takes any further arguments"
            continue
        yield f"{subject} takes {name}"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{subject} takes {name} in place {place}"
        if default is parameter.empty:
            yield f"{subject}{REQUIRES}{name}"
        elif not callable(default):
            yield f"{subject} defaults {name} to {default!r}"


def _of_results(index, talk, folder):
    (mention, *_), (found,) = index.search("Gaddafi", explain=True), index.classes()
    results = {
        "a mention": mention,
        "an explanation": mention.explanation,
        "a ranked passage": index.search_topic("Gaddafi")[0],
        "a line": index.transcript(talk)[0],
        "a class": found,
        "a member": found.members[0],
        "a variant": namenorm.expand("Gaddafi")[0],
        "a list of changes": (changes := namenorm.normalize(talk, [found], None)),
        "a change": changes[0],
        "a name": (name := index.names()[0]),
        "a name's spelling": name.spellings[0],
        "a comparison": namenorm.compare("Gaddafi", "Qaddafi"),
        "a report": namenorm.index([], folder / "index"),
    }
    for subject, result in results.items():
        if isinstance(result, tuple):
            yield f"python {subject} is the tuple {', '.join(result._fields)}"
        elif isinstance(result, list):
            yield f"python {subject} is a list"
        yield from (f"python {subject} has {name}" for name in _attributes(result))


def _attributes(result):
    if dataclasses.is_dataclass(result):
        return [field.name for field in dataclasses.fields(result)]
    return [name for name in getattr(result, "__dict__", ()) if not name.startswith("_")]


def _of_command(command, path):
    yield f"{path} exists"
    arguments = [one for one in command.params if isinstance(one, click.Argument)]
    for parameter in command.params:
        is_argument = parameter in arguments
        for flag in [f"argument {arguments.index(parameter)}"] if is_argument else parameter.opts:
            yield f"{path} takes {flag}" + " with no value" * getattr(parameter, "is_flag", False)
            yield from [f"{path}{REQUIRES}{flag}"] * parameter.required
            yield from [f"{path} repeats {flag}"] * (parameter.multiple or parameter.nargs < 0)
            yield from (f"{path} takes {flag} {one}" for one in getattr(parameter.type, "choices", ()))
            if isinstance(parameter.default, str | float | int) and parameter.default is not False:
                yield f"{path} defaults {flag} to {parameter.default}"
    for name, subcommand in getattr(command, "commands", {}).items():
        yield from _of_command(subcommand, f"{path} {name}")


def _of_outputs(folder):
    def printed(command):
        arguments = [str(folder / word[1:]) if word.startswith("@") else word for word in command.split()]
        return CliRunner().invoke(main, arguments, catch_exceptions=False).stdout

    (folder / "classes").write_text("Gaddafi\tQaddafi\nIran\n")
    (folder / "pairs").write_text("Gaddafi\tQaddafi\n")
    (folder / "qrels").write_text("q 0 p 1\n")
    (folder / "run").write_text("q Q0 p 1 1 x\n")
    (folder / "table").write_text("name,town\nJohn Doe,Rome\nJane Doe,Oslo\nJ. Doe,Bern\n")
    searches = ["search Gaddafi", "search Gaddafi --explain", "search --topic Gaddafi"]
    for command in (
        *(f"{search} --index @index --format jsonl" for search in searches),
        "names --index @index --format jsonl",
        "evaluate paice @classes --sweep --format jsonl",
        "evaluate retrieval @qrels @run @run --format jsonl",
        "evaluate retrieval @qrels @run --format jsonl",
        "evaluate retrieval @qrels @run --per-query --format jsonl",
        "evaluate perplexity @pairs --model speech --format jsonl",
        "evaluate transliteration @pairs --model de-en --format jsonl",
    ):
        for line in printed(command).splitlines():
            yield from _of_json(f"output of {command}", json.loads(line))
    yield from _of_json("output of cluster", json.loads(printed("cluster --index @index --format json")))
    for found in json.loads(printed("cluster @table --column name --format json"))["classes"]:
        yield from _of_json("output of cluster", {"classes": [found]})
    for command in (*searches, "names"):
        yield from _of_columns(
            f"output of {command} as CSV", printed(f"{command} --index @index --format csv")
        )
    yield from _of_columns("output of cluster as rows", printed("cluster @table --column name --format rows"))
    for command in (
        "evaluate paice @classes --sweep --format tsv",
        "evaluate retrieval @qrels @run --format tsv",
        "evaluate retrieval @qrels @run --per-query --format tsv",
        "evaluate perplexity @pairs --model speech --format tsv",
        "evaluate transliteration @pairs --model de-en --format tsv",
    ):
        yield from _of_columns(f"output of {command}", printed(command), "\t")
    for command in (
        "expand Gaddafi",
        "transliterate Chekhov --model en-ru",
        "search Gaddafi --index @index --format trec",
    ):
        yield f"output of {command} has {len(printed(command).splitlines()[0].split())} fields"


def _of_tables(talk, copies):
    """No hit is certain, so the one that is not listed is left in doubt."""
    namenorm.normalize(talk, None, copies, names={"Khrushchev": [], "Jawaharlal": ["Nehru"]}, min_score=1)
    for table in _TABLES:
        yield from _of_columns(f"table {table}", (copies / table).read_text("utf-8"))


def _of_whoosh(folder):
    with whoosh_index.open_dir(folder).searcher() as searcher:
        yield from (f"plain Whoosh finds {field}" for field in _WHOOSH_FIELDS if field in searcher.document())


def _of_routes(index, talk):
    app = application(index, Guard("127.0.0.1", None))
    for rule in app.url_map.iter_rules():
        yield from (f"route {method} {rule.rule} exists" for method in rule.methods & {"GET", "POST"})
    client, asked = app.test_client(), {"q": "Gaddafi", "explain": "1", "file": str(talk)}
    decided = client.post("/api/decisions", json={"action": "root", "spellings": ["Gaddafi"]})
    yield from _of_json("route POST /api/decisions", decided.json)
    verdict = client.post(
        "/api/review", json={"verdict": "same", "name": "Gaddafi", "spellings": ["Qaddafi"]}
    )
    yield from _of_json("route POST /api/review", verdict.json)
    for route in (
        "search",
        "transcript",
        "classes",
        "decisions",
        "names",
        "nearby",
        "review",
        "examples",
        "glossary",
        "copies",
    ):
        yield from _of_json(f"route GET /api/{route}", client.get(f"/api/{route}", query_string=asked).json)
    for route in ("search.csv", "names.csv", "glossary.csv"):
        yield from _of_columns(
            f"route GET /api/{route}", client.get(f"/api/{route}", query_string=asked).text
        )
    with zipfile.ZipFile(BytesIO(client.get("/api/copies.zip").data)) as copies:
        yield from (f"route GET /api/copies.zip has {name}" for name in copies.namelist())
    yield from _of_json("route POST /api/review/undo", client.post("/api/review/undo", json={}).json)
    yield from _of_json("route that fails", client.get("/api/search").json)


def _of_review(index):
    """The lists that are empty once every spelling is decided."""
    client = application(index, Guard("127.0.0.1", None)).test_client()
    for route in ("review", "search"):
        answer = client.get(f"/api/{route}", query_string={"q": "Khrushchev", "min_score": 1})
        yield from _of_json(f"route GET /api/{route}", answer.json)


def _of_json(subject, value, path=""):
    if isinstance(value, list) and value:
        yield from _of_json(subject, value[0], f"{path}[]")
    elif isinstance(value, dict) and not path.endswith("evidence"):
        for key, inner in value.items():
            yield f"{subject} has {path}.{key}"
            yield from _of_json(subject, inner, f"{path}.{key}")


def _of_columns(subject, table, delimiter=","):
    header = table.lstrip("\ufeff").splitlines()[0].split(delimiter)
    return (f"{subject} has {name} in column {place}" for place, name in enumerate(header))


if __name__ == "__main__":
    print(*sorted(facts()), sep="\n")
