"""The menu's entries and the commands. A module is imported only when it is used."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

from spa01_tui.wording.phrases import Phrase


@dataclass(frozen=True)
class Entry:
    module: str
    """Under ``spa01_tui.programs``."""
    summary: Phrase
    name: str = ""

    def load(self) -> Any:
        return import_module(f"spa01_tui.programs.{self.module}")


_CLT = Phrase("Corrección de línea base y filtrado", "Baseline correction and filtering")
_FFT = Phrase("Análisis de Fourier", "Fourier analysis")
_ESP = Phrase("Espectros de respuesta", "Response spectra")
_TRR = Phrase(
    "Ver, recortar, interpolar, escalar, rotar, convertir",
    "View, trim, interpolate, scale, rotate, convert",
)
_MEASURES = Phrase("Parámetros del movimiento del terreno", "Ground-motion parameters")
_DISPLACEMENT = Phrase("Métodos de desplazamiento", "Displacement methods")
_HYDRO = Phrase("Espectros hidrodinámicos", "Hydrodynamic spectra")

PROGRAMS = {
    "1": Entry("clt.dialogue", _CLT, "SPA01CLT"),
    "2": Entry("fft.dialogue", _FFT, "SPA01FFT"),
    "3": Entry("esp.dialogue", _ESP, "SPA01ESP"),
    "4": Entry("trr.dialogue", _TRR, "SPA01TRR"),
    "5": Entry("measures.dialogue", _MEASURES),
    "6": Entry("displacement.dialogue", _DISPLACEMENT),
    "7": Entry("site.dialogue", Phrase("Respuesta de sitio", "Site response")),
    "8": Entry("hydro.dialogue", _HYDRO),
    "9": Entry("batch.dialogue", Phrase("Lotes y reportes", "Batch and reports")),
}
"""Each module has ``run(session)``, a dialogue."""

COMMANDS = {
    "info": Entry(
        "info.command", Phrase("Encabezado, canales y avisos", "Header, channels and warnings")
    ),
    "clt": Entry("clt.command", _CLT),
    "fft": Entry("fft.command", _FFT),
    "esp": Entry("esp.command", _ESP),
    "trr": Entry("trr.command", _TRR),
    "convert": Entry(
        "convert.command", Phrase("Escribir en otro formato", "Write in another format")
    ),
    "measures": Entry("measures.command", _MEASURES),
    "displacement": Entry("displacement.command", _DISPLACEMENT),
    "ratio": Entry(
        "site.ratio_command", Phrase("Cociente espectral o H/V", "Spectral ratio or H/V")
    ),
    "average": Entry("site.average_command", Phrase("Promedio de cocientes", "Average of ratios")),
    "rvt": Entry(
        "site.rvt_command",
        Phrase("Espectros por vibraciones aleatorias", "Spectra by random vibration theory"),
    ),
    "hydro": Entry("hydro.command", _HYDRO),
    "batch": Entry("batch.command", Phrase("Muchos archivos a la vez", "Many files at once")),
    "report": Entry("report.command", Phrase("Reporte de una página", "One-page report")),
    "show": Entry("stored.command", Phrase("Ver un resultado almacenado", "See a stored result")),
}
"""Each module has ``add_options(options)`` and ``run(arguments)``, which returns an Outcome."""

STORED_VIEWS = {
    "record": "clt.views",
    "fourier": "fft.views",
    "response-spectra": "esp.views",
    "rotd": "esp.views",
    "measures": "measures.views",
    "comparison": "displacement.views",
    "ratio": "site.views",
    "average": "site.views",
    "rvt": "site.views",
    "bessel-spectrum": "hydro.views",
    "dam-pressure": "hydro.views",
}
"""For each kind of stored result, the module whose ``present(result)`` returns an Outcome."""
