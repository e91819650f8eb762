"""File formats: one module a format, listed in ``reader``."""
