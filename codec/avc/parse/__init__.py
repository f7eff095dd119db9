"""Pass 2: slice data into the block tables. No samples are touched."""
