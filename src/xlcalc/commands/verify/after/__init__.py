"""`verify --after`: whether a result follows on from the one before it."""
