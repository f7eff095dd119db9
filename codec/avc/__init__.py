"""H.264 (ITU-T H.264 | ISO/IEC 14496-10). Clause numbers are those of that text."""

import codec.ledger  # noqa: F401  It and codec.tables load each other, in this order only.
