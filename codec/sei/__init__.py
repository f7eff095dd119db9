"""SEI messages: their framing, and the payloads that H.264 and H.265 have in common."""
