"""A glossary is read the right way round, or refused."""

import pytest

import namenorm
from namenorm.files.glossaries import read_classes, read_glossary
from namenorm.results import Spelling

BOTH = [["Vercel", "Verscell", "ver cell"], ["Claude", "cloud"]]


def merged(entries):
    wrong_of = {}
    for right, *wrong in entries:
        wrong_of.setdefault(right, []).extend(wrong)
    return [[right, *wrong] for right, wrong in wrong_of.items()]


@pytest.mark.parametrize("as_classes", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "Verscell -> Vercel\nver cell=>Vercel\ncloud → Claude\n",
        "# mine\nwrong -> right\n- Verscell, ver cell --> Vercel  # the host\n- Claude <- cloud\n",
        'Verscell | ver cell\t->\tVercel\n"cloud" -> "Claude"\n',
        "Vercel: Verscell | ver cell\nClaude: cloud\n",
        "Vercel:\n  - Verscell\n  - ver cell\nClaude: [cloud]\n",
        '{"Vercel": ["Verscell", "ver cell"], "Claude": ["cloud"]}',
        '{"custom_spelling": [{"from": ["Verscell", "ver cell"], "to": "Vercel"},'
        ' {"to": "Claude", "from": "cloud"}]}',
        "Incorrect Name,Right (as written)\nVerscell,**Vercel**\nright,wrong\n"
        'Vercel,"ver cell"\nClaude (the model),cloud\n',
        "Verscell —> Vercel // the host\nver cell > Vercel (host)\ncloud -> Claude - the model\n",
        '{"Vercel": ["Verscell"], "Claude": ["cloud"], "Vercel": ["ver cell"]}',
        "Our list,Details\nfrom,to\nVerscell,Vercel\nver cell,Vercel\ncloud,Claude\n",
        "from,to\nVerscell,Vercel\nver cell,Vercel\ncloud,Claude\n",
        'find,replace,notes\n"Verscell, ver cell",Vercel,"a -> b, mostly"\ncloud,Claude\n',
        "My fixes\n\nWrong;Right\nVerscell|ver cell;Vercel\n;\ncloud;Claude\n",
        "Correct,Misheard\nVercel,Verscell,ver cell\nClaude,cloud\n",
        "id\tWord\tReplace with\n1\tVerscell; ver cell\tVercel\n2\tcloud\tClaude\n",
        "replace,with\nVerscell,Vercel\nver cell -> Vercel\ncloud,Claude\n",
        "variant 1,variant 2,root\nVerscell,ver cell,Vercel\ncloud,,Claude\n",
        "| Heard | Name |\n|---|:---:|\n| Verscell, ver cell | Vercel |\n| cloud | Claude |\n",
    ],
)
def test_the_direction_comes_from_the_file(write, text, as_classes):
    assert merged(read_glossary(write("glossary", text), as_classes=as_classes).entries) == BOTH


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (
            "Vercel\nKing, Jr.\nMission: Impossible\nC#\n",
            ["Vercel", "King, Jr.", "Mission: Impossible", "C#"],
        ),
        ("- [ ] Vercel\n* **Ng**\nSupabase:2\nSiobhan? \n", ["Vercel", "Ng", "Supabase", "Siobhan"]),
        ("Names\nVercel\nGPT-4\n", ["Vercel", "GPT-4"]),
        ("Guests:\n- Ada Lovelace\n- Ng\n", ["Ada Lovelace", "Ng"]),
        ("word-01\tVercel\nfull-02\tAda Lovelace\n", ["Vercel", "Ada Lovelace"]),
        ("Vercel,12\nGPT-4,3\n", ["Vercel", "GPT-4"]),
        ("role,name\nhost,Ada Lovelace\n", ["Ada Lovelace"]),
        ("Vercel, Supabase, Ada Lovelace\n", ["Vercel", "Supabase", "Ada Lovelace"]),
        ('{"names": ["Vercel", "Supabase"]}', ["Vercel", "Supabase"]),
        ('["Vercel", "Supabase"]', ["Vercel", "Supabase"]),
    ],
)
def test_a_list_may_hold_right_spellings_alone(write, text, names):
    assert read_glossary(write("names", text)).entries == [[name] for name in names]


@pytest.mark.parametrize(
    "text", ["Ng\nKing, Junior -> King, Jr.\n", 'wrong,right\nNg\n"King, Junior","King, Jr."']
)
def test_names_and_entries_may_be_mixed(write, text):
    assert sorted(read_glossary(write("names", text)).entries) == [["King, Jr.", "King, Junior"], ["Ng"]]


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("Verscell,Vercel\nk8s,Kubernetes\n", "wrong -> right"),
        ("Ng\nVerscell, Vercel\n", "line 2.*wrong -> right"),
        ("k8s\tKubernetes\n", "wrong -> right"),
        ("Verscell = Vercel\n", "wrong -> right"),
        ("source,target\nVerscell,Vercel\n", "head the columns"),
        ("wrong,wanted\nVerscell,Vercel\n", "head the columns"),
        ("right -> wrong\nVercel -> Verscell\n", "wrong -> right"),
        ('{"Verscell": "Vercel"}', "with a list"),
        ('[["Verscell", "Vercel"]]', "from and to"),
        ("a -> b -> c\n", "give one a line"),
        ("Verscell <-> Vercel\n", "give one a line"),
        ("Verscell - Vercel\n", "wrong -> right"),
        ("wrong,right\nVerscell,\n", "no right spelling"),
        ("wrong,right\nVerscell,#N/A\n", "no right spelling"),
        ('[{"from": "Verscell", "to": ""}]', "no right spelling"),
        ('{"people": ["Siobhan", "Claude"]}', "may be a heading"),
        ("Models: Claude\nTools: Vercel\n", "may be a heading"),
        ("Wrong\nRight\nVerscell\nVercel\n", "as CSV"),
        ("um ->\n", "no right spelling"),
        ("wrong,right\nKing Junior,King, Jr.\n", "quote"),
        ('{"Vercel": [', "JSON cannot be read"),
        ("# nothing\n", "no names"),
    ],
)
def test_an_unclear_glossary_is_refused_with_the_remedy(write, text, remedy):
    with pytest.raises(namenorm.InputError, match=f"glossary.csv.*{remedy}"):
        read_glossary(write("glossary.csv", text))


@pytest.mark.parametrize("form", ["tsv", "json"])
@pytest.mark.parametrize(
    "classes",
    [
        [["Right", "Wright"], ["Vercel", "Verscell"]],
        [["Mission: Impossible"], ["Star Wars: Andor"]],
        [["Sly: Slyer", "Sly Slyer"], ["A->B", "A-B"]],
    ],
)
def test_exported_classes_mean_what_they_meant(write, classes, form):
    spelt = [namenorm.NameClass(tuple(Spelling(text, 1, None) for text in own)) for own in classes]
    assert read_classes(write("classes", namenorm.export(spelt, form))) == classes


def test_classes_under_a_header_of_unknown_direction_are_refused(write):
    with pytest.raises(namenorm.InputError, match="head the columns"):
        read_classes(write("classes", "wrong\twanted\nVerscell\tVercel\n"))


DIRECTORY = "mentions  recordings  name: its spellings (how often)\n"
CLASSES_MARK = "# namenorm classes: only tabs part the spellings"
COLUMNS = "name,mentions,recordings,spellings,doubt\n"


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        (f"{DIRECTORY}   6   2  Nkrumah: Encrumer", ["Nkrumah", "Encrumer"]),
        (f"{DIRECTORY}   6   2  Encrumer -> Nkrumah", ["Nkrumah", "Encrumer"]),
        (
            f"{DIRECTORY}   6   2  Vercel (the host): Verscell (2), for sale",
            ["Vercel", "Verscell", "for sale"],
        ),
        (
            f"{DIRECTORY}   6   2  Vercel: for sale | Verscell (2)|Purcell",
            ["Vercel", "for sale", "Verscell", "Purcell"],
        ),
        (f"{DIRECTORY}Kubernetes: k8s, cube", ["Kubernetes", "k8s", "cube"]),
        (f'{DIRECTORY}"Rome": "Rome, and" | "Rome | or"', ["Rome", "Rome, and", "Rome | or"]),
        (f"{DIRECTORY}#  6   2  Rome: roam (1)\nNg", ["Ng"]),
        ("   6   2  Rome: Rome, and (2)", ["Rome", "Rome, and"]),
        (f'{COLUMNS}Vercel (the host),6,2,"Verscell, ver cell",0', ["Vercel", "Verscell", "ver cell"]),
        (f'{COLUMNS}Tim,6,2,"Tim, time",0', ["Tim", "Tim, time"]),
        (f"{COLUMNS}Verscell -> Vercel", ["Vercel", "Verscell"]),
        ('\ufeffright,wrong\r\nVercel,"Verscell, ver cell"\r\n', ["Vercel", "Verscell", "ver cell"]),
        ("right;wrong\n'+Minus;Plus Minus\n", ["+Minus", "Plus Minus"]),
        (f"{DIRECTORY}   6   2  Rome: Rome, and (2)".replace(" ", "\xa0"), ["Rome", "Rome, and"]),
        (f'{CLASSES_MARK}\t\n"Doe, John"\t"Doe, Jon"\n', ["Doe, John", "Doe, Jon"]),
        ('right,wrong\nKubernetes,"k8s, cube"\n', ["Kubernetes", "k8s", "cube"]),
    ],
)
def test_a_file_that_namenorm_wrote_may_be_edited(write, text, entry):
    assert read_glossary(write("names", text)).entries == [entry]


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        (f"{COLUMNS}King, Jr.,6,2,King Junior,0", "line 2.*quote a name"),
        (f"{COLUMNS}(delete),6,2,Verscell,0", "line 2.*no right spelling"),
        (f"{DIRECTORY}   6   2  : Verscell (2)", "line 2.*no right spelling"),
    ],
)
def test_a_faulty_edit_is_refused(write, text, remedy):
    with pytest.raises(namenorm.InputError, match=remedy):
        read_glossary(write("names", text))


@pytest.mark.parametrize(
    ("text", "entry", "warning"),
    [
        (f"{DIRECTORY}   6   2  Mission: Impossible", ["Mission: Impossible"], "read as one name"),
        ('\ufeffright,wrong\r\nKubernetes,"k8s, cube"\r\n', ["Kubernetes", "k8s, cube"], "as it stands"),
    ],
)
def test_what_may_be_an_edit_or_not_is_read_the_safe_way(write, caplog, text, entry, warning):
    assert read_glossary(write("names", text)).entries == [entry]
    assert "line 2" in caplog.text and warning in caplog.text
