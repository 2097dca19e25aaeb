"""AMS-II.E 10: buildings (EB 35, annex 31). It numbers no equation of its own; its annex is in `annex_1`."""

from xlcalc.model.expressions.expr import Expr
from xlcalc.model.texts import Text

V10 = Text("AMS-II.E 10")


def emissions(energy: Expr, coefficient: Expr) -> Expr:
    """Paragraph 6: the tCO2 of one form of energy, with no losses. AMS-II.F's paragraph 8 says the same."""
    return energy * coefficient
