"""Opening a stored result of any kind."""
