"""Editing records: trim, interpolate, scale, detrend, taper, filter and rotate."""
