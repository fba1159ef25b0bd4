"""Check a reduction of your own: may a resource that only one arrival sees be made sure?"""

from matchproof import Instance, check_reduction


def make_sure(nu):
    """Give such a resource its expected reward as its weight, and its one edge p = 1."""
    weights, arrivals = nu.resources, nu.arrivals
    for name in weights:
        rows = [row for row in arrivals if name in row]
        if len(rows) == 1:
            weights[name] *= rows[0][name]
            rows[0][name] = 1
    return [(1, Instance(weights, arrivals))]


def drop_last_arrival(nu):
    return [(1, Instance(nu.resources, nu.arrivals[:-1]))]


nu = Instance({"a": 3, "b": 2}, [{"a": "1/2", "b": "2/3"}, {"a": "1/4"}])
print(check_reduction(make_sure, nu))
print(check_reduction(make_sure, "identical", "opt", examples=100))
print(check_reduction(drop_last_arrival, "identical"))
