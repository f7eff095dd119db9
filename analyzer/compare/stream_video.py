"""A stream, seen as the frames that it outputs."""

from collections.abc import Callable, Generator, Iterator, Sequence
from pathlib import Path

from analyzer.compare.frame import Frame
from analyzer.compare.naming import naming
from analyzer.compare.raw_video import RawVideo, is_y4m
from analyzer.compare.source_video import output_pictures
from analyzer.decoder import Decoded, Decoder
from analyzer.open_file import OpenFile
from analyzer.reordering import reordered
from codec.picture import CodedPicture

Decode = Callable[[Sequence[CodedPicture]], Iterator[Decoded]]
RAW_ENDINGS = (".yuv", ".y", ".raw", ".rgb", ".gbr")


class StreamVideo:
    """It does not own `file`. `decode` is for callers that watch the pictures go by."""

    def __init__(self, file: OpenFile, decode: Decode | None = None) -> None:
        self.file, self.path = file, file.path
        with naming(self.path):
            self.pictures = output_pictures(file)
        self.formats = [picture.sequence.format for picture in self.pictures]
        self.notes: list[str] = []
        self._decode = decode or self._decode_unwatched

    def frame(self, index: int, cancelled: Callable[[], bool] = lambda: False) -> Frame:
        with naming(self.path):
            return Frame.of(self.file.decode(self.pictures[index].number, cancelled=cancelled))

    def frames(self, indexes: Sequence[int]) -> Generator[Frame, None, None]:
        """`indexes` ascend. The cache is left alone."""
        selection = sorted((self.pictures[index] for index in indexes), key=lambda p: p.number)
        with naming(self.path):
            yield from map(Frame.of, reordered(self._decode(selection), selection))

    def _decode_unwatched(self, pictures: Sequence[CodedPicture]) -> Iterator[Decoded]:
        decoder = Decoder(self.file.standard, self.file.index.known)
        return decoder.run([picture.number for picture in pictures], True)


Video = StreamVideo | RawVideo


def is_uncompressed(path: Path) -> bool:
    """Raw planes have no signature, so their name must tell."""
    return is_y4m(path) or path.suffix.lower() in RAW_ENDINGS
