"""The steps that methodologies share: periods, readings, factors, leakage and crediting."""
