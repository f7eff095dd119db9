"""A pass with a recorder attached gives what it gives without, and its records add up."""

import numpy as np
import pytest

from codec.recordings import BYPASS_BIN, EDGE_FILTERS
from tests.peer import encode
from tests.test_decoding import CASES

each_case = pytest.mark.parametrize(
    "name", ["all partitions", "delta QP", "lossless", "4:0:0", "4:2:2 10-bit", "4:4:4"]
)


def pictures_of(file):
    return [file.decode(picture.number) for picture in file.index.all()[:4]]


@each_case
def test_the_trace_and_the_splits_equal_the_tally(name, opened):
    file = opened(encode(**CASES[name]))
    for decoded in pictures_of(file):
        parsed = decoded.parsed
        trace, totals = (
            file.standard.trace(parsed, bins=True),
            {t.element: t for t in parsed.elements},
        )
        owners = trace.elements["element"][trace.bins["record"]]
        assert set(trace.elements["element"]) == set(parsed.splits["element"])
        for number in set(trace.elements["element"].tolist()):
            total = totals[trace.names[number][0]]
            rows = trace.elements[trace.elements["element"] == number]
            bypass = trace.bins["context"][owners == number] == BYPASS_BIN
            splits = parsed.splits[parsed.splits["element"] == number]
            traced = (len(rows), rows["bits"].sum(), (~bypass).sum(), bypass.sum())
            split = tuple(splits[c].sum() for c in ("count", "bits", "context_bins", "bypass_bins"))
            assert traced == split
            if total.group.label != "framing":  # whose names the slice header has too
                assert traced == (total.count, total.bits, total.context_bins, total.bypass_bins)


@each_case
def test_the_stages_lead_to_the_picture(name, opened):
    file = opened(encode(**CASES[name]))
    for decoded in pictures_of(file):
        coded = decoded.parsed.coded
        earlier = {n: file.decode(n).samples.planes for n in coded.needs_samples_of}
        stages = file.standard.stages(decoded.parsed, earlier)
        for component, depth in enumerate(coded.sequence.format.bit_depths):
            summed = stages.prediction[component] + stages.residual[component]
            assert (summed.clip(0, 2**depth - 1) == stages.before_deblocking[component]).all()
            assert (stages.final[component] == decoded.samples.planes[component]).all()

        reachable = np.zeros(stages.final[0].shape, bool)
        for edge in stages.edges[stages.edges["filter"] != EDGE_FILTERS.index("none")]:
            view = reachable if edge["vertical"] else reachable.T
            along, across = map(
                int, (edge["y"], edge["x"]) if edge["vertical"] else (edge["x"], edge["y"])
            )
            view[
                along : along + 4, across - int(edge["p_samples"]) : across + int(edge["q_samples"])
            ] = True
            assert edge["strength"] and edge["activity"] < edge["beta"]
        changed = stages.before_deblocking[0] != stages.before_sao[0]
        assert not (changed & ~reachable).any()
        assert changed.any() or name == "lossless" or coded.number
