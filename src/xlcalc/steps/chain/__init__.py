"""What ties a monitoring period to the earlier ones: their dates, and the values that are fixed."""
