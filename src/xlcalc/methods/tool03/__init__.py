"""TOOL03 03.0: CO2 from burning fossil fuels, as a calculation of its own."""
