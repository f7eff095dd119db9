"""With several files open, an error must say which one it is about."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from codec.errors import InputError


class NamedInputError(InputError):
    """Its message starts with the file's name."""


@contextmanager
def naming(path: Path) -> Iterator[None]:
    try:
        yield
    except NamedInputError:
        raise
    except InputError as error:
        raise NamedInputError(f"{path}: {error}") from error
