"""Keeps text from users and streams from acting on a terminal or a label."""


def printable(text: object) -> str:
    """Control codes, and bytes of a file name that are not Unicode, are spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))
