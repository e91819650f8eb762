"""The warnings that go with a displacement."""

from collections.abc import Mapping

from spa01.correction.caltech import StartsFromUncorrected
from spa01.displacement.evidence import OffsetEvidence, was_highpassed
from spa01.displacement.trace import Trace
from spa01.errors import Notice, ZeroSignal
from spa01.record import Channel

SMALLEST_RELIABLE = 0.05
"""In cm: under 0.5 mm no method gave acceptable results in the published comparison."""
_AGREEMENT = 0.25


class DisplacementTooSmall(Notice):
    template = "the peak displacement is {peak:.2g} mm: under 0.5 mm no method is reliable"
    peak: float


class OffsetErased(Notice):
    template = "{method} erases a permanent offset of about {offset:.3g} cm, which wang keeps"
    method: str
    offset: float


class OffsetMayBeErased(Notice):
    template = "{method} may erase an offset: wang finds {offset:.3g} cm, though {doubt}"
    method: str
    offset: float
    doubt: str


class OffsetsDisagree(Notice):
    template = "the methods that keep an offset disagree: {methods} give {offsets:.4g} cm"
    methods: tuple[str, ...]
    offsets: tuple[float, ...]


class OffsetFilteredAway(Notice):
    template = "the record was high-passed at {highpass} Hz: any offset found in it is not real"
    highpass: float


class OffsetWithoutTail(Notice):
    template = "the record ends in motion, so the permanent displacement is only a guess"


class SettingNotUsed(Notice):
    template = "{method} has no use for the setting {setting}, which is ignored"
    method: str
    setting: str


def about_input(channel: Channel, trace: Trace) -> list[Notice]:
    notices: list[Notice] = [StartsFromUncorrected()] if channel.uncorrected else []
    if not trace.acceleration.any():
        notices.append(ZeroSignal())
    return notices


def about_size(peak: float) -> list[Notice]:
    return [DisplacementTooSmall(peak=10 * abs(peak))] if abs(peak) < SMALLEST_RELIABLE else []


def about_erasing(method: str, evidence: OffsetEvidence | None) -> list[Notice]:
    if evidence is None or not evidence.plausible:
        return []
    if evidence.supported:
        return [OffsetErased(method=method, offset=evidence.offset)]
    return [OffsetMayBeErased(method=method, offset=evidence.offset, doubt=evidence.doubts[0])]


def about_offsets(trace: Trace, offsets: Mapping[str, float], peak: float) -> list[Notice]:
    """Offsets disagree when they span a quarter of the largest, and that shows beside ``peak``."""
    notices: list[Notice] = []
    if trace.channel.correction and was_highpassed(trace):
        notices.append(OffsetFilteredAway(highpass=trace.channel.correction.highpass or 0.0))
    if not trace.shaking.has_tail:
        notices.append(OffsetWithoutTail())
    values = tuple(offsets.values())
    if max(values) - min(values) > _AGREEMENT * max(*map(abs, values), 0.4 * abs(peak)):
        notices.append(OffsetsDisagree(methods=tuple(offsets), offsets=values))
    return notices
