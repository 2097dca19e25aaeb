"""TOOL07 07.0: the operating, build and combined margins of a grid."""
