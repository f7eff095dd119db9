"""Pass 2: slice data into block tables. No samples are touched."""
