"""The axioms that a theorem may use. All are of Coq's standard library, and the list is fixed."""

from collections.abc import Iterable
from typing import NamedTuple


class Group(NamedTuple):
    """Axioms that are one assumption to a reader."""

    name: str
    says: str
    axioms: frozenset[str]


def _of(module: str, names: str) -> frozenset[str]:
    return frozenset(f"Coq.{module}.{name}" for name in names.split())


GROUPS = (
    Group(
        "excluded middle",
        "Every proposition is true or false, and so the order of the real numbers is decided.",
        _of("Logic.Classical_Prop", "classic")
        | _of("Reals.ClassicalDedekindReals", "sig_forall_dec sig_not_dec"),
    ),
    Group(
        "functional extensionality",
        "Two functions that agree everywhere are equal.",
        _of("Logic.FunctionalExtensionality", "functional_extensionality_dep"),
    ),
)
ALLOWED = sorted(axiom for group in GROUPS for axiom in group.axioms)


def full_name(printed: str) -> str | None:
    """Return the allowed axiom that Coq prints so, with its module, or None if there is none.

    Rocq 9 has ``Stdlib`` in place of ``Coq``. The answer is the same for every release.

    >>> full_name("Classical_Prop.classic"), full_name("classic"), full_name("Mine.classic")
    ('Coq.Logic.Classical_Prop.classic', 'Coq.Logic.Classical_Prop.classic', None)
    """
    ending = f".{printed}".replace(".Stdlib.", ".Coq.", printed.startswith("Stdlib."))
    return next((name for name in ALLOWED if f".{name}".endswith(ending)), None)


def groups(axioms: Iterable[str]) -> list[Group]:
    """Return the groups that these axioms belong to."""
    used = set(axioms)
    return [group for group in GROUPS if group.axioms & used]
