"""Field macroblocks, whose samples are every other row of the pair that they are drawn in."""

import numpy as np

from codec.picture import ParsedPicture, Planes


def as_tabled(parsed: ParsedPicture, planes: Planes) -> Planes:
    """Uncropped planes with each block's samples in the box that the tables give it."""
    cus = parsed.tables.cus
    fields = cus[cus["field"] != 0]
    if not len(fields):
        return planes
    sequence = parsed.coded.sequence
    size = sequence.ctu_size
    rows, columns = sequence.format.height // (2 * size), sequence.format.width // size
    is_field = np.zeros((rows, 1, columns, 1), np.bool_)
    is_field[fields["y"] // (2 * size), 0, fields["x"] // size] = True
    tabled = []
    for plane in planes:
        pairs = plane.reshape(rows, -1, columns, plane.shape[1] // columns)
        parted = np.concatenate([pairs[:, 0::2], pairs[:, 1::2]], axis=1)
        tabled.append(np.where(is_field, parted, pairs).reshape(plane.shape))
    return tuple(tabled)
