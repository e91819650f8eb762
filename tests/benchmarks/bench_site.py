"""Site response: the time of each step, and the accuracy figures of docs/site-response.md."""

import numpy as np

from spa01.site.average import average_ratios
from spa01.site.check import leave_one_out
from spa01.site.prediction import typical_errors
from spa01.site.ratio import spectral_ratio
from spa01.site.rvt import rvt_spectra
from spa01.site.survey import site_events, survey_records
from tests.benchmarks.timing import Row, best_times, milliseconds
from tests.support import RECORDS, SAMPLES
from tests.synthetic.site_pairs import EVENTS, make_record


def run():
    soil, rock = (make_record(name, EVENTS[0], "NEV", 0.005, 80) for name in ("SARC", "SROC"))
    mean = average_ratios([spectral_ratio(soil, rock)])
    ratio, rvt = best_times(lambda: spectral_ratio(soil, rock), lambda: rvt_spectra(rock, mean))
    yield Row("spectral ratio, 3 components of 16,000 samples", milliseconds(ratio))
    yield Row("exact and RVT spectra for one site, 16,000 samples", milliseconds(rvt))
    samples = survey_records(SAMPLES / "site")
    for site in samples.sites("SROC"):
        yield from _leave_one_out(samples, site, "SROC")
    if RECORDS.is_dir():
        real = survey_records(RECORDS / "site_pairs")
        yield from _leave_one_out(real, "RIDX", "RUMC")
        yield from _rvt_over_exact(real.records)


def _leave_one_out(survey, site, reference):
    events = site_events(survey, site, reference)
    check = leave_one_out(events.ratios, events.records)
    for plane in ("horizontal", "vertical"):
        alike = [each for each in check if (each.component == "V") == (plane == "vertical")]
        plain, longer = (
            "{:.0%}, {:.2f}".format(*typical_errors(alike, lengthen=option))
            for option in (False, True)
        )
        what = f"leave-one-out peak error and RMS ln, {site}/{reference}, {plane}"
        yield Row(what, f"{longer} lengthened", f"{plain} as VIBEFS")


def _rvt_over_exact(records):
    periods = np.geomspace(0.1, 3, 20)
    for plane, names in (("horizontal", ("N00E", "N90E")), ("vertical", ("V",))):
        spectra = [rvt_spectra(one, channel=n, periods=periods) for one in records for n in names]
        medians = [np.median(each.rvt / each.exact) for each in spectra]
        low, high = min(medians), max(medians)
        what = f"median of RVT over exact, {len(medians)} real {plane} channels"
        yield Row(what, f"{low:.2f} to {high:.2f}", "", "0.85 to 1.1", low >= 0.85 and high <= 1.1)
