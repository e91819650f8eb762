"""Words on the screen, in Spanish and English."""
