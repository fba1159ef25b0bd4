"""A plausible conjecture, which `pytest examples/test_conjecture.py` refutes and shrinks."""

from matchproof import Claim, Instance, at_least, strategies, value

claim = Claim("arrivals-help", "Greedy never earns less when one more arrival comes first.")


def statement(nu):
    without_the_first = Instance(nu.resources, nu.arrivals[1:])
    return at_least(value(nu, "greedy"), value(without_the_first, "greedy"))


test_arrivals_help = claim.sampled(statement, strategies.instances(), examples=5000)
