"""Verify properties and check proofs in online bipartite matching with stochastic rewards.

The public interface is ``__all__`` here and in `matchproof.strategies`. Each name is imported
when first used, so the command line and the pytest plugin start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from matchproof.base.shown import DISPLAYS as _DISPLAYS

if TYPE_CHECKING:
    from matchproof import ladders, strategies
    from matchproof.algorithms import Algorithm, View
    from matchproof.api.coq import coq_library, prove
    from matchproof.api.game import game
    from matchproof.api.guarantees import guarantee
    from matchproof.api.reductions import check_reduction, reduce
    from matchproof.api.values import estimate, evaluate, match_chances, opt_policy, ratio, value
    from matchproof.base.enclosure import Enclosure
    from matchproof.base.numbers import RoundedFloatWarning
    from matchproof.claims.claim import Claim
    from matchproof.claims.grids import grid
    from matchproof.claims.verdicts import at_least
    from matchproof.errors import (
        BadInput,
        MatchproofError,
        NotApplicable,
        Rejected,
        TooLarge,
        Undecided,
    )
    from matchproof.formats import load, loads, save
    from matchproof.formats.conversions import from_graph, from_matrix
    from matchproof.model import Adwords, BMatching, Instance
    from matchproof.model.families import family
    from matchproof.report.drawing import draw
    from matchproof.search.worst import worst_case

__all__ = [
    "Adwords",
    "Algorithm",
    "BMatching",
    "BadInput",
    "Claim",
    "Enclosure",
    "Instance",
    "MatchproofError",
    "NotApplicable",
    "Rejected",
    "RoundedFloatWarning",
    "TooLarge",
    "Undecided",
    "View",
    "at_least",
    "check_reduction",
    "coq_library",
    "draw",
    "estimate",
    "evaluate",
    "family",
    "from_graph",
    "from_matrix",
    "game",
    "grid",
    "guarantee",
    "ladders",
    "load",
    "loads",
    "match_chances",
    "opt_policy",
    "prove",
    "ratio",
    "reduce",
    "save",
    "strategies",
    "value",
    "worst_case",
]

_HOMES = {
    "algorithms": "Algorithm View",
    "api.coq": "coq_library prove",
    "api.game": "game",
    "api.guarantees": "guarantee",
    "api.reductions": "check_reduction reduce",
    "api.values": "estimate evaluate match_chances opt_policy ratio value",
    "claims.claim": "Claim",
    "claims.grids": "grid",
    "claims.verdicts": "at_least",
    "base.enclosure": "Enclosure",
    "errors": "BadInput MatchproofError NotApplicable Rejected TooLarge Undecided",
    "formats": "load loads save",
    "model": "Adwords BMatching Instance",
    "formats.conversions": "from_graph from_matrix",
    "model.families": "family",
    "base.numbers": "RoundedFloatWarning",
    "report.drawing": "draw",
    "search.worst": "worst_case",
}

_DISPLAYS["html"] = lambda thing: import_module("matchproof.report.notebook").html(thing)
_DISPLAYS["svg"] = lambda thing: import_module("matchproof.report.notebook").svg(thing)

if not TYPE_CHECKING:  # a type checker must still flag a misspelt name

    def __getattr__(name: str) -> object:
        if name in ("ladders", "notation", "strategies"):
            return import_module(f"matchproof.{name}")
        for home, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"matchproof.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module 'matchproof' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
