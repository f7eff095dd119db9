"""The commands that change the reference lists and the marking (clauses 7.3.3.1 and 7.3.3.3)."""

from typing import NamedTuple

from codec.errors import StreamError
from codec.syntax import SyntaxReader, structure

MAX_OPERATIONS = 100  # more than it takes to change every field twice
Modifications = tuple[tuple[int, int], ...]  # modification_of_pic_nums_idc and its value


class Operation(NamedTuple):
    code: int  # memory_management_control_operation
    picture: int = 0  # difference_of_pic_nums_minus1 + 1, or long_term_pic_num
    frame_idx: int = 0  # long_term_frame_idx, or max_long_term_frame_idx_plus1


class Marking(NamedTuple):
    long_term_reference_flag: int = 0
    operations: tuple[Operation, ...] | None = None  # None for the sliding window

    @property
    def resets(self) -> bool:
        return any(operation.code == 5 for operation in self.operations or ())


@structure("ref_pic_list_modification")
def read_modifications(
    r: SyntaxReader, sizes: tuple[int, ...], max_pic_num: int
) -> tuple[Modifications, ...]:
    lists = []
    for x, size in enumerate(sizes):
        steps: list[tuple[int, int]] = []
        if r.flag(f"ref_pic_list_modification_flag_l{x}"):
            name = "modification_of_pic_nums_idc"
            while (idc := r.ue(name, 3, low=3 * (len(steps) == size))) != 3:
                if idc == 2:
                    steps.append((idc, r.ue("long_term_pic_num", 31)))
                else:
                    steps.append((idc, r.ue("abs_diff_pic_num_minus1", max_pic_num - 1) + 1))
        lists.append(tuple(steps))
    return tuple(lists)


@structure("dec_ref_pic_marking")
def read_marking(r: SyntaxReader, is_idr: int) -> Marking:
    if is_idr:
        r.flag("no_output_of_prior_pics_flag")
        return Marking(r.flag("long_term_reference_flag"))
    if not r.flag("adaptive_ref_pic_marking_mode_flag"):
        return Marking()
    operations: list[Operation] = []
    name = "memory_management_control_operation"
    while code := r.ue(name, 6):
        if len(operations) == MAX_OPERATIONS:
            raise StreamError(f"there are more than {MAX_OPERATIONS} marking operations", name)
        picture = index = 0
        if code in (1, 3):
            picture = r.ue("difference_of_pic_nums_minus1") + 1
        elif code == 2:
            picture = r.ue("long_term_pic_num", 31)
        if code in (3, 6):
            index = r.ue("long_term_frame_idx", 15)
        elif code == 4:
            index = r.ue("max_long_term_frame_idx_plus1", 16)
        operations.append(Operation(code, picture, index))
    return Marking(0, tuple(operations))
