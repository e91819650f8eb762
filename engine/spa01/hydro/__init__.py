"""Hydrodynamic (Bessel) spectra and the earthquake pressure of water on a dam."""
