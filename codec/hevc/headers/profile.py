"""Profile, tier and level (clause 7.3.3)."""

from dataclasses import dataclass

from codec.syntax import Subscripts, SyntaxReader, structure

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
FAMILIES = {
    4: "Main",
    5: "High Throughput",
    7: "Scalable Main",
    9: "Screen-Extended Main",
    10: "Scalable Main",
    11: "Screen-Extended High Throughput",
}
# Other sets of constraint flags name no profile; all but the intra ones have the lower bit rate.
MEMBERS = {
    4: (
        "Monochrome, Monochrome 10, Monochrome 12, Monochrome 16, Main 12, Main 4:2:2 10, "
        "Main 4:2:2 12, Main 4:4:4, Main 4:4:4 10, Main 4:4:4 12, Main Intra, Main 10 Intra, "
        "Main 12 Intra, Main 4:2:2 10 Intra, Main 4:2:2 12 Intra, Main 4:4:4 Intra, "
        "Main 4:4:4 10 Intra, Main 4:4:4 12 Intra, Main 4:4:4 16 Intra, Main 4:4:4 Still Picture, "
        "Main 4:4:4 16 Still Picture"
    ),
    5: (
        "High Throughput 4:4:4, High Throughput 4:4:4 10, High Throughput 4:4:4 14, "
        "High Throughput 4:4:4 16 Intra"
    ),
    7: "Scalable Main 10",
    9: (
        "Screen-Extended Main, Screen-Extended Main 10, Screen-Extended Main 4:4:4, "
        "Screen-Extended Main 4:4:4 10"
    ),
    10: (
        "Scalable Monochrome, Scalable Monochrome 12, Scalable Monochrome 16, Scalable Main 4:4:4"
    ),
    11: (
        "Screen-Extended High Throughput 4:4:4, Screen-Extended High Throughput 4:4:4 10, "
        "Screen-Extended High Throughput 4:4:4 14"
    ),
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
LEVEL_STEPS = 30


@dataclass(frozen=True, slots=True)
class ProfileTierLevel:
    general_profile_idc: int
    general_tier_flag: int
    general_level_idc: int
    profile: str

    @property
    def tier(self) -> str:
        return "High" if self.general_tier_flag else "Main"

    @property
    def level(self) -> str:
        return level_name(self.general_level_idc)


def profile_name(idc: int) -> str:
    return PROFILE_NAMES.get(idc, f"unknown (general_profile_idc {idc})")


def level_name(idc: int) -> str:
    return (
        f"{idc / LEVEL_STEPS:g}" if idc and idc % 3 == 0 else f"unknown (general_level_idc {idc})"
    )


@structure("profile_tier_level")
def read_profile_tier_level(
    r: SyntaxReader, max_sub_layers_minus1: int, inherited: ProfileTierLevel | None = None
) -> ProfileTierLevel:
    """`inherited` stands for profilePresentFlag 0."""
    if inherited:
        profile_idc = r.infer("general_profile_idc", inherited.general_profile_idc)
        tier_flag = r.infer("general_tier_flag", inherited.general_tier_flag)
        name = inherited.profile
    else:
        profile_idc, tier_flag, name = _read_profile(r, "general_", ())
    claim = ProfileTierLevel(profile_idc, tier_flag, r.u(8, "general_level_idc"), name)
    r.summarise(f"{name} profile, {claim.tier} tier, level {claim.level}")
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
    return claim


def _read_profile(r: SyntaxReader, prefix: str, at: Subscripts) -> tuple[int, int, str]:
    r.u(2, prefix + "profile_space", at=at)
    tier_flag = r.flag(prefix + "tier_flag", at)
    profile_idc = r.u(5, prefix + "profile_idc", at=at)
    with r.structure(prefix + "profile_compatibility", at):
        profiles = {j for j in range(32) if r.flag(prefix + "profile_compatibility_flag", (*at, j))}
        r.summarise(", ".join(map(profile_name, sorted(profiles))))
    profiles.add(profile_idc)
    limits: set[str] = set()
    for name in SOURCE_FLAGS:
        r.flag(prefix + name, at)
    if profiles.intersection(range(4, 12)):
        limits = {n for n in RANGE_CONSTRAINTS if r.flag(f"{prefix}{n}_constraint_flag", at)}
        if profiles & {5, 9, 10, 11}:
            if r.flag(prefix + "max_14bit_constraint_flag", at):
                limits.add("max_14bit")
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
    return profile_idc, tier_flag, _family_member(profile_idc, limits)


def _family_member(profile_idc: int, limits: set[str]) -> str:
    """From version 2 on, an idc names a family, and the constraint flags one of its profiles."""
    family = FAMILIES.get(profile_idc, "")
    depth = next((bits for bits in (8, 10, 12, 14) if f"max_{bits}bit" in limits), 16)
    if "max_monochrome" in limits:
        family = family.replace("Main", "Monochrome")
    elif "max_420chroma" not in limits:
        family += " 4:2:2" if "max_422chroma" in limits else " 4:4:4"
    use = " Still Picture" if "one_picture_only" in limits else " Intra" * ("intra" in limits)
    name = family + f" {depth}" * (depth > 8) + use
    is_member = name in MEMBERS.get(profile_idc, "").split(", ")
    return name if is_member and (use or "lower_bit_rate" in limits) else profile_name(profile_idc)
