"""The search for ladders on which Perturbed Greedy does badly. Its result is a certificate."""

from matchproof.errors import BadInput
from matchproof.search.ladder.finite import FiniteSearch
from matchproof.search.ladder.limit import LimitSearch
from matchproof.search.runner import Settings


def ladder_search(
    plan: Settings,
    *,
    resources: int | None = None,
    weights: int | None = None,
    stretches: int | None = None,
) -> FiniteSearch | LimitSearch:
    """Return the search with so many resources, or else in the limit of many.

    The plan and the options go into the command that the certificate records.
    """
    options = {
        "resources": resources,
        "weights": weights,
        "stretches": stretches,
        "evaluations": plan.evaluations,
        "seconds": plan.seconds,
        "seed": plan.seed or None,
    }
    given = "".join(f" --{name} {value}" for name, value in options.items() if value is not None)
    command = f"matchproof search ladder{given} --out FILE"
    if resources is None:
        return LimitSearch.of(weights, stretches, command)
    if stretches is not None:
        raise BadInput("give resources or stretches, not both: each arrival gets its own bid")
    return FiniteSearch.of(resources, weights, command)
