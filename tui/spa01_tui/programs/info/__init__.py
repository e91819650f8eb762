"""What a record holds: its header, its channels and their plot."""
