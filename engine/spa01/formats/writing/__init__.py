"""One module for each format that can be written, listed in ``formats.writers``."""
