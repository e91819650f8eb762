"""What SPA01CLT shows. The labels of figure 4.4 keep the original's spelling, without accents."""

from __future__ import annotations

import math
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from spa01.correction.caltech import input_of
from spa01.correction.ormsby import trapezoid_gain
from spa01.correction.parameters import METHODS, CaltechParameters
from spa01.correction.summary import summarise
from spa01.numerics import Array, remove_line
from spa01.record import Channel, Record
from spa01.spectra.fourier import fourier_amplitude
from spa01_tui.commands.outcome import Outcome
from spa01_tui.figures import (
    ACCELERATION,
    DISPLACEMENT,
    FREQUENCY,
    TIME,
    VELOCITY,
    Axis,
    Curve,
    Figure,
    Panel,
)
from spa01_tui.views import Cell, Heading, Line, Table, View
from spa01_tui.wording.numbers import figures
from spa01_tui.wording.phrases import Phrase, Text, joined

METHOD_NAMES = {"C": "CALTEC", "B": "CALTEC-BASILI"}
TRAPEZOID = [
    Line("      1 |       ________________", "dim"),
    Line("        |      /                \\", "dim"),
    Line("      0 |_____/                  \\______ Hz", "dim"),
    Line("            F1  F2            F3  F4", "dim"),
]
_SERIES = {
    "acceleration": (Phrase("Aceleracion", "Acceleration"), ACCELERATION),
    "velocity": (Phrase("Velocidad", "Velocity"), VELOCITY),
    "displacement": (Phrase("Desplazamiento", "Displacement"), DISPLACEMENT),
}
_HEADERS: list[Text] = [
    "",
    Phrase("Maximo", "Maximum"),
    "Tmax",
    Phrase("Minimo", "Minimum"),
    "Tmin",
    Phrase("Inicial", "Initial"),
    Phrase("Cruces", "Crossings"),
]


def _series_of(channel: Channel) -> dict[str, Array]:
    return {name: series for name in _SERIES if (series := getattr(channel, name)) is not None}


def parameters_of(channel: Channel) -> CaltechParameters | None:
    """The parameters of the Caltech correction that was last done to a channel."""
    if not channel.history or channel.history[-1].name not in METHODS.values():
        return None
    used = channel.history[-1].parameters
    names = [field.name for field in fields(CaltechParameters)]
    return CaltechParameters(*map(used.__getitem__, names)) if set(names) <= set(used) else None


def parameters_text(parameters: CaltechParameters) -> str:
    used = parameters
    return (
        f"{METHOD_NAMES.get(used.method, used.method)}  F1={used.f1:g}  F2={used.f2:g}  "
        f"F3={used.f3:g}  F4={used.f4:g} Hz  DT={used.dt:g} s"
    )


def summary_views(record: Record, channel: Channel) -> list[View]:
    """The table of figure 4.4."""
    times = channel.times
    rows = [_row(_SERIES[name][0], series, times) for name, series in _series_of(channel).items()]
    counts = [
        Phrase(
            "Numero de puntos s/corregir = {count}",
            "Number of uncorrected points = {count}",
            count=input_of(channel).npts,
        ),
        Phrase(
            "Numero de puntos corregidos = {count}",
            "Number of corrected points   = {count}",
            count=channel.npts,
        ),
    ]
    units = Phrase("Canal {name}; cm/s², cm/s, cm y s", "Channel {name}; cm/s², cm/s, cm and s")
    return [
        Heading(Phrase("Archivo {name}", "File {name}", name=record.name)),
        Line(units.fill(name=channel.name), "dim", centred=True),
        Table(_HEADERS, rows),
        Line(),
        *(map(Line, counts) if channel.uncorrected else ()),
    ]


def _row(label: Text, series: Array, times: Array) -> list[Cell]:
    """Three decimals as in the original, and more where a weak motion needs them."""
    summary = summarise(series, times)
    size = max(abs(summary.maximum), abs(summary.minimum))
    decimals = min(max(2 - math.floor(math.log10(size)), 3), 7) if size else 3
    return [
        label,
        f"{summary.maximum:z.{decimals}f}",
        f"{summary.maximum_time:.3f}",
        f"{summary.minimum:z.{decimals}f}",
        f"{summary.minimum_time:.3f}",
        f"{summary.initial:z.{decimals}f}",
        summary.crossings,
    ]


def sensor_views(channel: Channel, parameters: CaltechParameters) -> list[View]:
    if parameters.fno is None or parameters.zto is None:
        return [Line(Phrase("Sin corrección instrumental", "No instrument correction"))]
    sensor = channel.sensor
    sensitivity = f"{sensor.sensitivity or 1:.4f} {sensor.sensitivity_units}".strip()
    return [
        Line(
            Phrase(
                "Sensibilidad: {value}",
                "Sensitivity: {value}",
                value=sensitivity if sensor.sensitivity else Phrase("no indicada", "not stated"),
            )
        ),
        Line(Phrase(" Frec. nat.: {fno:.5f}", " Nat. freq.: {fno:.5f}", fno=parameters.fno)),
        Line(Phrase(" Amortig.: {zto:.5f}", " Damping: {zto:.5f}", zto=parameters.zto)),
    ]


def motion_figure(record: Record, channel: Channel) -> Figure:
    times, parameters = channel.times, parameters_of(channel)
    panels = [
        Panel(_SERIES[name][1], [Curve(times, series)])
        for name, series in _series_of(channel).items()
    ]
    notes = [] if parameters is None else [parameters_text(parameters)]
    return Figure(joined(record.name, channel.name), TIME, panels, notes)


def filter_figure(record: Record, raw: Channel, parameters: CaltechParameters) -> Figure:
    """The uncorrected spectrum under the trapezoid, which is scaled to rise above it."""
    even = raw.evenly_sampled()
    frequency, amplitude = fourier_amplitude(remove_line(even.acceleration), even.typical_step)
    corners = (parameters.f1, parameters.f2, parameters.f3, parameters.f4)
    ramps = np.concatenate((np.linspace(*corners[:2], 40), np.linspace(*corners[2:], 40)))
    top = 2 * float(amplitude[1:].max()) or 1.0
    curves = [
        Curve(frequency[1:], amplitude[1:], Phrase("sin corregir", "uncorrected")),
        Curve(
            ramps,
            top * trapezoid_gain(ramps, *corners),
            Phrase("filtro × {top}", "filter × {top}", top=figures(top, 3)),
        ),
    ]
    return Figure(
        joined(record.name, raw.name),
        FREQUENCY,
        [Panel(Axis(Phrase("Amplitud de Fourier", "Fourier amplitude"), "cm/s", log=True), curves)],
        [parameters_text(parameters)],
    )


def motion_json(channel: Channel) -> dict[str, Any]:
    series, times = _series_of(channel), channel.times
    summary = {name: asdict(summarise(values, times)) for name, values in series.items()}
    return {"channel": channel.name, "start": channel.start, "summary": summary, **series}


def present(record: Record) -> Outcome:
    """A stored record, channel by channel."""
    views: list[View] = []
    for channel in record.channels:
        views += summary_views(record, channel)
        if (parameters := parameters_of(channel)) is not None:
            views += [Line(parameters_text(parameters)), *sensor_views(channel, parameters)]
    return Outcome(
        views,
        {"channels": [motion_json(channel) | {"dt": channel.dt} for channel in record.channels]},
        [motion_figure(record, channel) for channel in record.channels],
        record.warnings,
        record,
    )
