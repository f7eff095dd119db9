"""Does with a file all that users can. Any exception but a one-line InputError is a fault."""

import json
import random
import zlib
from contextlib import contextmanager

import numpy as np

from analyzer.check import check
from analyzer.decoder import Decoder
from analyzer.explain.block import explain_block
from analyzer.explain.report import report
from analyzer.export import EXPORT_NAMES, YUVIEW, table_pieces
from analyzer.grids import assemble
from analyzer.inspection import inspect_block
from analyzer.open_file import OpenFile
from analyzer.overlays import OVERLAYS, draw_scene
from analyzer.scene import Scene
from analyzer.statistics import Statistics
from analyzer.summary import summarise
from analyzer.summary_text import summary_lines
from codec.errors import InputError
from codec.spreading import Spread
from codec.tally import Tally

MOST_PICTURES = 12
MOST_SAMPLES = 4_200_000  # of all the pictures that are decoded: two layers of 1080p
MOST_LAYERS = 2


@contextmanager
def refusals_allowed():
    try:
        yield
    except InputError as error:
        assert str(error)


def exercise(path, thorough=True):
    """Unless `thorough`, the file's checksum picks a few of the slower things to do."""
    choice = random.Random(zlib.crc32(path.read_bytes()))
    others = []
    with refusals_allowed(), OpenFile(path) as file:
        others = sorted(set().union(*(picture.layers for picture in file.index.all())) - {0})
        if thorough or file.container or choice.random() < 0.1:
            summary = summarise(file)
            json.dumps(summary, allow_nan=False)
            summary_lines(summary)
        _exercise_layer(file, choice, thorough)
    for layer in choice.sample(others, min(len(others), MOST_LAYERS)):
        with refusals_allowed(), OpenFile(path, layer=layer) as file:
            _exercise_layer(file, choice, thorough)


def _exercise_layer(file, choice, thorough):
    pictures, count, samples = file.index.all(), 0, 0
    for picture in pictures[:MOST_PICTURES]:
        sizes = (each.sequence.format for each in (picture, *picture.other_layers))
        samples += sum(size.width * size.height for size in sizes)
        count += samples <= MOST_SAMPLES
    results = list(Decoder(file.standard, pictures, file.cache).run(range(count), True))
    if count == len(pictures) and not file.layer:
        _require_all_bits_booked(file, results)
        for grid in file.container.track.grids[:1] if file.container else ():
            assemble(file, grid)
    if results:
        for use in USES if thorough else [choice.choice(USES)]:
            with refusals_allowed():
                use(Scene(file, choice.choice(results)), choice)


def _require_all_bits_booked(file, results):
    total = Tally()
    for result in results:
        result.parsed.tally_into(total)
    assert all(element.bits >= 0 for element in total)
    if not any("reading stops" in str(problem) for problem in results[-1].problems):
        size = sum(unit.span for unit, _ in file.units()) if file.container else file.source.size
        assert abs(total.bits - 8 * size) < 0.5, f"{total.bits} bits are booked of {8 * size}"


def _position(scene, choice):
    """Mostly near the start, as damage often leaves no more than that."""
    size = scene.parsed.coded.sequence.format
    reach = choice.choice([64, 1 << 16])
    return choice.randrange(min(size.width, reach)), choice.randrange(min(size.height, reach))


def _tables(scene, choice):
    for table in choice.sample([name for name in EXPORT_NAMES if name != YUVIEW], 4):
        list(table_pieces(scene.file, table, [scene.parsed.coded], [scene.decoded]))
    statistics = Statistics(scene.standard)
    statistics.add(scene.parsed)
    statistics.tables()


def _overlays(scene, choice):
    draw_scene(choice.sample(list(OVERLAYS), 5), scene)


def _inspection(scene, choice):
    inspect_block(scene.standard, scene.parsed, *_position(scene, choice))


def _explanation(scene, choice):
    x, y = _position(scene, choice)
    json.dumps(report(scene, x, y, explain_block(scene, x, y)), allow_nan=False)


def _trace(scene, choice):
    ctu = choice.choice([None, 0, choice.randrange(len(scene.parsed.tables.ctus))])
    scene.standard.trace(scene.parsed, bins=choice.random() < 0.5, ctu=ctu)


def _stages(scene, choice):
    assert all(map(np.array_equal, scene.stages.final, scene.planes))


def _parts(scene, choice):
    def backwards(work, count):
        for part in reversed(range(count)):
            work(part)

    spread = Spread(choice.randint(2, 6), backwards)
    planes = scene.standard.reconstruct(scene.parsed, scene.earlier(), spread)
    assert all(map(np.array_equal, planes, scene.planes))


def _header_trees(scene, choice):
    for info in scene.standard.units(scene.parsed.coded)[:40]:
        scene.standard.header_tree(scene.parsed.coded, info.unit)


def _check(scene, choice):
    if delivery := check(scene.file, slice(scene.parsed.coded.number + 1)).delivery:
        delivery.bit_rate()


USES = [
    _tables,
    _overlays,
    _inspection,
    _explanation,
    _trace,
    _stages,
    _parts,
    _header_trees,
    _check,
]
