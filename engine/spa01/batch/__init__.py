"""Many files under one set of settings."""
