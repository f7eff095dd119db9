"""The time of day in a clock timestamp, which both standards have alike."""

from codec.syntax import Subscripts, SyntaxReader


def read_clock_time(r: SyntaxReader, frame_bits: int, at: Subscripts) -> str:
    """From counting_type to the hours. Parts that are those of the previous one show as dashes."""
    drops_frames = r.u(5, "counting_type", at=at) == 4
    full = r.flag("full_timestamp_flag", at)
    r.flag("discontinuity_flag", at)
    r.flag("cnt_dropped_flag", at)
    frames = r.u(frame_bits, "n_frames", at=at)
    parts = ["--"] * 3
    for place, (unit, bits) in enumerate((("seconds", 6), ("minutes", 6), ("hours", 5))):
        if not (full or r.flag(unit + "_flag", at)):
            break
        parts[2 - place] = f"{r.u(bits, unit + '_value', at=at):02}"
    return f"{':'.join(parts)}{';' if drops_frames else ':'}{frames:02}"
