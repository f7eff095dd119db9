"""Containers for the tests: muxed by PyAV, or written box by box where it cannot."""

import io
import struct
from fractions import Fraction
from functools import cache

import av

from tests.peer import scene, split_units, unit_type

ENCODER_OPTIONS = {
    "libx265": {"x265-params": "log-level=error:hash=1:info=0:frame-threads=1:pools=1:b-adapt=0"},
    "libx264": {"threads": "1"},
}


@cache
def muxed(container, codec="libx265", frames=9, size=(72, 64), tag=None, tracks=1, **options):
    """`rotation` is counter-clockwise; other options go to the muxer. Later tracks are wider."""
    buffer, rotation = io.BytesIO(), options.pop("rotation", None)
    with av.open(buffer, "w", format=container, container_options=options) as file:
        streams = [file.add_stream(codec, 25, ENCODER_OPTIONS.get(codec)) for _ in range(tracks)]
        for number, stream in enumerate(streams):
            stream.width, stream.height = size[0] + 8 * number, size[1]
            if tag:
                stream.codec_tag = tag
            if rotation:
                stream.set_display_rotation(*rotation)
        for stream in streams:
            for number in range(frames):
                frame = av.VideoFrame.from_ndarray(scene(number, stream.width, stream.height, 0))
                frame.pts, frame.time_base = number, Fraction(1, 25)
                file.mux(stream.encode(frame))
            file.mux(stream.encode())
    return buffer.getvalue()


def with_lengths(units, size=4):
    return b"".join((len(unit) - 3).to_bytes(size) + unit[3:] for unit in units)


def length_prefixed(stream):
    return with_lengths(split_units(stream))


def box(kind, *parts):
    body = b"".join(parts)
    return struct.pack(">I4s", 8 + len(body), kind.encode()) + body


def full_box(kind, *parts, version=0, flags=0):
    return box(kind, (version << 24 | flags).to_bytes(4), *parts)


def words(*values, size=4):
    return b"".join(value.to_bytes(size, signed=value < 0) for value in values)


def hvcc(stream, length_size=4):
    sets = [unit for unit in split_units(stream) if 32 <= unit_type(unit) <= 34][:3]
    arrays = (bytes([unit_type(unit), 0, 1]) + with_lengths([unit], 2) for unit in sets)
    fixed = bytes([1, 1, *bytes(10), 30, *bytes(8), length_size - 1, len(sets)])
    return box("hvcC", fixed, *arrays)


def samples_of(stream, length_size=4):
    """Of a stream with one slice a picture, and without its parameter sets."""
    samples = []
    for unit in split_units(stream):
        if unit_type(unit) < 32:
            samples.append(with_lengths([unit], length_size))
        elif unit_type(unit) == 40:
            samples[-1] += with_lengths([unit], length_size)
    return samples


def sample_entry(*boxes, tag="hvc1"):
    return box(tag, bytes(6), words(1, size=2), bytes(16), words(72, 64, size=2), bytes(50), *boxes)


def movie(entries, tables=(), edits=(), reference_flags=1):
    """A moov box with one video track. Without sample tables, it awaits fragments."""
    identity = words(1 << 16, 0, 0, 0, 1 << 16, 0, 0, 0, 1 << 30)
    empty = [full_box(kind, words(0)) for kind in ("stts", "stsc", "stco")]
    table = box(
        "stbl",
        full_box("stsd", words(len(entries)), *entries),
        *(tables or [*empty, full_box("stsz", words(0, 0))]),
    )
    references = box("dinf", full_box("dref", words(1), full_box("url ", flags=reference_flags)))
    track = box(
        "trak",
        full_box("tkhd", words(0, 0, 1, 0, 0), bytes(16), identity, words(72 << 16, 64 << 16)),
        box("edts", full_box("elst", words(len(edits)), *(words(*e, 1 << 16) for e in edits))),
        box(
            "mdia",
            full_box("mdhd", words(0, 0, 50, 0, 0)),
            full_box("hdlr", words(0), b"vide", bytes(13)),
            box("minf", references, table),
        ),
    )
    extends = b"" if tables else box("mvex", full_box("trex", words(1, 1, 1, 0, 0)))
    header = full_box("mvhd", words(0, 0, 1000, 0), bytes(16), identity, bytes(28))
    return box("moov", header, track, extends)


FILE_TYPE = box("ftyp", b"isom", words(0))


def mp4(entries, chunks, **options):
    """At 50 samples a second. `chunks` are the number of a sample entry, and its samples."""
    sizes = [len(sample) for _, samples in chunks for sample in samples]
    data, offsets = b"", []
    for _, samples in chunks:
        offsets.append(len(FILE_TYPE) + 8 + len(data))
        data += b"".join(samples)
    runs = (words(n, len(samples), entry) for n, (entry, samples) in enumerate(chunks, 1))
    tables = [
        full_box("stts", words(1, len(sizes), 1)),
        full_box("stsc", words(len(chunks)), *runs),
        full_box("stsz", words(0, len(sizes), *sizes)),
        full_box("stco", words(len(offsets), *offsets)),
    ]
    return FILE_TYPE + box("mdat", data) + movie(entries, tables, **options)


def fragment(samples, entry=1, time=0):
    def header(data_offset):
        run = words(len(samples), data_offset, *map(len, samples))
        parts = (
            full_box("tfhd", words(1, entry), flags=0x20002),
            full_box("tfdt", words(time)),
            full_box("trun", run, flags=0x201),
        )
        return box("moof", full_box("mfhd", words(1 + time)), box("traf", *parts))

    return header(len(header(0)) + 8) + box("mdat", *samples)


def heif(stills, grid=None, properties=(), tag="hvc1"):
    """Items 1 and up, each in two extents; `grid` is rows, columns, width and height."""
    count, payloads = len(stills), [b"".join(samples_of(still)) for still in stills]
    primary = count + 1 if grid else 1
    tags = [tag] * count + ["grid"] * bool(grid)
    entries = [
        full_box("infe", words(key, 0, size=2), kind.encode(), b"\0", version=2)
        for key, kind in enumerate(tags, 1)
    ]
    own = {key: [key] * (key <= count) for key in range(1, len(tags) + 1)}
    own[primary] += range(count + 1, count + 1 + len(properties))
    links = (words(key, size=2) + bytes([len(numbers), *numbers]) for key, numbers in own.items())
    start = box("ftyp", b"heic", words(0), b"mif1")
    data, places = b"", []
    for key, payload in enumerate(payloads, 1):
        at, rest = len(start) + 8 + len(data), len(payload) - 9
        places.append(words(key, 0, 0, 2, size=2) + words(at + rest, 9, at, rest))
        data += payload[9:] + payload[:9]
    parts = []
    if grid:
        places.append(words(primary, 1, 0, 1, size=2) + words(0, 8))
        parts = [
            box("idat", bytes([0, 0, grid[0] - 1, grid[1] - 1]), words(*grid[2:], size=2)),
            full_box("iref", box("dimg", words(primary, count, *range(1, count + 1), size=2))),
        ]
    meta = full_box(
        "meta",
        full_box("hdlr", words(0), b"pict", bytes(13)),
        full_box("pitm", words(primary, size=2)),
        full_box("iloc", b"\x44\0", words(len(places), size=2), *places, version=1),
        full_box("iinf", words(len(entries), size=2), *entries),
        box(
            "iprp",
            box("ipco", *map(hvcc, stills), *properties),
            full_box("ipma", words(len(own)), *links),
        ),
        *parts,
    )
    return start + box("mdat", data) + meta
