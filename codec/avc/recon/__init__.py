"""Pass 3: block tables and reference pictures into samples."""
