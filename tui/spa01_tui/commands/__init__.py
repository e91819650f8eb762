"""What every command shares: options, output and exit status."""
