import json
import pickle

import pytest
import sympy

import matchproof
from matchproof import BadInput, Instance, NotApplicable, formats

p, q = sympy.symbols("p q")
JUMP = Instance({"a": 3, "b": 1}, [{"a": "p", "b": 1}, {"b": 1}])
PLAIN = Instance({"a": 1, "b": 1}, [{"a": "p", "b": "3p/4"}, {"b": "1/2"}])


@pytest.fixture
def file(samples):
    return samples / "in-p.json"


@pytest.mark.parametrize(
    "given",
    ["3p/4", " 3 p / 4 ", "3*p/4", "0.75p", "3/4*p", "(3/4)p", "p*0.75", 3 * p / 4, 0.75 * p],
)
def test_spellings(given):
    assert Instance({"a": 1}, [{"a": given}]).arrivals == [{"a": 3 * p / 4}]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("2p", "above 1 at p = 1"),
        ("1/2p", "unclear whether p multiplies or divides; write '1p/2'"),
        ("p/0", "divides by zero"),
        (-p, "negative"),
        *((text, "multiple of p") for text in ("p^2", "1-p", "-p", "P", "p p", "p+print(1)")),
        *((x, "multiple of one symbol") for x in (p**2, 1 - p, p * q, sympy.sqrt(2) * p / 2)),
        (q, "an instance has one symbol"),
    ],
)
def test_anything_else_is_refused_with_its_place(given, cause):
    with pytest.raises(BadInput, match=f"arrival ., resource 'a': .*{cause}"):
        Instance({"a": 1}, [{"a": "p"}, {"a": given}])


@pytest.mark.parametrize(
    "make",
    [
        lambda: Instance({"a": "p"}, []),
        lambda: Instance({"a": p}, []),
        lambda: Instance({"a": 1}, [{"a": 1}], {"1": "p"}),
        lambda: matchproof.Adwords({"a": 1}, [{"a": "p"}]),
    ],
)
def test_only_a_probability_may_be_in_p(make):
    with pytest.raises(BadInput, match="number"):
        make()


@pytest.mark.parametrize(
    "text",
    [
        "arrival,a,b\n1,p,3p/4\n2,,1/2\n",
        "arrival;a;b\n1;p;0,75p\n2;0;0,5\n",
        ",a,b\n1,p,3*p/4\n2,0,0.5\n",
        "arrival,resource,probability\n1,a,p\n1,b,3p/4\n2,b,1/2\n",
        formats.dumps(PLAIN),
    ],
)
def test_files(text):
    assert formats.loads(text) == PLAIN


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b,c\np,p,p\np/2,p,0\n", "ambiguous whether 'a' is a resource"),
        ("x,p,p/2\ny,0,p\n", "expected a header"),
        ("arrival,a,b\n1,p^2,1-p\n2,1,1\n", "line 2, resource 'a': .* multiple of p"),
        ('{"resources": {"a": 1}, "arrivals": [{"a": 3p/4}]}', "in quotes"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(text, cause):
    with pytest.raises(BadInput, match=cause):
        formats.loads(text)


def test_arrays_graphs_and_pickles():
    import networkx

    assert matchproof.from_matrix([[p, "3p/4"], [0, 0.5]]) == PLAIN
    assert matchproof.from_matrix(sympy.Matrix([[p, 3 * p / 4], [0, 0.5]])) == PLAIN
    edges = [
        (t, i, {"probability": x}) for t, row in enumerate(PLAIN.arrivals) for i, x in row.items()
    ]
    assert matchproof.from_graph(networkx.Graph(edges), [0, 1]) == PLAIN
    assert pickle.loads(pickle.dumps(PLAIN)) == PLAIN != PLAIN.at(1)


def test_weights_in_p_are_not_stored():
    (_, u), *_ = matchproof.reduce(JUMP, "lemma-3.3")
    with pytest.raises(BadInput, match="cannot store"):
        formats.dumps(u)


@pytest.mark.parametrize("name", ["estimate", "match_chances", "opt_policy", "game"])
def test_other_functions_refuse(name):
    with pytest.raises(NotApplicable, match="needs numbers"):
        getattr(matchproof, name)(JUMP)


@pytest.mark.parametrize(
    "words",
    ["eval --estimate", "eval --explain", "eval --vanishing", "game", "report --out r.html"],
)
def test_other_commands_refuse(matchproof_cli, file, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command, *options = words.split()
    run = matchproof_cli(command, file, *options)
    assert run.status == 2 and "needs numbers" in run.err and not run.out


def test_eval(matchproof_cli, file):
    found = matchproof_cli("eval", file, "--algorithm", "greedy", "--json").json["functions"]
    pieces = [
        (
            x["from"]["exact"],
            x["to"]["exact"],
            x["includes_from"],
            [c["exact"] for c in x["coefficients"]],
        )
        for x in found["algorithm"]
    ]
    assert pieces == [("0", "1/3", False, ["1"]), ("1/3", "1", True, ["1", "3"])]
    least = found["least"]
    assert (least["ratio"]["exact"], least["at"]["exact"], least["reached"]) == (
        "1/2",
        "1/3",
        False,
    )
    assert matchproof_cli("eval", file, "--p", "1/3", "--json").json["benchmark"]["exact"] == "2"
    for number in ("0", "2", "q"):
        assert "--p: " in matchproof_cli("eval", file, "--p", number).err


def test_reduce(matchproof_cli, tmp_path):
    rows = [dict.fromkeys(row, "p") for row in ("ab", "ab", "ac")]
    (file := tmp_path / "path.json").write_text(
        json.dumps({"resources": {"a": 3, "b": 2, "c": 1}, "arrivals": rows})
    )
    run = matchproof_cli("reduce", file, "--by", "lemma-3.1", "--json")
    assert (run.status, run.json["status"], run.json["p"]) == (0, "symbolic", None)
    run = matchproof_cli("reduce", file, "--by", "lemma-3.1", "--algorithm", "opt")
    assert run.status == 1 and "at p = 1/3, opt(ν) = 71/27 and E[opt(u)] = 8/3" in run.out
    assert "opt(ν) ≤ E[opt(u)] for every p" in run.out


def test_pictures(matchproof_cli, file, tmp_path):
    for name in ("ratio.svg", "ratio.tex"):
        assert not matchproof_cli(
            "eval", file, "--algorithm", "greedy", "--draw", tmp_path / name
        ).status
        assert "least ratio 1/2, as p" in (tmp_path / name).read_text()
    assert "<img" in matchproof.evaluate(JUMP, "greedy")._repr_html_()
    assert ">3p/4<" in PLAIN._repr_svg_()
    large = matchproof.family("triangle", 9, p="p")
    assert "probabilities in p" in large._repr_html_()
    with pytest.raises(NotApplicable, match="a drawing of this size"):
        matchproof.draw(large)
