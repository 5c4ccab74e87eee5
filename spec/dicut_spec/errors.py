"""The one exception that means the caller, not dicut, has something to fix."""


class InputError(ValueError):
    """Bad input or usage. The message is one line that names the cause and the place."""
