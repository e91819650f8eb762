"""Displacement methods: menu entry 6 and ``spa01 displacement``."""
