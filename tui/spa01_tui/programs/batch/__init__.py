"""Batch: many files under one set of settings."""
