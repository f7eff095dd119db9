"""Rewrites single elements of a stream, which its header trees locate."""

import re
import tempfile
from pathlib import Path

from analyzer.open_file import OpenFile
from codec.bytestream import remove_emulation_prevention
from tests.header_writer import to_bytes


def trees_of(stream):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "stream")).write_bytes(stream)
        with OpenFile(path) as file:
            return [
                (info.unit, file.standard.header_tree(picture, info.unit))
                for picture in file.index.all()
                for info in file.standard.units(picture)
            ]


def first_slice(stream):
    """Its tree, and the byte of it at which its data starts."""
    tree = next(tree for _, tree in trees_of(stream) if _read(tree, "slice_type"))
    return tree, tree.stored_bits(_read(tree, "alignment_bit_equal_to_one")[0]).start // 8 + 1


def edited(stream, nth=0, **codes):
    """Each element, in the `nth` unit that has it, gets a string of bits or a number as long."""
    trees = trees_of(stream)
    places = {
        name: [unit for unit, tree in trees if _read(tree, name)][nth].offset for name in codes
    }
    for unit, tree in reversed(trees):
        if own := {name: code for name, code in codes.items() if places[name] == unit.offset}:
            stream = (
                stream[: unit.offset] + _rewritten(tree, own) + stream[unit.offset + unit.size :]
            )
    return stream


def _read(tree, name):
    return [node for node in tree.root.find(name) if node.bits]


def _rewritten(tree, codes):
    rbsp = remove_emulation_prevention(tree.stored)
    last = (_read(tree, "alignment_bit_equal_to_one") or _read(tree, "rbsp_stop_one_bit"))[0]
    bits = f"{int.from_bytes(rbsp):0{8 * len(rbsp)}b}"[: last.position + 1]
    for node in sorted((_read(tree, name)[0] for name in codes), key=lambda node: -node.position):
        code = codes[node.name]
        code = code if isinstance(code, str) else f"{code:0{node.bits}b}"
        bits = bits[: node.position] + code + bits[node.position + node.bits :]
    return re.sub(b"\0\0(?=[\0-\3])", b"\0\0\3", to_bytes(bits) + rbsp[last.position // 8 + 1 :])
