"""Marks a copy of the user's workbook by editing its XML in place.

A library that loads and saves a workbook drops what it does not model: stored formula values,
pictures, charts, newer drop-downs. Here, a part that needs no mark is copied byte for byte.
"""
