"""Holds a stream against its standard."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace

from analyzer.buffering import STREAM_CLOCK, Delivery, GivenBuffer, Progress
from analyzer.decoder import Decoded, Decoder
from analyzer.open_file import OpenFile
from analyzer.text import counted
from codec.conformance import rates
from codec.conformance.access_unit import AccessUnit
from codec.conformance.buffer import BufferTrace
from codec.conformance.findings import Finding, Severity
from codec.errors import InputError

MOST_OF_A_RULE = 1000  # that are kept; all are counted
# Images that stand alone form no sequence, and their pictures have no times.
SEQUENCE_RULES = ("poc", "sps-change", "reordering", "leading-picture")


@dataclass(slots=True)
class Report:
    findings: list[Finding] = field(default_factory=list)  # by picture
    counts: Counter[tuple[Severity, str]] = field(default_factory=Counter)  # by rule
    pictures: int = 0
    verified: int = 0  # pictures whose hash matches
    delivery: Delivery | None = None
    buffers: list[BufferTrace] = field(default_factory=list)  # the given one, or those signalled

    def count(self, severity: Severity) -> int:
        return sum(count for (each, _), count in self.counts.items() if each == severity)


def check(
    file: OpenFile,
    pictures: slice = slice(None),
    threads: int = 1,
    buffer: GivenBuffer | None = None,
    frame_rate: float | None = None,
    progress: Progress | None = None,
    report: Report | None = None,
) -> Report:
    """Decodes the pictures. A `report` that is given fills as it goes, for `progress` to show."""
    selection = file.index.select(pictures)
    report = report or Report()
    conformance, collector = file.standard.conformance(), _Collector(file, report)
    units: list[AccessUnit] = []
    for picture in file.index.known[: selection[0].number]:
        units += conformance.access_units(picture)
    decoder = Decoder(file.standard, file.index.known, threads=threads)
    with closing(decoder.run((picture.number for picture in selection), True)) as results:
        for decoded in results:
            coded = decoded.parsed.coded
            collector.add(_decoding_findings(decoded), coded.number)
            collector.add(conformance.findings(decoded.parsed), coded.number)
            units += conformance.access_units(coded)
            report.pictures += 1
            report.verified += bool(decoded.samples and decoded.samples.verified)
            if progress:
                progress(report.pictures, len(selection))
    if not collector.is_still:
        delivery = report.delivery = Delivery.of_units(file, units, frame_rate)
        report.buffers = [delivery.through(buffer)] if buffer else delivery.signalled
        found = _timing_findings(file, delivery, report.buffers if buffer else [])
        collector.add(each for each in found if (each.picture or 0) >= selection[0].number)
    elif buffer:
        raise InputError("still images have no times at which a buffer could be emptied")
    collector.add(_unchecked(file, report))
    report.findings.sort(key=lambda finding: -1 if finding.picture is None else finding.picture)
    return report


class _Collector:
    def __init__(self, file: OpenFile, report: Report) -> None:
        self.report = report
        self.is_still = bool(file.container and file.container.track.items)
        self._seen: set[tuple[int, str]] = set()

    def add(self, findings: Iterable[Finding], picture: int | None = None) -> None:
        """A parameter set's fault counts once, for the first picture that shows it."""
        for finding in findings:
            key, kind = (finding.offset, finding.message), (finding.severity, finding.rule)
            if key in self._seen or (self.is_still and finding.rule in SEQUENCE_RULES):
                continue
            self.report.counts[kind] += 1
            if self.report.counts[kind] <= MOST_OF_A_RULE:
                self._seen.add(key)
                number = picture if finding.picture is None else finding.picture
                self.report.findings.append(replace(finding, picture=number))


def _decoding_findings(decoded: Decoded) -> Iterator[Finding]:
    coded, mismatch = decoded.parsed.coded, decoded.samples and decoded.samples.mismatch
    for problem in decoded.problems:
        if problem is not mismatch:
            yield Finding("decoding", problem.message, problem.offset, problem.element)
        elif not coded.skipped and (picture_hash := decoded.parsed.hash) and decoded.samples:
            found = picture_hash.of(decoded.samples.planes, coded.sequence.format.bit_depths)
            pairs = zip(found, picture_hash.values, strict=False)
            ours, theirs = next(pair for pair in pairs if pair[0] != pair[1])
            message = f"{problem.message}: the samples give {ours:x}, but the SEI says {theirs:x}"
            element = f"picture_{picture_hash.kind.lower()}"
            yield Finding("picture-hash", message, problem.offset, element)
    offset = decoded.parsed.slices[0].offset if decoded.parsed.slices else coded.units[0].offset
    for caveat in decoded.caveats:
        yield Finding("doubt", caveat, offset, severity=Severity.NOTE)


def _timing_findings(
    file: OpenFile, delivery: Delivery, given: list[BufferTrace]
) -> Iterator[Finding]:
    units = delivery.units
    yield from rates.size_findings(units)
    yield from rates.signalled_rate_findings(units)
    # A muxer may move parameter sets, and drop delimiters and filler, that the HRD counts.
    is_whole = all(unit.start_code for unit in file.index.known[0].units)
    for trace in delivery.signalled:
        yield from trace.findings(Severity.ERROR if is_whole else Severity.WARNING)
        yield from rates.interval_findings(trace.units, trace.removal, Severity.ERROR)
    for trace in given:
        yield from trace.findings()
    if delivery.times is not None and not delivery.signalled:
        # A stream's frame rate is that of its clock, and a picture may last several ticks.
        severity = Severity.WARNING if delivery.clock == STREAM_CLOCK else Severity.ERROR
        for finding in rates.assumed_time_findings(units, delivery.times[:-1], severity):
            yield replace(finding, message=f"{finding.message}, going by {delivery.clock}")


def _unchecked(file: OpenFile, report: Report) -> Iterator[Finding]:
    """Says what a clean report does not vouch for."""
    pictures, messages = file.index.known, []
    if not report.verified and not report.counts[Severity.ERROR, "picture-hash"]:
        messages.append("no picture has a hash, so damage that still decodes goes unseen")
    if report.delivery and report.delivery.times is None and len(pictures) > 1:
        messages.append("without a frame rate, the level's limits on rates are not checked")
    if others := sorted(set().union(*(picture.layers for picture in pictures)) - {file.layer}):
        numbers = ", ".join(map(str, others))
        messages.append(f"it has {counted(len(others), 'other layer')} ({numbers}) to check apart")
    for message in messages:
        yield Finding("unchecked", message, pictures[0].units[0].offset, severity=Severity.NOTE)
