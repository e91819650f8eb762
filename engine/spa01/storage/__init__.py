"""Stored results: one self-describing text format, and CSV export."""
