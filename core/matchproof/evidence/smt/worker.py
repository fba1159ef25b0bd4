"""A solver in a process of its own: ``python worker.py z3`` or ``python worker.py cvc5``.

Each line of standard input is a JSON pair of a script and a time limit in seconds. Each line of
standard output is a JSON string: all that the solver printed for that script. The limit only
stops a worker whose parent has died; the parent enforces its own by ending the process.
"""

import json
import sys


def run_z3(script: str, milliseconds: int) -> str:
    """Return what z3 prints for the script, in a fresh context."""
    import z3

    z3.set_param("timeout", milliseconds)
    context = z3.Context()
    return str(z3.Z3_eval_smtlib2_string(context.ref(), script))


def run_cvc5(script: str, milliseconds: int) -> str:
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


def main() -> None:
    """Answer scripts until standard input ends."""
    run = {"z3": run_z3, "cvc5": run_cvc5}[sys.argv[1]]
    for line in sys.stdin:
        script, seconds = json.loads(line)
        try:
            answer = run(script, round(1000 * seconds))
        except Exception as error:  # each solver has its own classes, and all mean "no answer"
            answer = f"error: {error}"
        print(json.dumps(answer.strip()), flush=True)


if __name__ == "__main__":
    main()
