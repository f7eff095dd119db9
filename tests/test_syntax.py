"""The byte stream scanner and the header reader."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from codec import bytestream
from codec.errors import StreamError
from codec.syntax import UE_MAX, SyntaxReader
from tests.header_writer import to_bytes, u, ue


class MemorySource:
    def __init__(self, data):
        self.data, self.size = data, len(data)

    def read(self, offset, size):
        return self.data[offset : offset + size]


payloads = st.lists(st.integers(2, 255), min_size=1, max_size=20).map(bytes)


@given(payloads | st.just(b""), st.lists(st.tuples(st.integers(0, 5), payloads), min_size=1))
def test_units_are_found_across_chunks_and_share_out_every_byte(junk, units):
    data = junk + b"".join(b"\0" * zeros + b"\0\0\1" + body for zeros, body in units) + b"\0"
    with patch.object(bytestream, "SCAN_CHUNK", 7):
        found = list(bytestream.scan_byte_stream(MemorySource(data)))
    assert [unit.read() for unit, _ in found] == [body for _, body in units]
    assert [unit.start_code for unit, _ in found] == [3 + (zeros > 0) for zeros, _ in units]
    assert sum(unit.span for unit, _ in found) == len(data)


def test_emulation_prevention_bytes_are_removed_once():
    escaped = b"\0\0\3\3\0\0\3\0\0\3"
    assert bytestream.remove_emulation_prevention(escaped) == b"\0\0\3\0\0\0\0"


@given(st.integers(0, 7), st.integers(0, UE_MAX), st.integers(-(2**31) + 1, 2**31 - 1))
def test_values_and_positions_are_read_back(lead, unsigned, signed):
    code = 2 * signed - 1 if signed > 0 else -2 * signed
    r = SyntaxReader(to_bytes(u(lead, 0) + ue(unsigned) + ue(code) + "1"))
    r.run("lead", lead)
    assert (r.ue("a"), r.se("b", -(2**31), 2**31)) == (unsigned, signed)
    assert (r.fields[-1].position, r.fields[-1].bits) == (lead + len(ue(unsigned)), len(ue(code)))
    assert not r.more_rbsp_data()


@pytest.mark.parametrize(
    ("bits", "message"),
    [
        (ue(9), r"count\[2\] is 9, but must be 0 to 7"),
        ("0000 0001", r"cut short at count\[2\]"),
        ("0" * 40 + "1" * 48, "longer than 32 bits"),
    ],
)
def test_faults_name_the_element(bits, message):
    with pytest.raises(StreamError, match=message) as caught:
        SyntaxReader(to_bytes(bits.replace(" ", ""))).ue("count", 7, at=(2,))
    assert caught.value.element == "count"
