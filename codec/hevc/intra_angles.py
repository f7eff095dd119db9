"""The directions of the 35 intra modes."""

PLANAR, DC, HORIZONTAL, DIAGONAL, VERTICAL = 0, 1, 10, 18, 26
_STEPS = (0, 2, 5, 9, 13, 17, 21, 26, 32)


def intra_pred_angle(mode: int) -> int:
    """The sideways move, in 1/32 samples, for each sample towards the reference row or column."""
    away = mode - VERTICAL if mode >= DIAGONAL else HORIZONTAL - mode
    return _STEPS[away] if away >= 0 else -_STEPS[-away]


def intra_direction(mode: int) -> tuple[float, float] | None:
    if mode in (PLANAR, DC):
        return None
    sideways = intra_pred_angle(mode) / 32
    return (sideways, -1.0) if mode >= DIAGONAL else (-1.0, sideways)


def intra_mode_name(mode: int) -> str:
    names = {PLANAR: "planar", DC: "DC", HORIZONTAL: "horizontal", VERTICAL: "vertical"}
    return names.get(mode, "angular")
