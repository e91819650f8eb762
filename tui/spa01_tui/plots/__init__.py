"""The one plot viewer, drawn with plotext."""
