"""A plausible conjecture, which `pytest examples/test_conjecture.py` refutes and shrinks."""

from matchproof import Claim, Instance, at_least, strategies, value

claim = Claim("heavier-is-better", "Doubling a resource's weight never lowers Greedy's value.")


def statement(nu):
    heavier = Instance(nu.resources | {"a": 2 * nu.resources["a"]}, nu.arrivals)
    return at_least(value(heavier, "greedy"), value(nu, "greedy"))


test_heavier_is_better = claim.sampled(statement, strategies.instances(), examples=2000)
