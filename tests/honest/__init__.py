"""Seeded honest projects with a known daily truth, and the tonnes that each must give.

A project is made in this order. Nothing here calculates with xlcalc's code.

    stories.py     draws what really happened, day by day: a Story (see model.py)
    forms.py       writes each supply down as people do: bills, dials, deliveries and so on
    workbook.py    puts that on the sheets
    expected.py    works out the tonnes of each day by the manual's rules
    trial.py       runs xlcalc, and says what is wrong and what is asked without cause

To add a feature, put one function under `@feature` in any file of `features/`. A new form of series is one
function in forms.py. To try seeds, and see the share that is not ready by code, run from the folder `tests`:

    python -m honest 0 500
    python -m honest 17 --save FOLDER
"""
