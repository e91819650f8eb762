"""What every dialogue is made of. Nothing here knows a widget."""
