from matchproof import Claim, at_least, grid, strategies, value

claim = Claim("half-in-order", "Greedy earns half of OPT in order.")


def statement(nu):
    return at_least(value(nu, "greedy"), value(nu, "opt-in-order") / 2)


test_small = claim.exhaustive(statement, grid(max_resources=2))
test_larger = claim.sampled(statement, strategies.instances(max_arrivals=6))
