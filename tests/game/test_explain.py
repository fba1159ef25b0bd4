"""The game's algorithm as a table: one who follows it by hand plays the algorithm."""

import itertools
import pickle
from fractions import Fraction

import pytest

from matchproof import Instance, game, value
from matchproof.algorithms.strategy import MOST_SHOWN


def by_the_table(found, nu):
    """Return the reward of following the rows and the remarks, with no code of the algorithm's."""
    names, weights = [name for group in found.shuffled for name in group], nu.resources
    rows = []
    for orders in itertools.product(*map(itertools.permutations, found.shuffled)):
        new = dict(zip(names, itertools.chain(*orders), strict=True))
        for arrivals, free, picks in found.algorithm.moves:
            renamed = [{new.get(i, i): p for i, p in edges.items()} for edges in arrivals]
            chances = {new.get(i, i): q for i, q in picks.items()}
            rows.append((renamed, {new.get(i, i) for i in free}, chances))

    def reward(t, free):
        if t == nu.m:
            return 0
        edges = nu.arrivals[t]
        gains = {i: p * weights[i] for i, p in edges.items() if i in free}
        best = [i for i in gains if gains[i] == max(gains.values())] or [None]
        listed = (picks for *key, picks in rows if key == [nu.arrivals[: t + 1], free])
        total = 0
        for i, q in next(listed, dict.fromkeys(best, Fraction(1, len(best)))).items():
            p = edges.get(i, 0)
            total += q * (1 - p) * reward(t + 1, free)
            total += q * p * (weights[i] + reward(t + 1, free - {i})) if p else 0
        return total

    return reward(0, set(weights))


@pytest.mark.parametrize(
    ("weights", "levels", "arrivals"), [([1, 2], ["1/2", 1], 3), ([2, 1, 2], [1], 3)]
)
def test_following_the_table_earns_what_the_algorithm_does(weights, levels, arrivals):
    found = game(weights=weights, arrivals=arrivals, probabilities=levels)
    names = "abc"[: len(weights)]
    rows = [
        dict(zip(names, ps, strict=True))
        for ps in itertools.product([0, *levels], repeat=len(names))
    ]
    for graph in list(itertools.product(rows[1:], repeat=arrivals))[::7]:
        nu = Instance(dict(zip(names, weights, strict=True)), list(graph))
        assert by_the_table(found, nu) == Fraction(str(value(nu, found.algorithm)))


def test_the_table_in_words():
    algorithm = game(weights=[1, 1], arrivals=2).algorithm
    assert repr(algorithm).splitlines()[:2] == [
        "arrivals so far  free  picks",
        "{a, b}           a, b  a 1/2, b 1/2",
    ]
    assert "after any renaming among a, b" in repr(algorithm)
    assert repr(pickle.loads(pickle.dumps(algorithm))) == repr(algorithm)
    assert repr(game(weights=[1], arrivals=1).algorithm).startswith("At every arrival it picks")


def test_a_long_table_is_cut_off_unless_printed():
    algorithm = game(weights=[1, 2], arrivals=3, probabilities=["1/2", 1]).algorithm
    rest = len(algorithm.moves) - MOST_SHOWN
    assert f"and {rest} more, which print() shows" in repr(algorithm)
    assert len(str(algorithm).splitlines()) == len(repr(algorithm).splitlines()) + rest - 1
    assert algorithm._repr_html_().count("<tr>") == 1 + MOST_SHOWN


def test_names_stay_text():
    found = game(weights={"<b>$x$": 1, "\x1b[2J": 2}, arrivals=2)
    assert "\x1b" not in str(found.algorithm)
    for page in (found._repr_html_(), found.algorithm._repr_html_()):
        assert "arrivals so far" in page and "&lt;b&gt;" in page
        assert "<b>" not in page and "$x$" not in page


def test_the_command(matchproof_cli):
    command = ["game", "--weights", "1,2", "--arrivals", "2"]
    assert "best algorithm" not in matchproof_cli(*command).out
    algorithm = game(weights=[1, 2], arrivals=2).algorithm
    said = matchproof_cli(*command, "--explain").out.partition("best algorithm:\n")[2]
    assert [line[2:] for line in said.splitlines()] == str(algorithm).splitlines()
    moves = matchproof_cli(*command, "--explain", "--json").json["moves"]
    assert len(moves) == len(algorithm.moves)
    assert moves[0]["arrivals"] == [{"a": "1", "b": "1"}] and moves[0]["free"] == ["a", "b"]
    for move in moves:
        assert sum(map(Fraction, [*move["picks"].values(), move["passes"]])) == 1
