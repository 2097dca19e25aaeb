"""What a run leaves behind: its outcome as plain values, and its files."""
