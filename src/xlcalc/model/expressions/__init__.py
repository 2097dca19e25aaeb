"""The expression engine: one definition gives the number, the formula, the readable equation and the unit."""
