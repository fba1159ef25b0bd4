from by_name import value_of
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from matchproof import Algorithm, Instance, strategies
from matchproof.engine.definitions import paths
from matchproof.engine.graph import graph_of
from matchproof.engine.limits import Guard
from matchproof.engine.online import one_path
from matchproof.engine.scores import Scores


@given(
    st.one_of(
        strategies.instances("deterministic"),
        strategies.instances("time-correlated"),
        strategies.b_matchings(),
        strategies.adwords_instances(),
    ).filter(one_path.serves),
    st.builds(
        Algorithm,
        worth=st.sampled_from([None, 1]),
        discount=st.sampled_from([None, "inverse", lambda load: load]),
        offers_used_up=st.booleans(),
    ),
)
def test_one_run_equals_enumeration(nu, score):
    guard = Guard("test", nu, 60)
    assert one_path.value(Scores(graph_of(nu, guard), score), guard) == paths.value(nu, score, ())


def test_the_engine_picks_it_only_without_coins():
    def method(p):
        nu = Instance.trusted([fmpq(1)] * 41, [{t: p, t + 1: fmpq(1)} for t in range(40)])
        return value_of(nu, "greedy").method

    assert method(fmpq(1)) == "one sample path" != method(fmpq(1, 2))
