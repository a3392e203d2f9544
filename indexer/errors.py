"""Errors that the user can correct."""


class InputError(Exception):
    """A name, file, model or index cannot be used. The message gives the cause and the remedy."""


class DamagedIndexError(InputError):
    """An index whose stored data cannot be read."""

    def __init__(self, where: object) -> None:
        super().__init__(
            f"{where}: the index is damaged; rebuild it with `namenorm index PATH --index {where} --rebuild`,"
            " which keeps your decisions"
        )


def too_large_for_memory(path: object) -> InputError:
    return InputError(f"{path}: too large for the memory that is free; split it into smaller files")


def describe(error: OSError) -> str:
    """The system's reason for a failure, without its number and path."""
    return (error.strerror or str(error)).lower()
