"""What an algorithm does with one arrival, as SMT-LIB definitions over any set of resources.

Every obligation about an algorithm takes its definitions from here, and a property test holds
them to the engine's steps. The symbols of a run named A start with ``A.``, and a final ``+``
marks the state after the arrival. ``A.legal`` allows any move; ``A.picks`` allows only the
algorithm's. Arguments are SMT-LIB terms in the resource ``j``.
"""

RESOURCES = """
    (declare-sort Resource 0)
    (declare-fun place (Resource) Int) ; position in the list of resources
    (declare-fun r (Resource) Real) ; weight
    (declare-fun g (Resource) Real) ; 1 - exp(seed - 1)
"""


def _choice(run: str, is_open: str, score: str) -> str:
    return f"""
        (define-fun {run}.open ((j Resource)) Bool {is_open})
        (define-fun {run}.score ((j Resource)) Real {score})
        (define-fun {run}.beats ((j Resource) (k Resource)) Bool
            (or (> ({run}.score j) ({run}.score k))
            (and (= ({run}.score j) ({run}.score k)) (< (place j) (place k)))))
        (declare-const {run}.matched Bool)
        (declare-const {run}.choice Resource)
        (define-fun {run}.takes ((j Resource)) Bool (and {run}.matched (= j {run}.choice)))
        (define-fun {run}.legal () Bool (=> {run}.matched ({run}.open {run}.choice)))
        (define-fun {run}.picks () Bool
            (and {run}.legal
            (forall ((j Resource))
            (=> ({run}.open j)
            (and {run}.matched (or (= j {run}.choice) ({run}.beats {run}.choice j)))))))
    """


def stochastic(run: str, *, chance: str, success: str) -> str:
    """Return one arrival with stochastic rewards.

    ``chance`` is the probability that the algorithm sees, and ``success`` says whether a match to
    ``j`` would succeed. ``gain`` is what is earned, and ``credit`` its term in Equation 3.1.
    """
    is_open = f"(and ({run}.free j) (> ({run}.p j) 0.0))"
    return f"""
        ; Run {run}: one arrival with stochastic rewards.
        (declare-fun {run}.free (Resource) Bool)
        (define-fun {run}.p ((j Resource)) Real {chance})
        (define-fun {run}.r ((j Resource)) Real (r j))
        {_choice(run, is_open, f"(* ({run}.p j) ({run}.r j) (g j))")}
        (define-fun {run}.wins ((j Resource)) Bool (and ({run}.takes j) {success}))
        (define-fun {run}.free+ ((j Resource)) Bool (and ({run}.free j) (not ({run}.wins j))))
        (define-fun {run}.gain () Real (ite ({run}.wins {run}.choice) ({run}.r {run}.choice) 0.0))
        (define-fun {run}.credit () Real
            (ite {run}.matched (* ({run}.p {run}.choice) ({run}.r {run}.choice)) 0.0))
    """


def b_matching(run: str, *, edge: str, weight: str = "(r j)") -> str:
    """Return one arrival of b-matching. The choice sees only whether some budget is left."""
    return f"""
        ; Run {run}: one arrival of b-matching.
        (declare-fun {run}.left (Resource) Int)
        (define-fun {run}.r ((j Resource)) Real {weight})
        {_choice(run, f"(and {edge} (> ({run}.left j) 0))", f"(* ({run}.r j) (g j))")}
        (define-fun {run}.left+ ((j Resource)) Int (- ({run}.left j) (ite ({run}.takes j) 1 0)))
        (define-fun {run}.gain () Real (ite {run}.matched ({run}.r {run}.choice) 0.0))
    """


def adwords(run: str, *, bid: str) -> str:
    """Return one arrival of Adwords. The choice sees only whether some budget is left."""
    is_open = f"(and (> ({run}.bid j) 0.0) (> ({run}.left j) 0.0))"
    return f"""
        ; Run {run}: one arrival of Adwords.
        (declare-fun {run}.left (Resource) Real)
        (define-fun {run}.bid ((j Resource)) Real {bid})
        {_choice(run, is_open, f"(* ({run}.bid j) (g j))")}
        (define-fun {run}.pays ((j Resource)) Real
            (ite ({run}.takes j)
            (ite (< ({run}.left j) ({run}.bid j)) ({run}.left j) ({run}.bid j)) 0.0))
        (define-fun {run}.left+ ((j Resource)) Real (- ({run}.left j) ({run}.pays j)))
        (define-fun {run}.gain () Real ({run}.pays {run}.choice))
    """


def every(formula: str) -> str:
    """Return the formula, for every resource ``j``."""
    return f"(forall ((j Resource)) {formula})"


def reals(names: str) -> str:
    """Return declarations of real constants, one for each word."""
    return "\n".join(f"(declare-const {name} Real)" for name in names.split())
