"""Hydrodynamic spectra, and the pressure of water on a dam."""
