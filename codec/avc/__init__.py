"""H.264 (ITU-T H.264 | ISO/IEC 14496-10). Clause numbers are those of that text."""
