"""Deciding whether an obligation holds."""

import enum
from collections.abc import Iterator, Mapping

from matchproof.evidence.smt.obligation import Obligation
from matchproof.evidence.smt.solvers import CVC5, TIME_LIMIT, Z3


class SolverVerdict(enum.Enum):
    """HOLDS when every check passed, FAILED when one went wrong, else UNDECIDED."""

    HOLDS = "holds"
    FAILED = "failed"
    UNDECIDED = "undecided"


def discharge(obligation: Obligation, *, seconds: float = TIME_LIMIT) -> tuple[SolverVerdict, str]:
    """Return the verdict and its reason, allowing ``seconds`` for each solver's answer.

    An obligation holds when its stored file is what the code writes, its bounds on exp are
    certified, z3 and cvc5 both answer unsat, and z3 finds a model of its premises and of each of
    its weakened forms, of which there must be one.
    """
    if fault := next(_faults(obligation), None):
        return SolverVerdict.FAILED, fault
    scripts = obligation.script(), obligation.premises_script(), obligation.weakened_scripts()
    return solve(*scripts, seconds)


def solve(
    script: str, premises: str, weakened: Mapping[str, str], seconds: float = TIME_LIMIT
) -> tuple[SolverVerdict, str]:
    """Return whether ``script`` has no model and each of the others has one, and the reason."""
    questions = [
        (Z3, "the obligation", script, "unsat"),
        (CVC5, "the obligation", script, "unsat"),
        (Z3, "the premises alone", premises, "sat"),
        *((Z3, f"the form {change}", form, "sat") for change, form in weakened.items()),
    ]
    undecided = None
    for solver, subject, question, expected in questions:
        answer = solver.ask(question, seconds)
        if answer == expected:
            continue
        detail = f"on {subject}, {solver.name} should answer {expected}, and answered {answer}"
        if not answer.startswith(("unknown", "nothing")):
            return SolverVerdict.FAILED, " ".join(detail.split())
        undecided = undecided or (SolverVerdict.UNDECIDED, detail)
    detail = "z3 and cvc5 answer unsat; the premises have a model"
    if count := len(weakened):
        detail += "; 1 weakened form fails" if count == 1 else f"; {count} weakened forms fail"
    return undecided or (SolverVerdict.HOLDS, detail)


def _faults(obligation: Obligation) -> Iterator[str]:
    """Yield what is wrong with the obligation before any solver sees it."""
    stored = f"proofs/smt/{obligation.path.name}"
    try:
        # Text mode, so that a checkout with Windows line ends still compares equal.
        if obligation.path.read_text(encoding="utf-8", errors="replace") != obligation.script():
            yield f"{stored} differs from what `python -m matchproof.smt` writes"
    except OSError as error:
        yield f"{stored} cannot be read: {error.strerror}"
    for bound in obligation.bounds:
        if not bound.certified():
            yield f"ball arithmetic does not certify {bound.statement}"
    if not obligation.weakened_scripts():
        yield "it has no weakened form"
