"""Errors that the user can mend."""


class InputError(ValueError):
    """Bad input. The message is one line, with the file if there is one, the cause and the fix."""
