"""A record on one page."""
