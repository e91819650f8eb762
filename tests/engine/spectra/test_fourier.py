from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spa01
from spa01.errors import DataError, NotPositive, TooManyPoints, UnknownChoice
from spa01.record import Channel, Correction, Record, Step
from spa01.spectra import fourier
from spa01.spectra.fourier import fourier_amplitude, fourier_spectrum, series_present
from spa01.spectra.smoothing import smooth_konno_ohmachi, smooth_octave
from tests.engine.spectra.volume3 import read_volume3
from tests.support import real_record


def noise(count, dt=0.01):
    return Channel("N00E", np.random.default_rng(count).normal(size=count), dt)


def burst(times, hertz, centre=5.0):
    """A Gaussian wave packet. Its transform peaks at ``hertz`` with modulus √π/2."""
    return np.exp(-((times - centre) ** 2)) * np.cos(2 * np.pi * hertz * (times - centre))


def burst_modulus(frequency, hertz):
    return np.sqrt(np.pi) / 2 * np.exp(-((np.pi * (frequency - hertz)) ** 2))


def codes(spectrum):
    return [notice.code for notice in spectrum.warnings]


@pytest.fixture
def corrected():
    raw = noise(600, 0.005)
    series = np.random.default_rng(5).normal(size=(3, 150))
    return Channel(
        "N00E",
        series[0],
        0.02,
        velocity=series[1],
        displacement=series[2],
        correction=Correction("C"),
        uncorrected=raw,
        history=(Step("caltech", {"f1": 0.1}),),
    )


@given(st.integers(2, 3000), st.floats(0.001, 0.1))
def test_parseval(count, dt):
    channel = noise(count, dt)
    spectrum = fourier_spectrum(channel)
    power = spectrum.amplitude**2
    energy = spectrum.df * (2 * power.sum() - power[0] - power[-1])
    assert energy == pytest.approx(dt * np.sum(channel.acceleration**2))


@pytest.mark.parametrize("count", [512, 640, 4096, 5120])
def test_a_sine_reads_its_amplitude_whatever_the_duration(count):
    channel = Channel("x", 7 * np.sin(2 * np.pi * 6.25 * 0.01 * np.arange(count)), 0.01)
    assert fourier_spectrum(channel, normalisation="seismic").peak == pytest.approx((6.25, 7))
    assert fourier_spectrum(channel).peak == pytest.approx((6.25, 7 * count * 0.01 / 2))


def test_the_phase_of_a_delayed_impulse():
    spectrum = fourier_spectrum(Channel("x", np.arange(64) == 3, 0.1, start=20))
    delay = np.exp(-2j * np.pi * spectrum.frequency * 0.3)
    assert np.exp(1j * spectrum.phase) == pytest.approx(delay)


@pytest.mark.parametrize(
    ("count", "zeros", "nearest"),
    [(2, 2, 2), (3, 4, 4), (510, 512, 512), (512, 512, 512), (513, 1024, 512), (768, 1024, 1024)],
)
def test_powers_of_two(count, zeros, nearest):
    padded, fitted = (fourier_spectrum(noise(count), points=way) for way in ("zeros", "nearest"))
    assert (padded.npts, padded.nfft, padded.amplitude.size) == (count, zeros, zeros // 2 + 1)
    assert (fitted.npts, fitted.nfft) == (nearest, nearest)
    assert fitted.dt * (nearest - 1) == pytest.approx(0.01 * (count - 1))


@pytest.mark.parametrize(
    "options", [{}, {"points": "nearest"}, {"df": 0.01}, {"df": 0.25}, {"df": 100 / 4096}]
)
@pytest.mark.parametrize("uneven", [False, True])
def test_every_point_option_gives_the_continuous_transform(options, uneven):
    times = 0.01 * np.arange(1200)
    if uneven:
        times += np.random.default_rng(0).uniform(-0.003, 0.003, times.size)
    channel = Channel("x", burst(times, 3), None if uneven else 0.01, times if uneven else None)
    spectrum = fourier_spectrum(channel, **options)
    assert spectrum.amplitude == pytest.approx(burst_modulus(spectrum.frequency, 3), abs=2e-4)
    assert spectrum.df == pytest.approx(options.get("df", 1 / (spectrum.nfft * spectrum.dt)))
    assert spectrum.nfft.bit_count() == 1


@pytest.mark.parametrize(
    ("count", "options"),
    [(1000, {"points": "nearest"}), (1100, {"points": "nearest"}), (1000, {"df": 0.03})],
)
def test_interpolation_keeps_the_height_of_high_frequencies(count, options):
    spectrum = fourier_spectrum(Channel("x", burst(0.01 * np.arange(count), 40), 0.01), **options)
    assert spectrum.amplitude == pytest.approx(burst_modulus(spectrum.frequency, 40), abs=0.0025)


def test_a_step_that_needs_no_interpolation_leaves_the_samples_alone():
    channel = noise(700)
    assert fourier_spectrum(channel, df=100 / 1024).amplitude == pytest.approx(
        fourier_spectrum(channel).amplitude, 1e-12
    )


def test_a_coarse_step_still_uses_the_whole_record_and_says_so():
    channel = noise(1000)
    coarse = fourier_spectrum(channel, df=100 / 128)
    assert coarse.amplitude == pytest.approx(fourier_spectrum(channel).amplitude[::8])
    assert codes(coarse) == ["CoarseFrequencyStep"]


def test_a_longer_time_step_does_not_alias():
    times = 0.01 * np.arange(1400)
    channel = Channel("x", burst(times, 2) + burst(times, 44), 0.01)
    spectrum = fourier_spectrum(channel, points="nearest")
    assert spectrum.frequency[-1] < 37
    assert spectrum.amplitude == pytest.approx(burst_modulus(spectrum.frequency, 2), abs=1e-4)
    assert codes(spectrum) == ["SpectrumTopNotData"]


def test_lines_past_the_records_own_nyquist_frequency_are_flagged():
    (notice,) = fourier_spectrum(noise(900), points="nearest").warnings
    assert notice.values == {"frequency": 50}


@pytest.mark.parametrize("name", ["INGLEWOO", "IV79_CHAN01"])
def test_the_fourier_blocks_of_csmip(name):
    record = spa01.read(real_record(f"csmip/{name}.V2"))
    blocks = read_volume3(real_record(f"csmip/{name}.V3"))
    for channel, published in zip(record.channels, blocks, strict=True):
        spectrum = fourier_spectrum(channel, df=50 / 2**16)
        hertz = 1 / published.period
        # The agency joins the samples by straight lines, whose gain is sinc².
        ours = np.interp(hertz, spectrum.frequency, spectrum.amplitude)
        ours *= np.sinc(hertz * channel.dt) ** 2
        difference = np.abs(ours / published.fourier - 1)
        assert np.median(difference) < 0.01
        assert np.percentile(difference, 90) < 0.05


@pytest.mark.parametrize(
    ("series", "seismic", "seismology"),
    [
        ("uncorrected", "cm/s2", "cm/s"),
        ("acceleration", "cm/s2", "cm/s"),
        ("velocity", "cm/s", "cm"),
        ("displacement", "cm", "cm*s"),
    ],
)
def test_the_four_series_and_their_units(corrected, series, seismic, seismology):
    holder = corrected.uncorrected if series == "uncorrected" else corrected
    values = getattr(holder, series.replace("uncorrected", "acceleration"))
    spectrum = fourier_spectrum(corrected, series=series)
    expected = fourier_amplitude(values, holder.dt, nfft=spectrum.nfft)
    assert np.array([spectrum.frequency, spectrum.amplitude]) == pytest.approx(np.array(expected))
    assert (spectrum.units, spectrum.history) == (seismology, holder.history)
    assert fourier_spectrum(corrected, series=series, normalisation="seismic").units == seismic


def test_only_series_that_are_present(corrected):
    assert series_present(corrected) == fourier.SERIES
    assert fourier_spectrum(corrected).series == "acceleration"
    assert fourier_spectrum(noise(9)).series == "uncorrected"
    with pytest.raises(fourier.NoSuchSeries, match="only: uncorrected"):
        fourier_spectrum(noise(9), series="velocity")
    with pytest.raises(fourier.NoSuchSeries):
        fourier_spectrum(replace(corrected, uncorrected=None), series="uncorrected")


def test_smoothing_loses_the_phase_and_is_done_once():
    rough = fourier_spectrum(noise(500))
    lines = rough.frequency, rough.amplitude
    assert rough.smoothed().amplitude == pytest.approx(smooth_octave(*lines, 3))
    smooth = rough.smoothed("konno-ohmachi", 20)
    assert smooth.amplitude == pytest.approx(smooth_konno_ohmachi(*lines, 20))
    assert smooth.phase is None
    with pytest.raises(fourier.AlreadySmoothed):
        smooth.smoothed()


@pytest.mark.parametrize("options", [{}, {"points": "nearest"}, {"df": 0.03}])
def test_an_all_zero_channel_gives_zeros_and_a_warning(options, tmp_path):
    spectrum = fourier_spectrum(Channel("V", np.zeros(300), 0.01), **options).smoothed()
    assert codes(spectrum) == ["ZeroSignal"]
    spa01.save(spectrum, tmp_path / "zero.fft")
    assert not spa01.load(tmp_path / "zero.fft").amplitude.any()


def test_an_offset_that_hides_the_spectrum_is_pointed_out():
    channel = noise(3000)
    assert codes(fourier_spectrum(channel)) == []
    shifted = replace(channel, acceleration=channel.acceleration + 5)
    assert codes(fourier_spectrum(shifted)) == ["OffsetDominatesSpectrum"]


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"df": 0}, NotPositive),
        ({"df": np.nan}, NotPositive),
        ({"df": 1e-9}, TooManyPoints),
        ({"df": 5e-324}, TooManyPoints),
        ({"df": 26}, fourier.FrequencyStepTooLarge),
        ({"points": "step"}, fourier.FrequencyStepMismatch),
        ({"points": "zeros", "df": 0.1}, fourier.FrequencyStepMismatch),
        ({"points": "more"}, UnknownChoice),
        ({"series": "jerk"}, UnknownChoice),
        ({"normalisation": "other"}, UnknownChoice),
    ],
)
def test_refusals(options, error):
    with pytest.raises(error):
        fourier_spectrum(noise(100), **options)


def test_the_array_function_neither_cuts_nor_explodes():
    assert fourier_amplitude([1, 1, 1], 0.5)[1] == pytest.approx([1.5, 0])
    with pytest.raises(fourier.TransformTooShort):
        fourier_amplitude([1, 2, 3], 0.1, nfft=2)
    with pytest.raises(TooManyPoints):
        fourier_amplitude([1, 2, 3], 0.1, nfft=10**12)


@pytest.mark.parametrize("smoothed", [False, True])
def test_the_stored_file_is_four_columns_and_loses_nothing(corrected, smoothed, tmp_path):
    spectrum = fourier_spectrum(Record((corrected,), source="a.191"), series="velocity", df=0.5)
    spectrum = spectrum.smoothed() if smoothed else spectrum
    spa01.save(spectrum, tmp_path / "a.fft")
    frequency, log_frequency, modulus, log_modulus = np.loadtxt(tmp_path / "a.fft").T
    assert frequency.tolist() == spectrum.frequency[1:].tolist()
    assert modulus.tolist() == spectrum.amplitude[1:].tolist()
    assert np.append(10**log_frequency, 10**log_modulus) == pytest.approx([*frequency, *modulus])
    again = spa01.load(tmp_path / "a.fft")
    assert [str(note) for note in again.warnings] == [str(note) for note in spectrum.warnings] != []
    for field in fields(spectrum)[:-1]:
        assert np.array_equal(getattr(again, field.name), getattr(spectrum, field.name))


@pytest.mark.parametrize(
    ("old", "new"), [('"uncorrected"', '"jerk"'), ("radians = [", "radians = [1, "), ("0_hz", "hz")]
)
def test_a_damaged_file_is_refused(old, new, tmp_path):
    path = tmp_path / "a.fft"
    spa01.save(fourier_spectrum(noise(20)), path)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(DataError, match=r"a\.fft"):
        spa01.load(path)
