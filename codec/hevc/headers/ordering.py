"""The sub-layer ordering information that VPS and SPS both carry."""

from dataclasses import astuple, dataclass

from codec.syntax import SyntaxReader

MAX_DPB_SIZE = 16


@dataclass(frozen=True, slots=True)
class Ordering:
    max_dec_pic_buffering_minus1: int
    max_num_reorder_pics: int
    max_latency_increase_plus1: int


def read_sub_layer_ordering(r: SyntaxReader, prefix: str, max_sub_layers_minus1: int) -> Ordering:
    """Gives the values for the highest sub-layer, as all sub-layers are decoded."""
    present = r.flag(prefix + "sub_layer_ordering_info_present_flag")
    orderings = [
        Ordering(
            r.ue(prefix + "max_dec_pic_buffering_minus1", MAX_DPB_SIZE - 1, at=(i,)),
            r.ue(prefix + "max_num_reorder_pics", MAX_DPB_SIZE - 1, at=(i,)),
            r.ue(prefix + "max_latency_increase_plus1", at=(i,)),
        )
        for i in range(0 if present else max_sub_layers_minus1, max_sub_layers_minus1 + 1)
    ]
    for i in range(0 if present else max_sub_layers_minus1):
        for name, value in zip(Ordering.__slots__, astuple(orderings[-1]), strict=True):
            r.infer(prefix + name, value, (i,))
    return orderings[-1]
