"""The search for ladders on which Perturbed Greedy does badly. Its result is a certificate."""

import re

from matchproof.algorithms.perturbations import FORMS, ZERO_EVERYWHERE, Perturbation
from matchproof.engine.ladders.shape import built_in
from matchproof.errors import BadInput
from matchproof.search.ladder.certifying import is_like_steps, require_within
from matchproof.search.ladder.finite import FiniteSearch
from matchproof.search.ladder.limit import LevelSearch, LimitSearch
from matchproof.search.runner import Settings

_MOST_STEPS, _LONGEST_NUMBER = 64, 120


def ladder_search(
    settings: Settings,
    *,
    resources: int | None = None,
    weights: int | None = None,
    stretches: int | None = None,
    perturbation: str | None = None,
) -> FiniteSearch | LimitSearch:
    """Return the search with so many resources, or else in the limit of many.

    The settings and the options go into the command that the certificate records.
    """
    g = _certifiable(perturbation)
    options = {
        "perturbation": None if g.beta == 1 else g.name,
        "resources": resources,
        "weights": weights,
        "stretches": stretches,
        "evaluations": settings.evaluations,
        "seconds": settings.seconds,
        "seed": settings.seed or None,
    }
    given = "".join(f" --{name} {value}" for name, value in options.items() if value is not None)
    command = f"matchproof search ladder{given} --out FILE"
    if resources is None:
        return (LevelSearch if is_like_steps(g) else LimitSearch).of(weights, stretches, command, g)
    if stretches is not None:
        raise BadInput("give resources or stretches, not both: each arrival gets its own bid")
    return FiniteSearch.of(resources, weights, command, g)


def _certifiable(perturbation: str | None) -> Perturbation:
    if perturbation is not None and ".py" in perturbation:
        raise BadInput(f"a certificate cannot hold a function; choose the perturbation {FORMS}")
    g = built_in(perturbation)
    if g.heights:
        require_within("the perturbation's steps", len(g.heights), 1, _MOST_STEPS, "take fewer")
        if not g.heights[0]:
            raise BadInput(ZERO_EVERYWHERE)
    if max(map(len, re.split("[:,@]", g.name))) > _LONGEST_NUMBER:
        raise BadInput(
            f"the perturbation has a number of more than {_LONGEST_NUMBER} characters, which a "
            "certificate cannot hold; round it"
        )
    return g
