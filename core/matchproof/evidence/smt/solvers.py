"""Asking z3 and cvc5, each in a long-lived process that is ended when it takes too long."""

import atexit
import re

from matchproof.base.workers import Worker, WorkerDied

TIME_LIMIT = 120.0
"""Seconds for one answer. The steps take well under one; the rest allows for a loaded machine."""

COMMANDS = frozenset(
    {"set-logic", "declare-sort", "declare-const", "declare-fun", "define-fun", "assert"}
)
"""All that may precede the one ``check-sat``. Others can write files or withdraw assertions."""


def script_fault(script: str) -> str | None:
    """Return why the script may not go to a solver, or None when it may."""
    if re.search(r"[\x00-\x09\x0b-\x1f]", script):
        return "it has a control character"
    code = re.sub(r";.*", "", script)
    # Strings and quoted symbols could hide brackets from the count below.
    if stray := re.search(r"[^A-Za-z0-9()+\-*/<=>._ \n]", code):
        return f"it has the character {stray.group()!r} outside a comment"
    tokens = re.findall(r"[()]|[^\s()]+", code)
    commands, depth = [], 0
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        if depth == 0:
            if token != "(":
                return f"it has {token!r} outside a command"
            commands.append(following)
        depth += (token == "(") - (token == ")")
    if depth or tokens[-3:] != ["(", "check-sat", ")"]:
        return "it does not end with (check-sat)"
    for command in commands[:-1]:
        if command not in COMMANDS:
            return f"it has the command {command!r} before its last"
    return None


class Solver:
    """One solver. Its process starts with the first question and serves all later ones."""

    def __init__(self, name: str) -> None:
        self.name, self.worker = name, Worker(quiet=True)
        atexit.register(self.worker.close)

    def ask(self, script: str, seconds: float = TIME_LIMIT) -> str:
        """Return ``sat``, ``unsat``, or else what happened: ``unknown``, an error, no answer."""
        if fault := script_fault(script):
            return f"error: the script is refused, as {fault}"
        try:
            # The solver's own limit only stops a process whose parent has died.
            return self.worker.call(_printed, self.name, script, 2 * seconds, seconds=seconds)
        except WorkerDied:
            return f"nothing: its process died or was ended after {seconds:g} s"


def _printed(solver: str, script: str, seconds: float) -> str:
    try:
        return {"z3": _run_z3, "cvc5": _run_cvc5}[solver](script, round(1000 * seconds)).strip()
    except Exception as error:  # each solver has its own classes, and all mean "no answer"
        return f"error: {error}".strip()


def _run_z3(script: str, milliseconds: int) -> str:
    """Return what z3 prints for the script, in a fresh context."""
    import z3

    z3.set_param("timeout", milliseconds)
    context = z3.Context()
    return str(z3.Z3_eval_smtlib2_string(context.ref(), script))


def _run_cvc5(script: str, milliseconds: int) -> str:
    """Return what cvc5 prints for the script, in a fresh solver."""
    import cvc5

    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("tlimit-per", str(milliseconds))
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    printed = []
    while not (command := parser.nextCommand()).isNull():
        printed.append(command.invoke(solver, symbols))
    return "".join(printed)


Z3 = Solver("z3")
CVC5 = Solver("cvc5")
