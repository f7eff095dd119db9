"""Writes small Extended profile streams by hand, for the tools that x264 does not have.

Intra macroblocks are flat I_PCM ones and inter ones copy from a reference, so that each
macroblock's value tells where it came from.
"""

import re

from tests.header_writer import se, to_bytes, u, ue

FRAME_NUM_BITS, POC_BITS = 4, 6


def unit(nal_type, bits, ref_idc=1):
    rbsp = to_bytes(u(3, ref_idc) + u(5, nal_type) + bits + "1")
    return b"\0\0\0\1" + re.sub(b"\0\0(?=[\0-\3])", b"\0\0\3", rbsp)


class Writer:
    def __init__(
        self, size=(1, 1), poc_type=0, references=4, gaps=0, fields=0, groups="", redundant=0, **sps
    ):
        """`size` is in map units, and `groups` is what a PPS says of slice groups."""
        self.poc_type, self.fields, self.redundant = poc_type, fields, redundant
        # Type 1: each reference frame adds 4, and another one lies 2 before the latest of them.
        order = (ue(POC_BITS - 4), "1" + se(-2) + se(1) + ue(1) + se(4), "")[poc_type]
        sps_bits = (
            (u(8, sps.get("profile", 88)) + u(8, 0) + u(8, sps.get("level", 30)) + ue(0))
            + (ue(FRAME_NUM_BITS - 4) + ue(poc_type) + order + ue(references) + u(1, gaps))
            + (ue(size[0] - 1) + ue(size[1] - 1) + ("00" if fields else "1") + "10")
            + sps.get("vui", "0")
        )
        pps_bits = ue(0) * 2 + "00" + (groups or ue(0)) + ue(0) * 2 + "000" + se(0) * 3
        self.sets = unit(7, sps_bits) + unit(8, pps_bits + "10" + u(1, redundant))

    def header(self, slice_type, frame_num, poc=0, idr=False, reference=True, **options):
        parity, entries = options.get("parity", 0), options.get("entries", 1)
        bits = ue(options.get("first", 0)) + ue(slice_type) + ue(0) + u(FRAME_NUM_BITS, frame_num)
        bits += ("0", "10", "11")[parity] * self.fields + ue(options.get("idr_id", 0)) * idr
        bits += u(POC_BITS, poc % 2**POC_BITS) * (self.poc_type == 0)
        bits += ue(options.get("redundant", 0)) * self.redundant
        if slice_type % 5 in (0, 3):
            steps = "".join(ue(idc) + ue(value) for idc, value in options.get("modify", ()))
            bits += "1" + ue(entries - 1) + (f"1{steps}{ue(3)}" if steps else "0")
        if idr:
            bits += "0" + u(1, options.get("long_term", 0))
        elif reference:
            operations = "".join(ue(n) for step in options.get("mmco", ()) for n in step)
            bits += f"1{operations}{ue(0)}" if operations else "0"
        switching = {3: "0" + se(options.get("qs", 26) - 26), 4: se(0)}.get(slice_type, "")
        return bits + se(0) + switching + ue(1) + options.get("cycle", "")

    def intra(self, values, frame_num=0, poc=0, idr=False, reference=True, **options):
        bits = self.header(options.pop("type", 2), frame_num, poc, idr, reference, **options)
        for value in values:
            bits += ue(25)
            bits += "0" * (-len(bits) % 8) + u(8, value) * 384
        return unit(5 if idr else 1, bits, options.get("ref_idc", int(reference)))

    def inter(self, ref_idx, frame_num, poc=0, reference=False, mvd=(0, 0), **options):
        """One macroblock."""
        entries = options.setdefault("entries", max(ref_idx + 1, 3))
        bits = self.header(options.pop("type", 0), frame_num, poc, False, reference, **options)
        bits += ue(0) + ue(0) + ue(ref_idx) * (entries > 1) + se(mvd[0]) + se(mvd[1]) + ue(0)
        return unit(1, bits, int(reference))
