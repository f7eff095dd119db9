"""The video that a stream was encoded from."""

import os
from collections.abc import Sequence

from analyzer.compare.frame import Frame, comparable
from analyzer.compare.naming import naming
from analyzer.compare.raw_format import RawFormat, describe
from analyzer.compare.raw_video import RawVideo
from analyzer.open_file import OpenFile
from codec.errors import InputError
from codec.picture import CodedPicture, PictureFormat, Planes


def output_pictures(file: OpenFile) -> list[CodedPicture]:
    """By their place in output order."""
    shown = {p.output_index: p for p in file.index.all() if p.output_index is not None}
    return [shown[index] for index in sorted(shown)]


class SourceVideo(RawVideo):
    """Its frames go with the pictures that a stream outputs, in order."""

    @classmethod
    def of(
        cls, file: OpenFile, path: str | os.PathLike[str], given: RawFormat | None = None
    ) -> "SourceVideo":
        formats = [picture.sequence.format for picture in output_pictures(file)]
        source = cls(path, formats, given)
        try:
            source.require_fit(formats)
        except InputError:
            source.close()
            raise
        return source

    def require_fit(self, formats: Sequence[PictureFormat]) -> None:
        for own, other in dict.fromkeys(zip(self.formats, formats, strict=False)):
            if not comparable(own, other):
                with naming(self.path):
                    raise InputError(f"it is {describe(own)}, which does not fit {describe(other)}")

    def frame_of(self, picture: CodedPicture) -> Frame:
        if picture.output_index is None:
            raise InputError(f"picture {picture.number} is not output, so it has no source frame")
        return self.frame(picture.output_index)

    def planes_of(self, picture: CodedPicture) -> Planes:
        """As the encoder saw them."""
        return self.frame_of(picture).uncropped(picture.sequence.format)
