"""Asking z3 and cvc5, each in a long-lived process that is ended when it takes too long."""

import atexit
import contextlib
import json
import re
import subprocess
import sys
import threading
from pathlib import Path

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
        self.name = name
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def ask(self, script: str, seconds: float = TIME_LIMIT) -> str:
        """Return ``sat``, ``unsat``, or else what happened: ``unknown``, an error, no answer."""
        if fault := script_fault(script):
            return f"error: the script is refused, as {fault}"
        with self._lock:
            line = b""
            try:
                line = self._exchange(json.dumps([script, 2 * seconds]), seconds)
            finally:
                # An answer that comes late must never be read as that to the next question.
                if not line.endswith(b"\n"):
                    self.close()
        if not line.endswith(b"\n"):
            return f"nothing: its process died or was ended after {seconds:g} s"
        return str(json.loads(line))

    def close(self) -> None:
        """End the process, if there is one."""
        process, self._process = self._process, None
        if process is not None:
            with contextlib.suppress(OSError), process:
                process.kill()

    def _exchange(self, question: str, seconds: float) -> bytes:
        if self._process is None or self._process.poll() is not None:
            self.close()
            # Run by path, to spare the import of the package; -P keeps its folder off sys.path.
            self._process = subprocess.Popen(
                [sys.executable, "-P", Path(__file__).with_name("worker.py"), self.name],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        process = self._process
        if process.stdin is None or process.stdout is None:
            return b""
        watchdog = threading.Timer(seconds, process.kill)
        watchdog.start()
        try:
            process.stdin.write(question.encode() + b"\n")
            process.stdin.flush()
            return bytes(process.stdout.readline())
        except OSError:
            return b""
        finally:
            watchdog.cancel()


Z3 = Solver("z3")
CVC5 = Solver("cvc5")
atexit.register(Z3.close)
atexit.register(CVC5.close)
