"""The displacement of a channel by one method, as a corrected channel."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from spa01.correction.caltech import input_of
from spa01.correction.corners import CornerSuggestion
from spa01.displacement import boore, cautions, converse_brady, darragh, wang
from spa01.displacement.choice import FILTERING, choose_method
from spa01.displacement.evidence import OffsetEvidence, weigh_offset
from spa01.displacement.methods import METHODS, applicable, left_out, require_applicable
from spa01.displacement.settings import DisplacementSettings
from spa01.displacement.trace import Motion, Trace
from spa01.errors import Notice, UnknownChoice
from spa01.numerics import signed_peak
from spa01.record import Channel, Correction, Step

AUTO = "auto"
CHOICES = (*METHODS, AUTO)
_BASELINES = {"boore": boore.unfiltered, "darragh": darragh.unfiltered, "wang": wang.correct}


@dataclass(frozen=True, eq=False)
class DisplacementResult:
    channel: Channel
    """With acceleration, velocity and displacement, and the channel that it came from."""
    method: str
    """The method used: never ``auto``."""
    parameters: Mapping[str, Any]
    peak: float
    """The displacement farthest from zero, in cm."""
    permanent: float
    """The mean displacement once the ground should be at rest, in cm."""
    residual_velocity: float
    """The mean velocity over the same time, in cm/s."""
    arrival: float | None
    """The first arrival in s; None without a pre-event."""
    reason: Notice | None = None
    """Why ``auto`` chose the method."""
    corners: CornerSuggestion | None = None
    """The suggestion, when the high-pass corner came from it."""
    warnings: tuple[Notice, ...] = ()


def estimate_displacement(
    channel: Channel, method: str = AUTO, **settings: Any
) -> DisplacementResult:
    """Correct a channel by one of ``CHOICES``. The keywords are ``DisplacementSettings``'."""
    if method not in CHOICES:
        raise UnknownChoice(quantity="method", value=method, choices=CHOICES)
    trace = Trace(input_of(channel), DisplacementSettings(**settings))
    warnings = cautions.about_input(channel, trace)
    if method != AUTO:
        require_applicable(method, trace.shaking)
    evidence = weigh_offset(trace)
    reason = None
    if method == AUTO:
        method, reason = choose_method(trace, evidence)
        warnings += left_out(trace.shaking)
    motion = run_method(method, trace, evidence, chosen=reason is not None)

    highpass = motion.parameters.get("highpass")
    corners = trace.corners if highpass and trace.settings.highpass is None else None
    peak = signed_peak(motion.displacement)
    warnings += _unused_settings(method, trace.settings, chosen=reason is not None)
    warnings += corners.warnings if corners else ()
    warnings += cautions.about_size(peak)
    if METHODS[method].keeps_offset and not highpass:
        offsets = _offsets(trace, {method: motion}, evidence)
        warnings += cautions.about_offsets(trace, offsets, peak)
    else:
        warnings += cautions.about_erasing(method, evidence)

    parameters = {
        **motion.parameters,
        "integration": trace.settings.integration,
        "arrival": trace.arrival,
    }
    return DisplacementResult(
        channel=_corrected(input_of(channel), trace, method, motion, parameters),
        method=method,
        parameters=parameters,
        peak=peak,
        permanent=trace.permanent(motion),
        residual_velocity=trace.residual_velocity(motion),
        arrival=trace.arrival,
        reason=reason,
        corners=corners,
        warnings=tuple(warnings),
    )


def run_method(
    method: str, trace: Trace, evidence: OffsetEvidence | None, *, chosen: bool = False
) -> Motion:
    """One method's motion, as ``auto`` runs it if it was ``chosen``."""
    if method == "wang" and evidence is not None:
        return evidence.motion
    if chosen and method == FILTERING:
        return converse_brady.padded_with(trace, trace.settings.ends or "mirror")
    if chosen and method == "boore":
        return boore.unfiltered(trace)
    return METHODS[method].correct(trace)


def _offsets(
    trace: Trace, known: dict[str, Motion], evidence: OffsetEvidence | None
) -> dict[str, float]:
    """The permanent displacement by each method that keeps one and can apply."""
    if evidence is not None:
        known = {"wang": evidence.motion, **known}
    return {
        name: trace.permanent(known.get(name) or correct(trace))
        for name, correct in _BASELINES.items()
        if name in applicable(trace.shaking)
    }


def _unused_settings(method: str, settings: DisplacementSettings, *, chosen: bool) -> list[Notice]:
    used = {*METHODS[method].settings, "integration", "arrival", "instrument"}
    if chosen:
        used = (used - {"highpass", "order"} if method == "boore" else used) | {"expect_offset"}
    return [
        cautions.SettingNotUsed(method=method, setting=field.name)
        for field in fields(settings)
        if field.name not in used and getattr(settings, field.name) is not None
    ]


def _corrected(
    raw: Channel, trace: Trace, method: str, motion: Motion, parameters: Mapping[str, Any]
) -> Channel:
    earlier = raw.correction or Correction("")
    highpasses = [corner for corner in (parameters.get("highpass"), earlier.highpass) if corner]
    lowpasses = [corner for corner in (parameters.get("lowpass"), earlier.lowpass) if corner]
    correction = Correction(
        method,
        max(highpasses, default=None),
        min(lowpasses, default=None),
        earlier.instrument or parameters.get("fno") is not None,
    )
    return replace(
        trace.channel,
        acceleration=motion.acceleration,
        velocity=motion.velocity,
        displacement=motion.displacement,
        correction=correction,
        uncorrected=raw,
        history=(*trace.channel.history, Step(method, parameters)),
    )
