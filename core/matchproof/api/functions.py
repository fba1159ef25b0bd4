"""How the public functions hand out a value in p, and a vanishing limit."""

from typing import Any

from matchproof.base.in_p import sweep
from matchproof.base.in_p.functions import FunctionOfP
from matchproof.engine.in_p import values
from matchproof.engine.options import Options
from matchproof.engine.values import Target
from matchproof.engine.vanishing.exponentials import Limit
from matchproof.model import AnyInstance


def plain_function(function: FunctionOfP) -> Any:
    """Return an exact function as a sympy expression, and any other as it is."""
    return function.exact if function.is_exact else function


def plain_limit(limit: Limit) -> Any:
    """Return a limit's closed form if it has one, and else its enclosure."""
    if limit.enclosure.is_exact:
        return limit.enclosure.exact
    return limit.enclosure if limit.terms is None else limit.closed_form


def value_in_p(target: Target, nu: AnyInstance, options: Options) -> Any:
    """Return the value for every p. A statement that is being decided gets it for its stretch."""
    if sweep.current() is not None:
        return values.on_this_stretch(target, nu, options)
    return plain_function(values.function(target, nu, options))
