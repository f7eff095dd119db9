"""An intra mode may be used only where the samples that it needs are available (clause 8.3)."""

from collections.abc import Iterator

from codec.avc.conformance.headers import Headers, offset_of
from codec.avc.explain.neighbours import mode_text
from codec.avc.explain.predictor import Predictor
from codec.avc.picture import ParsedAvcPicture
from codec.avc.recon.reconstruction import Reconstruction
from codec.conformance.findings import Finding


def availability(headers: Headers, parsed: ParsedAvcPicture) -> Iterator[Finding]:
    if not len(blocks := parsed.tables.intra):
        return
    planes = headers.picture.sequence.format.new_planes(grey=False)
    predictor = Predictor(Reconstruction(parsed, planes, {}, 0))
    if found := predictor.first_without_samples(len(blocks)):
        block, plane = blocks[found[0]], "chroma" if found[1] else "luma"
        message = (
            f"the block at {block['x']},{block['y']} has the {plane} mode "
            f"{mode_text(int(block[plane + '_mode']))}, which needs samples that are not available"
        )
        element = "intra_chroma_pred_mode" if found[1] else None
        yield Finding("intra-mode", message, offset_of(parsed, block["cu"]), element)
