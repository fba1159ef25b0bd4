"""The notation for claims. One formula gives the ledger's line, the checks and the Coq statement.

>>> nu = general("ν")
>>> half = for_all(nu, Greedy(nu) >= LP(nu) / 2)
>>> print(half)
Greedy(ν) ≥ LP(ν)/2 for every general ν
"""

from matchproof.claims.logic import as_printed, both, chain, exists, for_all
from matchproof.claims.terms import decimal
from matchproof.notation.guarantees import (
    Gamma,
    Squares,
    adwords,
    bids_at_most,
    correlated,
    either,
    height,
    integral,
    left_side_against_lp,
    left_side_against_opt,
    margin,
    meets,
    squares_sum_to,
)
from matchproof.notation.scores import score, table
from matchproof.notation.words import (
    ALG,
    LP,
    OPT,
    OPT_STAR,
    ALG_with,
    Balance,
    E,
    Greedy,
    Omniscient,
    OPT_in_order,
    as_adwords,
    b_matching,
    decomposable,
    deterministic,
    draw_budgets,
    draws_only_deterministic,
    e,
    exp,
    factored,
    first_success,
    general,
    hard,
    identical,
    in_family,
    in_support,
    independent,
    instance,
    integral_of_w,
    is_distribution,
    keep_bits,
    maximum,
    mean_earnings,
    minimum,
    non_anticipative,
    per_arrival,
    per_resource,
    perturbation,
    policy_credit,
    policy_value,
    preserves_scale_free,
    preserves_value,
    python_function,
    randomised_online,
    real,
    reduction,
    resources,
    sqrt,
    star,
    sure_family,
    tends_to,
    thin,
    thin_identical,
    thin_to_sure,
    time_correlated,
    total_bids,
    twin,
    unit_weight_family,
    valid_instance,
    w,
    whole,
)  # isort: skip  # fmt: skip

__all__ = [  # noqa: RUF022
    # Statements
    "for_all", "exists", "both", "either", "chain", "as_printed",
    # Numbers
    "real", "whole", "decimal", "e", "exp", "sqrt", "minimum", "maximum", "table", "tends_to",
    # Classes of instances
    "general", "decomposable", "factored", "per_resource", "per_arrival", "identical",
    "deterministic", "time_correlated", "b_matching", "independent", "instance", "valid_instance",
    "unit_weight_family", "in_family", "resources", "correlated",
    "sure_family", "adwords", "bids_at_most",
    # Named instances
    "star", "hard", "twin", "w", "total_bids", "integral_of_w",
    # Algorithms and benchmarks
    "ALG", "Greedy", "Balance", "ALG_with", "perturbation", "score", "python_function",
    "OPT", "OPT_STAR", "OPT_in_order", "Omniscient", "LP",
    "randomised_online", "mean_earnings", "non_anticipative", "policy_value", "policy_credit",
    # Perturbations and their conditions
    "height", "integral", "margin", "left_side_against_opt", "left_side_against_lp",
    "meets", "Squares", "Gamma", "squares_sum_to",
    # Reductions
    "reduction", "in_support", "E", "preserves_value", "preserves_scale_free",
    "draws_only_deterministic", "thin", "thin_to_sure", "thin_identical", "keep_bits",
    "draw_budgets", "as_adwords", "first_success", "is_distribution",
]  # fmt: skip
