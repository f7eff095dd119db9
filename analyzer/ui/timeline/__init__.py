"""The strip of all pictures: bars, thumbnails or the hierarchy of references."""
