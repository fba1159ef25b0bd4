"""The errors that reach a user. Each carries the exit status that the command line gives it."""

_ARGUMENTS = (
    "arrivals", "benchmark", "best", "checkpoint", "max_seconds", "order", "perturbation",
    "probabilities", "samples", "scheduler", "shuffle", "steps", "weights", "width",
)  # fmt: skip


class MatchproofError(Exception):
    """Base of every error whose message is meant to be read without a traceback."""

    exit_status = 2


class BadInput(MatchproofError, ValueError):
    """An instance, file, option or user-written function is not what was expected."""


class NotApplicable(BadInput):
    """A reduction, algorithm or benchmark is not defined for this instance."""


class TooLarge(MatchproofError):
    """The work is past a limit. The message gives the size, the limit and a way out."""


class Rejected(MatchproofError):
    """Coq does not accept a proof as stated, or the receipt does not show that it did."""

    exit_status = 1


class Undecided(MatchproofError):
    """Neither answer could be established: a solver gave up, or an enclosure stayed too wide."""

    exit_status = 3


def with_flags(message: str) -> str:
    """Return a message as the command line words it. Messages name Python's arguments.

    >>> with_flags("raise `max_seconds`")
    'raise --max-seconds'
    """
    message = message.replace("`estimate`", "eval --estimate")
    for name in _ARGUMENTS:
        message = message.replace(f"`{name}`", f"--{name.replace('_', '-')}")
    return message


def quoted(value: object, most: int = 60) -> str:
    r"""Return a user's value for a message: shortened, with control characters escaped.

    >>> print(quoted("a\x1b[2J"))
    'a\x1b[2J'
    """
    try:
        text = repr(value) if isinstance(value, str) else printable(str(value))
    except ValueError:  # Python declines to print an integer of several thousand digits
        return "a very long number"
    return text if len(text) <= most else f"{text[: most - 12]}…{text[-8:]}"


def printable(text: str) -> str:
    """Return ``text`` with everything that a terminal could act on written as an escape."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
