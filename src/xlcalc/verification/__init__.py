"""Whether a result is still what xlcalc wrote, and whether another engine agrees with its figures."""

from xlcalc.verification.outcome import Verification
from xlcalc.verification.steps import verify

__all__ = ["Verification", "verify"]
