"""Displacement from acceleration: seven published methods, one a module."""
