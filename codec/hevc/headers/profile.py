"""Profile, tier and level (clause 7.3.3)."""

from dataclasses import dataclass

from codec.syntax import Subscripts, SyntaxReader

PROFILE_NAMES = {
    1: "Main",
    2: "Main 10",
    3: "Main Still Picture",
    4: "Format Range Extensions",
    5: "High Throughput",
    6: "Multiview Main",
    7: "Scalable Main",
    8: "3D Main",
    9: "Screen Content Coding",
    10: "Scalable Format Range Extensions",
    11: "High Throughput Screen Content Coding",
}
SOURCE_FLAGS = (
    "progressive_source_flag",
    "interlaced_source_flag",
    "non_packed_constraint_flag",
    "frame_only_constraint_flag",
)
RANGE_CONSTRAINTS = (
    "max_12bit",
    "max_10bit",
    "max_8bit",
    "max_422chroma",
    "max_420chroma",
    "max_monochrome",
    "intra",
    "one_picture_only",
    "lower_bit_rate",
)


@dataclass(frozen=True, slots=True)
class ProfileTierLevel:
    general_profile_idc: int
    general_tier_flag: int
    general_level_idc: int

    @property
    def profile(self) -> str:
        idc = self.general_profile_idc
        return PROFILE_NAMES.get(idc, f"unknown (general_profile_idc {idc})")

    @property
    def tier(self) -> str:
        return "High" if self.general_tier_flag else "Main"

    @property
    def level(self) -> str:
        idc = self.general_level_idc
        return f"{idc / 30:g}" if idc and idc % 3 == 0 else f"unknown (general_level_idc {idc})"


def read_profile_tier_level(r: SyntaxReader, max_sub_layers_minus1: int) -> ProfileTierLevel:
    profile_idc, tier_flag = _read_profile(r, "general_", ())
    level_idc = r.u(8, "general_level_idc")
    present = [
        (
            r.flag("sub_layer_profile_present_flag", (i,)),
            r.flag("sub_layer_level_present_flag", (i,)),
        )
        for i in range(max_sub_layers_minus1)
    ]
    if max_sub_layers_minus1:
        for i in range(max_sub_layers_minus1, 8):
            r.u(2, "reserved_zero_2bits", at=(i,))
    for i, (profile_present, level_present) in enumerate(present):
        if profile_present:
            _read_profile(r, "sub_layer_", (i,))
        if level_present:
            r.u(8, "sub_layer_level_idc", at=(i,))
    return ProfileTierLevel(profile_idc, tier_flag, level_idc)


def _read_profile(r: SyntaxReader, prefix: str, at: Subscripts) -> tuple[int, int]:
    r.u(2, prefix + "profile_space", at=at)
    tier_flag = r.flag(prefix + "tier_flag", at)
    profile_idc = r.u(5, prefix + "profile_idc", at=at)
    profiles = {j for j in range(32) if r.flag(prefix + "profile_compatibility_flag", (*at, j))}
    profiles.add(profile_idc)
    for name in SOURCE_FLAGS:
        r.flag(prefix + name, at)
    if profiles.intersection(range(4, 12)):
        for name in RANGE_CONSTRAINTS:
            r.flag(f"{prefix}{name}_constraint_flag", at)
        if profiles & {5, 9, 10, 11}:
            r.flag(prefix + "max_14bit_constraint_flag", at)
            r.u(33, prefix + "reserved_zero_33bits", at=at)
        else:
            r.u(34, prefix + "reserved_zero_34bits", at=at)
    elif 2 in profiles:
        r.u(7, prefix + "reserved_zero_7bits", at=at)
        r.flag(prefix + "one_picture_only_constraint_flag", at)
        r.u(35, prefix + "reserved_zero_35bits", at=at)
    else:
        r.u(43, prefix + "reserved_zero_43bits", at=at)
    r.flag(
        prefix + ("inbld_flag" if profiles & {1, 2, 3, 4, 5, 9, 11} else "reserved_zero_bit"), at
    )
    return profile_idc, tier_flag
