"""Equation 3.1.

A is non-anticipative if it does not know an edge's outcome before it matches that edge. The left
side counts successes, and the right side matches.
"""

from matchproof.algorithms import GREEDY
from matchproof.claims.grids import graphs, grid
from matchproof.claims.identities import general_with_any_algorithm
from matchproof.claims.paper import PaperClaim
from matchproof.claims.verdicts import identical
from matchproof.engine.definitions.paths import realisations, sample_paths
from matchproof.notation import for_all, independent, non_anticipative, policy_credit, policy_value
from matchproof.strategies import instances

nu = independent("ν")
A = non_anticipative("A", nu)
equation = policy_value(A, nu) == policy_credit(A, nu)
claim = PaperClaim("equation-3.1", for_all(nu, for_all(A, equation)))


def identity(graph):
    nu, algorithm = general_with_any_algorithm(graph)
    runs = list(sample_paths(nu, algorithm))
    return identical(policy_value.means(runs, nu), policy_credit.means(runs, nu))


def peeking(nu):
    """It runs Greedy on just the edges that are going to succeed."""
    return [
        run._replace(chance=chance)
        for chance, graph in realisations(nu)
        for run in sample_paths(graph, GREEDY)
    ]


test_every_size = claim.proof()
test_identity = claim.symbolic(identity, graphs(), "r_i, p_it and any online algorithm's odds")
test_larger = claim.sampled(for_all(A, equation), instances(), examples=100)
test_control_correlated = claim.control(
    "the same under time correlation",
    for_all(A, equation),
    grid("time-correlated"),
    instances("time-correlated"),
)
test_control_peeking = claim.control(
    "the same for a policy that peeks",
    equation.where({A: peeking}),
    grid("general"),
    instances(max_resources=3, max_arrivals=3),
)
