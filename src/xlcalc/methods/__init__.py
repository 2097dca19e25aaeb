"""The methodologies and tools: equations and conditions, with no knowledge of files."""
