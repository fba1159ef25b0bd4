"""Find the worst small instance for a new algorithm."""

import matchproof


def proportional(view):
    """Pick each available neighbour with a chance in proportion to its expected reward."""
    worth = {name: view.edges[name] * view.weights[name] for name in view.options}
    total = sum(worth.values())
    return {name: share / total for name, share in worth.items()} if total else None


found = matchproof.worst_case(proportional, resources=2, arrivals=2, evaluations=2000)
print(found.instance)
print("ratio", found.ratio, "≈", round(float(found.ratio), 4))
print(matchproof.opt_policy(found.instance))
