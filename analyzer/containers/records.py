"""The decoder configuration records of ISO/IEC 14496-15, which hold the parameter sets."""

from analyzer.containers.facts import Record
from codec.bytestream import ByteSource, NalUnit
from codec.errors import StreamError
from codec.length_prefixed import unit_at
from codec.syntax import SyntaxReader

MAX_RECORD_SIZE = 1 << 20
MAX_RECORD_UNITS = 1024
RECORD_OF_CODEC = {"HEVC": "hvcC", "H.264": "avcC"}

# The fields before the parameter sets, as name:bits.
LAYOUTS = {
    "hvcC": """configurationVersion:8 general_profile_space:2 general_tier_flag:1
        general_profile_idc:5 general_profile_compatibility_flags:32
        general_constraint_indicator_flags:48 general_level_idc:8 reserved:4
        min_spatial_segmentation_idc:12 reserved:6 parallelismType:2 reserved:6
        chroma_format_idc:2 reserved:5 bit_depth_luma_minus8:3 reserved:5
        bit_depth_chroma_minus8:3 avgFrameRate:16 constantFrameRate:2 numTemporalLayers:3
        temporalIdNested:1 lengthSizeMinusOne:2""",
    "lhvC": """configurationVersion:8 reserved:4 min_spatial_segmentation_idc:12 reserved:6
        parallelismType:2 reserved:2 numTemporalLayers:3 temporalIdNested:1
        lengthSizeMinusOne:2""",
    "avcC": """configurationVersion:8 AVCProfileIndication:8 profile_compatibility:8
        AVCLevelIndication:8 reserved:6 lengthSizeMinusOne:2 reserved:3""",
}
AVC_FORMAT_LAYOUT = """reserved:6 chroma_format:2 reserved:5 bit_depth_luma_minus8:3 reserved:5
    bit_depth_chroma_minus8:3"""
AVC_PROFILES_WITHOUT_FORMAT = (66, 77, 88)


def read_record(kind: str, source: ByteSource, start: int, end: int) -> Record:
    """Keeps what comes before a fault."""
    r = SyntaxReader(source.read(start, min(end - start, MAX_RECORD_SIZE)))
    fields: list[tuple[str, int]] = []
    units: list[tuple[NalUnit, bytes]] = []

    def read(layout: str) -> int:
        for name, bits in (entry.split(":") for entry in layout.split()):
            value = r.u(int(bits), name)
            if name != "reserved":
                fields.append((name, value))
        return value

    def read_units(count: int) -> None:
        if len(units) + count > MAX_RECORD_UNITS:
            raise StreamError(f"it has more NAL units than Bitloupe's limit of {MAX_RECORD_UNITS}")
        for _ in range(count):
            size = read("nalUnitLength:16")
            offset = start + r.position // 8
            r.run("nalUnit", 8, size)
            if size:
                units.append(unit_at(source, offset, size, 2))

    damage = ""
    try:
        read(LAYOUTS[kind])
        if kind == "avcC":
            read_units(read("numOfSequenceParameterSets:5"))
            read_units(read("numOfPictureParameterSets:8"))
            # Many muxers leave this part out.
            if r.data[1] not in AVC_PROFILES_WITHOUT_FORMAT and r.size - r.position >= 32:
                read(AVC_FORMAT_LAYOUT)
                read_units(read("numOfSequenceParameterSetExt:8"))
        else:
            for _ in range(read("numOfArrays:8")):
                read_units(read("array_completeness:1 reserved:1 NAL_unit_type:6 numNalus:16"))
    except StreamError as error:
        damage = f"the {kind} record at byte {start}: {error}"
    length_field = dict(fields).get("lengthSizeMinusOne", 3) + 1
    return Record(kind, start, tuple(fields), length_field, tuple(units), damage)
