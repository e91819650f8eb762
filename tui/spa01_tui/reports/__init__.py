"""Plots and one-page reports as images, through matplotlib, which is imported on use."""
