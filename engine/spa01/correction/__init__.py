"""Baseline correction and filtering."""
