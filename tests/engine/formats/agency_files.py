"""Small synthetic files in each agency's layout. No station or earthquake in them is real."""

import numpy as np

G = 980.665
DT = 0.01
COUNT = 203


def motion(seed=0, count=COUNT):
    """A short burst in cm/s², to two decimals."""
    time = np.arange(count) * DT
    envelope = np.sin(np.pi * (np.arange(count) + 0.5) / count) ** 4
    return np.round(150 * envelope * np.sin((17 + 3 * seed) * time + seed), 2) + 0.0


def peak(values):
    return values[np.argmax(np.abs(values))]


def wrap(values, field, per_line):
    return [
        "".join(field % value for value in values[start : start + per_line])
        for start in range(0, len(values), per_line)
    ]


def rows(columns, field):
    return ["".join(field % value for value in row) for row in zip(*columns, strict=True)]


def text(*parts):
    lines = (line for part in parts for line in ([part] if isinstance(part, str) else part))
    return "\n".join(lines) + "\n"


def numbered(length, filler, **places):
    """A numeric header; ``n17=5`` sets its 17th value."""
    return [places.get(f"n{place}", filler) for place in range(1, length + 1)]


def asa(columns=None, names=("V", "N00E", "N90E"), field="%10.4f", data=None, **changes):
    columns = [motion(seed) for seed in range(len(names))] if columns is None else columns
    count = len(columns[0])
    facts = {
        "date": "2031/02/03",
        "origin": "04:05:06",
        "first": "04:05:10.5",
        "channels": len(columns),
        "units": "Gal (cm/s/s)",
        "fortran": f"{len(columns)}{field[-1].upper()}{field[1:-1]}",
        "quality": "REGISTRO SINTETICO COMPLETO",
        "titles": names,
        "rates": [100] * len(columns),
        "steps": [DT] * len(columns),
        "durations": [f"{count * DT:.2f}"] * len(columns),
        "counts": [count] * len(columns),
        "peaks": [f"{peak(column):.2f}" for column in columns],
    } | changes

    def each(label, values):
        return [
            f"{label.format(group):<39}: " + "".join(f"/{value}" for value in values[at : at + 6])
            for group, at in (("C1-C6", 0), ("C7-C12", 6))
        ]

    rule = "---------+" * 8
    return text(
        "ARCHIVO ESTANDAR DE ACELERACION:",
        "VERSION DEL FORMATO                    : 2.0",
        "NOMBRE DEL ARCHIVO                     : SINT3102.031",
        "NOMBRE DE LA ESTACION                  : ESTACION SINTETICA",
        "CLAVE DE LA ESTACION                   : SINT",
        "COORDENADAS DE LA ESTACION             : 17.5 LAT. N",
        "                                       : 99.25 LONG. W",
        "TIPO DE SUELO                          : ARCILLA",
        "                                       : BLANDA",
        f"NUMERO DE CANALES                      : {facts['channels']}",
        each("ORIENTACION {} (rumbo;orientacion)", names),
        each("VEL. DE MUESTREO, {} (muestras/s)", facts["rates"]),
        each("FREC. NAT. DE SENSORES, {}, (Hz)", [50 + n for n in range(len(columns))]),
        each("AMORTIGUAMIENTO DE SENSORES, {}", [0.7] * len(columns)),
        each("INTERVALO DE MUESTREO, {} (s)", facts["steps"]),
        f"FECHA DEL SISMO [GMT]                  : {facts['date']}",
        f"HORA EPICENTRO (GMT)                   : {facts['origin']}",
        "MAGNITUD(ES)                           : /Mb=5.1/Ms=5.3",
        f"HORA DE LA PRIMERA MUESTRA (GMT)       : {facts['first']}",
        each("DURACION DEL REGISTRO (s), {}", facts["durations"]),
        each("NUM. TOTAL DE MUESTRAS, {}", facts["counts"]),
        each("ACEL. MAX.(Gal), {}", facts["peaks"]),
        each("ACEL. MAX., {}, EN LA MUESTRA", [100] * len(columns)),
        f"UNIDADES DE LOS DATOS                  : {facts['units']}",
        f"FORMATO DATOS (FORTRAN,10 campos/dato) : {facts['fortran']}",
        ["=" * 80, "CALIDAD DEL ACELEROGRAMA:", facts["quality"], "=" * 80, "COMENTARIOS:", ""],
        ["=" * 80, "DATOS DE ACELERACION:", rule],
        "".join(f"{f'CANAL-{n + 1}':>10}" for n in range(len(columns))),
        "".join(f"{title:>10}" for title in facts["titles"]),
        rule,
        rows(columns, field) if data is None else data,
    )


def _caltech_text(name, count, units):
    return [
        "UNCORRECTED ACCELEROGRAM DATA              PROCESSED: SYNTHETIC",
        "SYNTHETIC EARTHQUAKE",
        "FEBRUARY 2, 2031 20:05 PST              (ORIGIN(XYZ): 02/03/31, 04:05:06.0 UTC)",
        "99999-S0001-31034.01               TRIGGER TIME: 02/03/31, 04:05:10.5 UTC",
        "STATION NO. 99999   35.500N, 118.250W     SMA-1  S/N 0001",
        "SYNTHETIC STATION",
        f"CHAN  1: {name}",
        "SYNTHETIC EARTHQUAKE",
        "HYPOCENTER(XYZ): 35.000N,118.000W, H=10KM.     ML=5.5",
        "INSTR PERIOD =  .0400 SEC,  DAMPING =  .600,  SENSITIVITY = 1.80 CM/G.",
        f"NO. OF POINTS = {count:6d}  RECORD LENGTH = {count * DT:.3f} SEC",
        units,
        "RMS ACCEL OF COMPLETE RECORD =  .050 G.",
    ]


_INTEGERS = wrap(numbered(100, 0, n1=1, n27=90, n28=12345), "%5d", 16)
_END = "/&  ----------  END OF DATA FOR CHANNEL  1  ----------"


def film_times(count=COUNT):
    return np.round(np.cumsum(np.resize([0.008, 0.011, 0.013], count)) - 0.008, 3)


def caltech_pairs(times=None, name=" 90 DEG"):
    times, values = film_times() if times is None else times, motion() / (G / 10)
    units = (
        f"UNITS OF UNCOR ACCEL ARE SEC AND G/10.     MAX  = {peak(values) / 10:6.3f} G, AT 1 SEC."
    )
    pairs = np.column_stack([times, values]).ravel()
    reals = wrap([0.0] * 50, "%10.3f", 8)
    return text(_caltech_text(name, COUNT, units), _INTEGERS, reals, wrap(pairs, "%7.3f", 10), _END)


def caltech_even(title="{} Accelerogram points at 100 pts/sec in units of g.   Format: (8f9.6)"):
    header = _caltech_text("UP", COUNT, "UNITS OF UNCOR ACCEL IS G.")
    data = wrap(motion() / G, "%9.6f", 8)
    return text(header, _INTEGERS, wrap([0.0] * 50, "%10.3f", 8), title.format(COUNT), data, _END)


def caltech_corrected(units=("  (UNITS: CM/SEC/SEC)", "  (UNITS: CM/SEC)", "  (UNITS: CM)")):
    blocks = (
        [
            f"{COUNT:5d} POINTS OF {kind} DATA EQUALLY SPACED AT  .010 SEC.{unit}",
            *wrap(motion(n), "%10.3f", 8),
        ]
        for n, (kind, unit) in enumerate(zip(("ACCEL", "VELOC", "DISPL"), units, strict=True))
    )
    return text(
        "CORRECTED ACCELEROGRAM   99999-S0001-31034.01     CHAN  1: 360 DEG     FROM",
        _caltech_text("360 DEG", 999, ""),
        "ACCELEROGRAM BANDPASS FILTERED WITH RAMPS AT  .100- .300 AND 23.00-25.00 CYC/SEC",
        f"PEAK ACCELERATION = {peak(motion()):9.3f}    CM/SEC/SEC  AT    1.000   SEC.",
        _INTEGERS,
        wrap([0.0] * 100, "%10.3f", 8),
        *blocks,
        _END,
    )


def bhrc():
    header = [
        *("* VOL1DS FILE:  9999/01", "Inst Type = SSA-2", "Origin Time : 2031/02/03   04:05:06"),
        *("", "T", " " * 70, "COMP T3"),
        "Synthetic      Station   35.500 N 50.250 E   Altitude 1000m   Azimuth L 300   T 30",
        "Epicenter 35.000 N 50.000 E   FD 10 Km Mw5.5",
        "INSTR PERIOD =  .020 SEC   DAMPING =  .600",
        f"NO. OF POINTS = {COUNT:6d}      DURATION = {COUNT * DT:7.3f}",
        *("UNITS ARE SECONDS AND G/10", " " * 70),
    ]
    reals = wrap(numbered(38, 0.0, n7=100.0), "%13.5E", 6)
    return text(header, _INTEGERS, reals, wrap(motion() / (G / 10), "%13.5E", 10), "/&")


def peer(
    name="90", quantity="ACCELERATION TIME SERIES IN UNITS OF G", sizes=None, station="Synthetic"
):
    return text(
        "PEER NGA STRONG MOTION DATABASE RECORD",
        f"Nowhere, 2/3/2031, {station}, {name}",
        quantity,
        sizes or f"NPTS= {COUNT:6d}, DT=   .0100 SEC,",
        wrap(motion() / G, "%15.7E", 5),
    )


def smc(kind="2 CORRECTED ACCELEROGRAM", uneven=False, name="133", comment="synthetic", **integers):
    values = np.column_stack([film_times(), motion()]).ravel() if uneven else motion()
    places = {"n2": 2031, "n3": 34, "n4": 4, "n5": 5, "n6": 10, "n7": 500, "n13": 90, "n14": 133}
    places |= {"n16": 1, "n17": len(values), "n30": 9999} | integers
    rate = {} if uneven else {"n2": 100.0}
    reals = numbered(50, 1.7e38, n22=25.0, n23=0.6, n30=motion().max(), n32=motion().min(), **rate)
    return text(
        [kind, "*", "SYNT", "     2031   2   3    0405 Nowhere", "*"],
        [f"station = Synthetic  component= {name}", "*", "inst type=SMA-1", "*", "*", "*"],
        wrap(numbered(48, -32768, **places), "%10d", 8),
        wrap(reals, "%15.7E", 5),
        f"| {comment}",
        [line.replace("E+0", "E+").replace("E-0", "E-") for line in wrap(values, "%11.4E", 8)],
    )


COSMOS_COUNT_SIZE = 0.25e-6 / (1.25 * 2) * G


def cosmos(volume=1, quantity=1, units=2, values=None, field="%9.6f", reals=(), **integers):
    values = motion() / G if values is None else values
    title = {1: "Uncorrected acceleration", 2: "Velocity data", 3: "Displacement data"}[quantity]
    places = {"n1": volume, "n2": quantity, "n3": units, "n40": 2031, "n42": 2, "n43": 3}
    places |= {"n44": 4, "n45": 5, "n54": 90} | integers
    constants = {"n22": 0.25, "n30": 10.5, "n34": 0.005, "n40": 50.0, "n41": 0.7, "n42": 1.25}
    constants |= {"n47": 2.0, "n54": 0.2, "n57": 40.0, "n62": 10.0, "n64": peak(values)} | dict(
        reals
    )
    descriptor = f"(8{field[-1].replace('d', 'I')}{field[1:-1]})"
    return text(
        f"{title:<26}(Format v01.20 with 13 text lines)",
        [
            "Record of Synthetic Earthquake",
            "Hypocenter: Mw=5.5",
            "Origin: 02/03/2031, 04:05:06 UTC",
        ],
        ["Statn No: 99- 99999 Code:XX-SYNT   NONE Synthetic station", "Coords:", "Recorder:", ""],
        ["Sta Chan  1:  90 deg (Rcrdr Chan  1)", "", "", ""],
        "Values used when parameter or data value is unknown/unspecified:   -999, -999.0",
        " 100 Integer-header values follow on  10 lines, Format= (10I8)",
        wrap(numbered(100, -999, **places), "%8d", 10),
        " 100 Real-header values follow on  20 lines, Format= (5F15.6)",
        wrap(numbered(100, -999.0, **constants), "%15.6f", 5),
        ['   1 Comment line(s) follow, each starting with a "|":', "| synthetic"],
        f"{len(values):8d} acceleration pts, units=x({units:02d}),Format={descriptor}",
        wrap(values, field, 8),
        "End-of-data for Chan  1",
    )


def knet(direction="E-W", station="SYN001", stamp="13:05:25"):
    values = motion(count=200)
    facts = {
        "Origin Time": "2031/02/03 13:05:06",
        "Depth. (km)": 10,
        "Station Code": station,
        "Station Height(m)": 10,
        "Record Time": f"2031/02/03 {stamp}",
        "Sampling Freq(Hz)": "100Hz",
        "Duration Time(s)": 2,
        "Dir.": direction,
        "Scale Factor": "2000(gal)/200000",
        "Max. Acc. (gal)": f"{np.abs(values - values.mean()).max():.3f}",
        "Memo.": "synthetic",
    }
    counts = np.round(values * 100) + 54321
    return text([f"{label:<18}{value}" for label, value in facts.items()], wrap(counts, "%8d ", 8))


def geonet(corrected=False):
    series = [motion(n) * 10 for n in range(3 if corrected else 1)]
    extra = COUNT * corrected
    integers = numbered(
        40,
        0,
        n9=2031,
        n10=2,
        n19=3,
        n20=4,
        n32=50 * corrected,
        n34=COUNT,
        n35=extra,
        n36=extra,
        n39=5,
        n40=10500,
    )
    return text(
        f"{'Corrected' if corrected else 'Uncorrected'} accelerogram 20310203_SYNT GNS Science",
        [
            "Site SYNT      41 30 00S  174 15 00E",
            "Synthetic station",
            "Instrument none",
            "",
            "",
            "Nowhere",
        ],
        [
            "2031 February 3         04:05:06 UT",
            "Epicentre  41 00 00S 174 00 00E  Bearing N20W Mw 5.50",
        ],
        f"Number of points  {COUNT}    Duration 2.03 s",
        "Instrument corrected data" if corrected else "Raw readings in units of 1.00 mm/s/s",
        "Band-pass filter transition bands are .10-.25 Hz and 24.50-25.50 Hz" if corrected else "",
        [
            "Component S62W",
            f"Acceleration:  Peak {peak(series[0]):8.1f} mm/s/s",
            "Velocity",
            "Displacement",
        ],
        wrap(integers, "%8d", 10),
        wrap(numbered(60, 0.0, n1=50.0, n2=0.7, n26=DT), "%8.4f", 10),
        *(wrap(values, "%8.1f", 10) for values in series),
    )


def esm(stream="HNE", **changes):
    facts = {
        "EVENT_DATE_YYYYMMDD": "20310203",
        "EVENT_TIME_HHMMSS": "040506",
        "STATION_CODE": "SYNT",
        "STATION_NAME": "synthetic",
        "DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS": "20310203_040510.500",
        "SAMPLING_INTERVAL_S": DT,
        "NDATA": COUNT,
        "STREAM": stream,
        "UNITS": "cm/s^2",
        "PGA_CM/S^2": peak(motion()),
        "LOW_CUT_FREQUENCY_HZ": "",
        "LATE/NORMAL_TRIGGERED": "NT",
        "DATA_TYPE": "ACCELERATION",
        "USER1": "",
    } | changes
    return text([f"{label}: {value}" for label, value in facts.items()], wrap(motion(), "%.6f", 1))


def itaca(caption="Accelaration time series in m/s/s"):
    return text(
        "Event Date & Time             : 2031-02-03 04:05:06",
        "Station Code / Name           : 9999 / Synthetic",
        "Orientation                   : WE",
        "Filter Cut-off Frequency (Hz) : 0.100 - 40.000",
        "Time Increment (s)            : 0.01",
        f"Number of Data                : {COUNT}",
        caption,
        wrap(motion() / 100, "%14.7E", 5),
    )


def _three():
    return [motion(seed) for seed in range(3)]


def afad():
    north, east, up = (np.abs(column).max() for column in _three())
    return text(
        "STRONG GROUND MOTION RECORDS OF TURKIYE",
        "PLACE                   : SYNTHETIC",
        "EARTHQUAKE DATE         : 2031/02/03 04:05:06 (GMT)",
        "STATION ID              : 9999",
        "RECORD TIME             : 03/02/2031 04:05:10.500000 (GMT)",
        f"NUMBER OF DATA          : {COUNT}",
        "SAMPLING INTERVAL (sec) : 0.01",
        f"RAW PGA VALUES (gal)    : (N-S) {north} (E-W) {east} (U-D) {up}",
        "       N-S          E-W          U-D",
        rows(_three(), "%13.6f"),
    )


def cwb(times=None):
    return text(
        ["#Origin Time(GMT+08): 2031/02/03-12:05:06", "", "#StationCode: SYNT"],
        ["#StartTime(GMT+08): 2031/02/03-12:05:10.500", "#RecordLength(sec): 2.03"],
        ["#SampleRate(Hz): 100", "#AmplitudeUnit:  gal. DCoffset(corr)"],
        [
            f"#AmplitudeMAX. {n}: {c.max():8.3f}~ {c.min():8.3f}"
            for n, c in zip("UNE", _three(), strict=True)
        ],
        ["#DataSequence: Time U(+); N(+); E(+)", "#Data: 4F10.3"],
        rows([np.arange(COUNT) * DT if times is None else times, *_three()], "%10.3f"),
    )


def colombia():
    return text(
        "SERVICIO GEOLOGICO COLOMBIANO- RED NACIONAL DE ACELEROGRAFOS DE COLOMBIA",
        "SISMO DE PRUEBA (SINTETICO) 2031/02/03 04:05:06 ML=5.5",
        ["CODIGO DE LA ESTACION: SYNT", "INTERVALO DE MUESTREO (SEGUNDOS): 0.01"],
        [f"NUMERO DE DATOS: {COUNT}", "UNIDADES: cm/s^2", "TIPO DE DATOS: NO CORREGIDO"],
        "         EW                  VER                  NS",
        rows(_three(), "%20.8f"),
    )


def renac(name="N"):
    return text(
        ["Archivo de aceleración sintético (RENAC)", "", "Evento: 203102030405"],
        [
            "Fecha del evento UTM (aammdd):   2031    2    3",
            "Hora del registro UTM (hhmmss): 4    5 10.50",
        ],
        [
            "Estación:    SYNT",
            f"Componente:   {name}",
            "Frecuencia de muestreo (Hz):   1.000000e+02",
        ],
        ["Unidades: cm/s^2", "_" * 45],
        wrap(motion(), "%.4f ", 6),
    )


def cismid():
    return text(
        ["1. INFORMATION ABOUT THE SEISMIC STATION", "STATION CODE    :  SYNT"],
        ["LATITUDE        :  -12.5", "LONGITUDE       :  -77.25", "SAMPLING FREQUENCY (Hz) :  100"],
        ["2. INFORMATION ABOUT THE EARTHQUAKE", "DATE            :  February 2, 2031"],
        ["ORIGIN TIME (Local) :  23:05:06", "LATITUDE        :  -11.0", "LONGITUDE       :  -78.0"],
        ["3. INFORMATION ABOUT THE RECORD", "RECORD TIME (Local) :  23:05:10.5"],
        [f"NUMBER OF SAMPLES :  {COUNT}", "DATA UNITS      :  cm/s2"],
        "MAXIMUM ACCELERATION :" + "".join(f"{peak(column):10.2f}" for column in _three()),
        ["4. COMMENTS", "SYNTHETIC", "5. ACCELERATION DATA", "       T      EW      NS      UD"],
        rows([np.arange(COUNT) * DT, *_three()], "%16.4f"),
    )


EVERY_FORMAT = {
    "asa": asa,
    "caltech pairs": caltech_pairs,
    "caltech even": caltech_even,
    "caltech corrected": caltech_corrected,
    "bhrc": bhrc,
    "peer": peer,
    "smc": smc,
    "smc uneven": lambda: smc("1 UNCORRECTED ACCELEROGRAM", uneven=True),
    "cosmos": cosmos,
    "knet": knet,
    "geonet": geonet,
    "geonet corrected": lambda: geonet(corrected=True),
    "esm": esm,
    "itaca": itaca,
    "afad": afad,
    "cwb": cwb,
    "colombia": colombia,
    "renac": renac,
    "cismid": cismid,
}
