import itertools
import os
import threading
from contextlib import ExitStack
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from analyzer.cli import run
from analyzer.open_file import OpenFile

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile(
    "repeatable",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("repeatable")


@dataclass
class Result:
    status: int
    data: bytes
    errors: str

    @property
    def text(self):
        return self.data.decode()


@pytest.fixture
def bitloupe(capfdbinary):
    """Runs the command in this process."""

    def command(*arguments):
        capfdbinary.readouterr()
        status = run(list(map(str, arguments)))
        captured = capfdbinary.readouterr()
        return Result(status, captured.out, captured.err.decode())

    return command


@pytest.fixture
def saved(tmp_path):
    numbers = itertools.count()

    def save(data, name=None):
        path = tmp_path / (name or f"stream{next(numbers)}.bin")
        path.write_bytes(data)
        return path

    return save


@pytest.fixture
def opened(saved):
    with ExitStack() as files:
        yield lambda data, **options: files.enter_context(OpenFile(saved(data), **options))


@pytest.fixture(autouse=True)
def no_decoder_thread_is_left():
    yield
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("decoder")]
