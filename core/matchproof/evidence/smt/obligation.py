"""A step of a written proof, and the SMT-LIB text that stands for it."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from matchproof.base import locations
from matchproof.evidence.smt.exponential import Exp, ExpBound, ExpLaw, Fact

FORMAT = 1


def folder() -> Path:
    """Return the folder of the stored obligations."""
    return locations.PROOFS / "smt"


@dataclass(frozen=True)
class Premise:
    """An assumption in words and as a formula. Without a ``needed`` one the goal must fail."""

    says: str
    formula: str
    needed: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Obligation:
    """One step of a proof: the premises, and what is ``given`` about exp, imply the goal.

    ``too_strong`` is a nearby goal that must not follow. It and each ``needed`` premise give a
    weakened form, which shows that the solvers can tell a true step from a false one.
    """

    name: str
    says: str
    symbols: str
    premises: tuple[Premise, ...]
    goal: str
    given: tuple[ExpLaw | ExpBound, ...] = ()
    too_strong: str = ""

    @property
    def path(self) -> Path:
        """The stored file."""
        return folder() / f"{self.name}.smt2"

    @property
    def laws(self) -> tuple[Fact, ...]:
        """The laws of exp that the solvers are given, each once."""
        return tuple(dict.fromkeys(law.fact for law in self.given if isinstance(law, ExpLaw)))

    @property
    def bounds(self) -> tuple[ExpBound, ...]:
        """The numeric bounds on exp that the solvers are given."""
        return tuple(bound for bound in self.given if isinstance(bound, ExpBound))

    def script(self) -> str:
        """Return the text of the stored file, which is unsatisfiable when the step is right."""
        return self._script(self.premises, self.goal)

    def premises_script(self) -> str:
        """Return the script without its goal, which is satisfiable unless the step is vacuous."""
        return self._script(self.premises, "false")

    def weakened_scripts(self) -> dict[str, str]:
        """Return the scripts that must be satisfiable, by what was changed in each."""
        scripts = {
            f'without the premise "{dropped.says}"': self._script(
                [premise for premise in self.premises if premise is not dropped], self.goal
            )
            for dropped in self.premises
            if dropped.needed
        }
        if self.too_strong:
            stronger = f"(and {self.goal} {self.too_strong})"
            scripts["with the stronger goal"] = self._script(self.premises, stronger)
        return scripts

    def _script(self, premises: Iterable[Premise], goal: str) -> str:
        # Two exponentials of one name are both declared, so that the solvers refuse the script.
        exponentials: dict[Exp, None] = {e: None for item in self.given for e in item.exponentials}
        blocks = [
            _comment(f"{self.name}: {self.says}")
            + _comment(f"Format {FORMAT}. Written by `python -m matchproof.smt`. Expected: unsat.")
            + "(set-logic QF_NRA)",
            "\n".join(f"(declare-const {e.name} Real) ; exp {e.argument}" for e in exponentials),
            _tidy(self.symbols),
            *(_assertion(item.comment, item.formula) for item in self.given),
            *(
                _assertion(p.says + (" (The goal fails without this.)" * p.needed), p.formula)
                for p in premises
            ),
            _assertion("The goal, denied.", f"(not {_tidy(goal)})"),
            _comment(f"This does not follow: {self.too_strong}") * bool(self.too_strong)
            + "(check-sat)",
        ]
        return "\n\n".join(block for block in blocks if block) + "\n"


def _comment(text: str) -> str:
    return "".join(f"; {line}\n" for line in textwrap.wrap(text, 98, break_on_hyphens=False))


def _assertion(comment: str, formula: str) -> str:
    return _comment(comment) + _tidy(f"(assert {formula.strip()})")


def _tidy(text: str) -> str:
    """Return the text with each line indented by the depth of its brackets."""
    lines, depth = [], 0
    for line in filter(None, map(str.strip, text.splitlines())):
        lines.append("  " * depth + line)
        code = line.partition(";")[0]
        depth += code.count("(") - code.count(")")
    return "\n".join(lines)
