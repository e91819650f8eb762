"""SPA01CLT: baseline correction and filtering."""
