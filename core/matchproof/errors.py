"""The errors that reach a user. Each carries the exit status that the command line gives it."""


class MatchproofError(Exception):
    """Base of every error whose message is meant to be read without a traceback."""

    exit_status = 2


class BadInput(MatchproofError, ValueError):
    """An instance, file, option or user-written function is not what was expected."""


class NotApplicable(BadInput):
    """A reduction, algorithm or benchmark is not defined for this instance."""


class TooLarge(MatchproofError):
    """The work is past a limit. The message gives the size, the limit and a way out."""


class Undecided(MatchproofError):
    """Neither answer could be established: a solver gave up, or an enclosure stayed too wide."""

    exit_status = 3
