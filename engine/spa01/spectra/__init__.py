"""Fourier and response spectra."""
