"""Bytes in, tables and samples out. Internal: the public interface is `analyzer`."""

from codec.freshness import require_fresh_build

require_fresh_build()
