"""The words of each Calculation note that holds for every project, by the topic of its rule in lower case.

What depends on the project is added by the step that applies the rule, with `Calculation.interpret`.
"""

RULE_TEXTS = {
    "totals": (
        "A year's figure is the sum over all buildings, farms or processes. A sampled building is counted once "
        "for each building that it stands for. A factor for the whole project is a weighted mean."
    ),
    "reductions": (
        "The emission reductions are the baseline emissions, less the project emissions and the leakage. Where "
        "the methodology prints equations for the reductions themselves, those are used, and give the same result. "
        "An increase in emissions in one building or year is set off against the reductions of the others."
    ),
    "energy times factor": (
        "The methodology prints no equation for these emissions. Each amount of energy is multiplied by the "
        "emission factor that the methodology uses for it."
    ),
    "no credit": (
        "A building or farm earns no credits in a year in which it has no valid baseline, or in which too many "
        "readings are missing. If its emissions rose in that year, the rise is still deducted."
    ),
    "comparison with the pdd": (
        "For part of a year, the registered estimate of that year is taken in proportion to the days."
    ),
    "periods": (
        "The length of a period is counted in years from its first day. In a mean of yearly figures, each year "
        "is weighted by the share of it that lies within the period."
    ),
    "units": (
        "A fuel's energy is its mass or volume times its net calorific value. A value per volume is the value "
        "per mass times the density. Units are converted by their definitions, and the Btu and the "
        "calorie are those of the International Table."
    ),
    "part years": "For part of a year, a yearly amount is taken in proportion to the part that is covered.",
    "plausible values": "Each factor is compared with a wide range of usual values, to find typing errors.",
    "warming potentials": (
        "The global warming potentials are those for 100 years from the IPCC assessment report that is named "
        "beside each value."
    ),
    "ipcc limits": (
        "Where a fuel property is taken from the IPCC, the end of its uncertainty range is used that gives the "
        "lower emission reductions."
    ),
    "printed coefficients": (
        "Where a document gives the CO2 of a fuel per unit of mass or volume, that figure is used as the emission "
        "coefficient."
    ),
    "other emissions": (
        "Emissions other than those of electricity and fuel are entered in tonnes of CO2e, and are counted in the "
        "baseline or the project as they were recorded."
    ),
    "dials": "The use between two readings of a meter's dial is their difference, times the meter's multiplier.",
    "hours": "The use of equipment without a meter is its rated power or fuel rate, times its hours of operation.",
    "cancelled bills": "A bill that was cancelled is not counted, and neither is its cancellation.",
    "solar": "Electricity from a building's own solar panels is counted as consumption, less what is exported.",
    "several sources": (
        "Where electricity comes from several sources, each source's factor is weighted by the electricity that "
        "it supplied."
    ),
    "exported power": "Electricity that is exported from the site earns no credits.",
    "steam and hot water": (
        "The heat in steam or hot water is its mass, times its enthalpy less that of the feedwater or return water."
    ),
    "shares": (
        "Each output of the project plant is shared among the equipment that it replaces, in proportion to what "
        "that equipment supplied in the baseline period."
    ),
    "refrigerants": "The refrigerant that a chiller loses is converted to CO2e by its global warming potential.",
    "degree days": (
        "A day's heating degree days are the amount by which its mean temperature is below the base temperature. "
        "Its cooling degree days are the amount by which it is above."
    ),
    "minor degree days": (
        "Degree days outside the 20% of paragraph 27 are accepted, with the participant's explanation, if they "
        "rose, or if they fell by under 5% of the baseline's heating and cooling degree days together. Where such "
        "a fall is in heating degree days that are over 5% of all, the baseline's fuel is cut in the same proportion."
    ),
    "seasons": (
        "An amount for a whole year is shared among its days as the baseline's readings of that item are, if those "
        "are at most two months long. Otherwise it is shared evenly by days."
    ),
    "grid data": "The grid's plants and their figures are used as the grid's statistics list them.",
}

# These topics have their words from the step that applies them. The brief ones here stand in where it gives none.
BRIEF_TEXTS = {
    "benchmark": "The benchmark is the mean of the 20% of buildings with the lowest specific emissions.",
    "cross-checks": "Readings are compared with invoices, and with purchases and the change in stock.",
    "days of readings": "A reading covers the days from the end of the one before it to its own end.",
    "deliveries": "Fuel burnt is the deliveries plus the fall in stock.",
    "doubts": "The tonnes of a doubtful reading are either explained by the participant or not claimed.",
    "each year": "An expected amount for each year applies to every year that has no readings of its own.",
    "earlier periods": "The values that are fixed for the crediting period are the same in every monitoring period.",
    "equivalent service": "A farm's baseline is cut in proportion to any fall in its area or harvest.",
    "explained failures": "Where a requirement is not met, the participant's explanation is given as a deviation.",
    "failed meters": "The readings of a meter that fails its test are moved conservatively by the error found.",
    "farm slips": "A farm's area and harvest are compared with its other years, to find typing errors.",
    "financial years": "A value that is given for a financial year applies to the days of that year.",
    "own solar power": "The charge for a farm's own solar power may bring its reductions down to 0, but never below 0.",
    "fuel reductions": "The reductions from fuel are never more than the fall in the fuel's emissions.",
    "fuel switch": "Upstream leakage is counted for a building or farm that changes its fuel.",
    "gaps": "Days without a reading are filled at a conservative daily rate from their own series.",
    "gross heat": "A value on gross heat is converted to net heat by the fuel's ratio of the two.",
    "larger consumption": "TOOL05's defaults depend on whether the baseline or the project consumes more.",
    "late calibration": (
        "The readings of a meter that was calibrated late, or failed its test, are moved conservatively by its error."
    ),
    "main aim": "Saving energy must earn at least as much as switching fuel.",
    "moisture": "A value for a laboratory sample is converted to the moisture of the fuel as it was weighed.",
    "months": "The readings are added up by month, for information only.",
    "partial weather": "A year's degree days are compared with the baseline's, to find a year that is not complete.",
    "purchased heat": "Purchased heat or cooling is counted as a fuel, at its supplier's emission factor.",
    "reported baseline": "Tonnes that may not be credited are taken off the baseline emissions.",
    "rows for a group": "A value that is given for a group applies to each of its buildings that has none of its own.",
    "sampling": "A group of buildings counts as their number times the mean of its sample.",
    "share saved": "An expected saving in per cent is taken off the baseline of that item.",
    "similar buildings": "A new building's baseline is taken from the readings of similar buildings.",
    "size limit": "The energy saved is the electricity saved plus a third of the fuel energy saved.",
    "split by days": "A reading that is only partly within a year or a period is shared by its days.",
    "weather fit": "Daily energy use is fitted to heating and cooling degree days by least squares.",
    "weather-adjusted reductions": "These compare the measured use with the baseline's in the same weather.",
    "whole tonnes": "Each year's reductions are rounded down to a whole tonne.",
}
