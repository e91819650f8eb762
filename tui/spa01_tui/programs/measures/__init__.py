"""Ground-motion parameters: the quick check of a record."""
