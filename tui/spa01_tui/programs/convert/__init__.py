"""Writing a record in another format."""
