"""TOOL05 03.0: the factor and losses of a source of electricity, worked out or by default."""
