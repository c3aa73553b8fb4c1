"""The error for anything that the user, not the program, must put right."""


class InputError(Exception):
    """Bad input. The message names the file or flag, the key and the remedy; exit status 2."""
