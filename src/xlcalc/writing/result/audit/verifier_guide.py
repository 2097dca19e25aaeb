"""The verifier's guide on Audit. docs/verifier-guide.md has the same steps."""

INTRODUCTION = "Every tonne can be traced in this workbook alone. There is nothing to install."

STEPS = (
    (
        "Read the calculation",
        "Calculation has the methodology's steps for the whole project, with the years across. "
        "Each total, in blue, is the sum of the lines above it, and each deduction has a line of its own.",
    ),
    (
        "Follow a figure",
        "Select it and read its formula. In Excel, Ctrl+[ jumps to the cells that it uses, and F5 then Enter comes "
        "back. In LibreOffice, use Tools > Detective > Trace Precedents. The sheets with blue tabs take one step in "
        "each column, under its meaning, symbol, unit and reference.",
    ),
    (
        "Arrive at an input",
        "Every trail ends on a sheet with a yellow tab: at a figure that the participant typed, or at a name such as "
        "GJ_per_MWh, which is a cited figure on Defaults. Compare it with the bill, log or publication on its row. "
        "Begin with those under Readings to check first. Months adds the bills up by month.",
    ),
    (
        "Weigh what is open",
        "Audit lists the checks, findings, interpretations and equations. Tests has each verdict, and the "
        "participant's attestations. An attestation is only the participant's word: ask for its evidence.",
    ),
    (
        "Try a change",
        "In a copy, change a quantity or a factor on an input sheet. The totals, checks and status follow. "
        'After a sort, or a change of rows, IDs, dates, units or options, the status says "run again".',
    ),
    (
        "Look for typed results",
        "On Calculation or a sheet of workings, press F5 and choose Special > Constants. Only headings, labels and "
        "dates should be selected; every other filled cell is a formula.",
    ),
)
