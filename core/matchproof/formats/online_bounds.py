"""The certificate that bounds every online algorithm: a distribution over instances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import fmpq

from matchproof.base.numbers import rational
from matchproof.errors import BadInput, quoted
from matchproof.formats.instances import stored, to_object
from matchproof.formats.strict_json import require_keys, require_object, suggestion
from matchproof.formats.text import within
from matchproof.model import Instance, checks

CHECKED_BENCHMARKS = ("opt", "opt-in-order", "omniscient", "lp")
"""Those that the stand-alone checker knows."""
WITH_SHARES = "lp"
"""The one for which it needs a feasible point."""


class Drawn(NamedTuple):
    """An instance with its chance. Against the LP, ``shares`` has a feasible x for each arrival."""

    chance: fmpq
    instance: Instance
    shares: Sequence[Mapping[int, fmpq]] | None = None


@dataclass(frozen=True)
class OnlineBound:
    """States that on this distribution no online algorithm earns more than ``bound`` times the
    benchmark. The names in each list of ``shuffled`` are permuted at random."""

    instances: Sequence[Drawn]
    shuffled: Sequence[Sequence[str]]
    benchmark: str
    bound: fmpq
    note: str = ""
    command: str = ""


def to_fields(certificate: OnlineBound) -> dict[str, Any]:
    """Return the keys of the file that are peculiar to this kind."""
    listed = []
    for chance, nu, shares in certificate.instances:
        entry = {"chance": stored(chance), "arrivals": to_object(nu)["arrivals"]}
        if shares is not None:
            entry["shares"] = [{nu.names[i]: stored(x) for i, x in row.items()} for row in shares]
        listed.append(entry)
    found = {"bound": stored(certificate.bound), "benchmark": certificate.benchmark}
    found["resources"] = to_object(certificate.instances[0].instance)["resources"]
    shuffled = {"shuffled": list(map(list, certificate.shuffled))} if certificate.shuffled else {}
    return found | shuffled | {"instances": listed}


def from_fields(
    found: Mapping[str, Any], optional: Sequence[str], note: str, command: str
) -> OnlineBound:
    """Return what a file's object states. It may also have the ``optional`` keys."""
    required = ("kind", "bound", "benchmark", "resources", "instances")
    require_keys(found, required, (*optional, "shuffled"))
    if (benchmark := found["benchmark"]) not in CHECKED_BENCHMARKS:
        advice = suggestion(benchmark, CHECKED_BENCHMARKS)
        raise BadInput(f"unknown benchmark {quoted(benchmark)}; {advice}")
    shuffled = read_shuffled(found.get("shuffled", []), Instance(found["resources"], []))
    if not isinstance(listed := found["instances"], list) or not listed:
        raise BadInput(f"instances: expected a list of one or more, got {quoted(listed)}")
    instances = []
    for k, entry in enumerate(listed, 1):
        with within(f"instance {k}"):
            instances.append(_drawn(entry, found["resources"], has_shares=benchmark == WITH_SHARES))
    bound = rational(found["bound"], "bound")
    return OnlineBound(instances, shuffled, benchmark, bound, note, command)


def _drawn(value: object, resources: Any, *, has_shares: bool) -> Drawn:
    entry = require_object(value, "an instance")
    require_keys(entry, ("chance", "arrivals", *["shares"] * has_shares))
    chance = checks.probability(entry["chance"], "chance")
    nu = Instance(resources, entry["arrivals"])
    if not has_shares:
        return Drawn(chance, nu)
    with within("shares"):
        return Drawn(chance, nu, Instance(resources, entry["shares"]).edges)


def read_shuffled(value: object, resources: Instance) -> list[list[str]]:
    """Return the lists of resources that may be permuted."""
    if not (isinstance(value, list) and all(isinstance(names, list) for names in value)):
        raise BadInput(f"shuffled: expected lists of resources' names, got {quoted(value)}")
    left = resources.resources
    for names in value:
        weights = set()
        for name in names:
            if not isinstance(name, str) or name not in left:
                raise BadInput(f"shuffled: {quoted(name)} is no resource, or stands twice")
            weights.add(left.pop(name))
        if len(weights) > 1:
            raise BadInput(f"shuffled: the weights of {quoted(names)} differ")
    return value
