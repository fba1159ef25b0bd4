import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational

from matchproof import BMatching, Instance, NotApplicable, load, reduce, strategies
from matchproof.model.classes import narrowest_class, resource_probabilities
from matchproof.reductions.lemmas import REDUCTIONS

KINDS = dict(
    zip(REDUCTIONS, ["per-arrival", "decomposable", "per-resource", "time-correlated"], strict=True)
)


@pytest.mark.parametrize("lemma", REDUCTIONS)
@given(data=st.data())
def test_each_lemma_gives_a_distribution_on_the_class_that_it_promises(lemma, data):
    nu = data.draw(strategies.instances(KINDS[lemma], max_resources=3, max_arrivals=3))
    distribution = REDUCTIONS[lemma](nu)
    pairs = list(distribution)
    assert len(pairs) == distribution.size and sum(q for q, _ in pairs) == 1
    for chance, u in pairs:
        assert chance > 0 and u.names == nu.names and u.law is None
        assert isinstance(u, BMatching) == (lemma == "lemma-3.3")
        assert len(resource_probabilities(u)) == nu.n
        assert lemma != "lemma-3.1" or narrowest_class(u) == "deterministic"


def test_the_budgets_are_geometric_and_cut_off():
    pairs = reduce(Instance({"a": 6}, [{"a": "1/3"}] * 2), "lemma-3.3")
    assert [(q * 9, u.budgets["a"], u.resources["a"]) for q, u in pairs] == [
        (3, 1, 2),
        (2, 2, 2),
        (4, 3, 2),
    ]


def test_equal_instances_are_merged():
    pairs = reduce(Instance({"a": 1}, [{"a": "1/2"}] * 2), "lemma-3.1")
    assert {u.m: q for q, u in pairs} == {2: Rational(1, 4), 1: Rational(1, 2), 0: Rational(1, 4)}


@pytest.mark.parametrize(
    ("lemma", "file", "cause"),
    [
        ("lemma-3.1", "three.json", r"each arrival .* \(arrival 1, 'a', p = 1/2\)"),
        ("lemma-3.2", "three.json", "no factors p_i·p_t fit the cycle"),
        ("lemma-3.3", "three.json", r"each resource .* \(arrival 2, 'a', p = 1/4\)"),
        ("lemma-3.4", "identical.json", "there is no joint law"),
        ("lemma-3.3", "correlated.json", "use lemma-3.4"),
        ("lemma-3.1", "adwords.json", "this is Adwords"),
    ],
)
def test_a_lemma_that_does_not_apply_says_why(samples, lemma, file, cause):
    with pytest.raises(NotApplicable, match=f"{lemma} does not apply: .*{cause}"):
        reduce(load(samples / file), lemma)
