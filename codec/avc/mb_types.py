"""The names of the macroblock types (tables 7-11 to 7-14)."""

# `MbType` is the Python face of the enum in mb_types.pxd.
MB_TYPES: tuple[str, ...] = tuple(member.name for member in globals()["MbType"])
