"""SEI messages (clause 7.3.5). Only the decoded picture hash is read; others count as bytes."""

from codec.errors import StreamError
from codec.hashes import PictureHash
from codec.syntax import SyntaxReader
from codec.tally import Group

DECODED_PICTURE_HASH = 132
# By hash_type: the kind, its element, and that element's bits and repeats.
HASH_SYNTAX = (
    ("MD5", "picture_md5", 8, 16),
    ("CRC", "picture_crc", 16, 1),
    ("checksum", "picture_checksum", 32, 1),
)


def read_sei(r: SyntaxReader, is_suffix: bool, components: int, offset: int) -> PictureHash | None:
    r.group = Group.SEI
    picture_hash = None
    while True:
        payload_type = _read_byte_sum(r, "last_payload_type_byte")
        size = _read_byte_sum(r, "last_payload_size_byte")
        end = r.position + 8 * size
        if end > r.size:
            raise StreamError(f"the data is cut short in a message of type {payload_type}")
        if is_suffix and payload_type == DECODED_PICTURE_HASH:
            picture_hash = _read_picture_hash(r, size, components, offset)
        r.run("sei_payload_byte", 8, (end - r.position) // 8)
        if not r.more_rbsp_data():
            return picture_hash


def _read_byte_sum(r: SyntaxReader, last_byte: str) -> int:
    total = 0
    while r.peek(8) == 0xFF:
        total += r.u(8, "ff_byte")
    return total + r.u(8, last_byte)


def _read_picture_hash(
    r: SyntaxReader, size: int, components: int, offset: int
) -> PictureHash | None:
    if size == 0 or (hash_type := r.u(8, "hash_type")) >= len(HASH_SYNTAX):
        return None
    kind, element, bits, repeats = HASH_SYNTAX[hash_type]
    if size < 1 + components * bits * repeats // 8:
        raise StreamError(f"{size} bytes are too few for the picture's {kind} hash", element)
    values = []
    for _ in range(components):
        values.append(r.peek(bits * repeats))
        r.run(element, bits, repeats)
    return PictureHash(kind, tuple(values), offset)
