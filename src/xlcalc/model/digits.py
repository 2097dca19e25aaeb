"""Cutting a number to the 15 digits that a spreadsheet keeps.

The two functions differ only where the 16th digit is a 5. Fingerprints of released workbooks depend on both.
"""

from decimal import ROUND_HALF_UP, Context

_HALF_UP = Context(prec=15, rounding=ROUND_HALF_UP)


def without_noise(number: float) -> float:
    """Returns a calculated number without the binary noise that arithmetic leaves: 0.07 × 100 gives 7."""
    return float(f"{number:.15g}")


def as_saved(number: float) -> float:
    """Returns an input as a result holds it: its shortest decimal form, rounded half up to 15 digits.

    Programs that save 15 digits disagree about a 16th digit of 5, so that digit is settled before they see it.
    A subclass of float, such as a percentage, stays what it is.
    """
    shortest = repr(float(number))
    return type(number)(_HALF_UP.create_decimal(shortest)) if len(shortest) > 16 else number
