"""Site response: spectral ratios, their averages and spectra estimated from them."""
