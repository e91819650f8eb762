"""Site response: spectral ratios, their averages and spectra by random vibration theory."""
