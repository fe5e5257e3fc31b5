"""What the tool's errors and warnings become."""


class LocomodeError(Exception):
    """The tool refused its input. The message is the tool's, and names the cause."""


class UsageError(LocomodeError):
    """The call itself is wrong, as with an unknown keyword or setting."""


class LocomodeWarning(UserWarning):
    """A finding about the data, or a caution about a result."""
