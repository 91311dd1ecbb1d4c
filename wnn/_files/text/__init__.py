"""What text means: its encoding, its header, its numbers and its names."""
