"""SPA01ESP: response spectra."""
