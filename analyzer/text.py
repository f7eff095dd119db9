"""Wording that the commands and the window share."""


def printable(text: object) -> str:
    """Control codes, and bytes of a file name that are not Unicode, are spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


def unexpected(error: Exception) -> str:
    """The one line for a failure that is not the input's fault."""
    if isinstance(error, MemoryError):
        return "there is not enough memory to decode it"
    return f"a fault in Bitloupe itself: {error!r}"
