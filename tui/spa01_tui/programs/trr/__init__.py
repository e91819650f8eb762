"""SPA01TRR: viewing, editing and converting a record."""
