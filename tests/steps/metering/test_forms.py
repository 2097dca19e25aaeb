"""Dials, advances, deliveries, registers and exports. Expected values are the arithmetic beside them."""

import random
from datetime import date, timedelta
from itertools import accumulate, pairwise

import pytest
from support.bills import (
    DAY,
    cell_of,
    deliveries,
    dial,
    emitted,
    firsts,
    oil_site,
    row,
    site,
    stock,
    times,
    warned,
)
from support.projects import errors, found, months, office, option_1
from support.seeds import each_seed

approx = pytest.approx
LOADS = [(date(2021, 2, 3), 2), (date(2021, 2, 20), 2), (date(2021, 11, 9), 3)]


@each_seed(4)
def test_use_dial_advance_and_interval_forms_of_one_series_agree(seed):
    chance = random.Random(seed)
    first = date(2021, 1, 1) + chance.randrange(360) * DAY
    days, factor = chance.randint(6, 12), chance.choice([1, 20, 40])
    steps = [chance.randint(20, 60) for _ in range(days * 24)]
    hours = times(first, days + 1)
    # The period leaves out the first and last day, and bills end where it does.
    cuts = sorted({0, 1, days - 1, days, *chance.sample(range(days), 3)})
    start = chance.randrange(10_000)
    shown = [(start + total) % 10_000 for total in accumulate(steps, initial=0)]
    use, advance, log, hourly, hourly_log = projects = [
        site(Period_start=first + DAY, Period_end=first + (days - 2) * DAY) for _ in range(5)
    ]
    for a, b in pairwise(cuts):
        span, rise = (first + a * DAY, first + (b - 1) * DAY), sum(steps[24 * a : 24 * b])
        row(use, *span, rise * factor, "kWh")
        row(advance, *span, rise, "kWh", Recorded_as="advance", Multiplier=factor)
    dial(log, [(first + cut * DAY, shown[24 * cut]) for cut in cuts], "kWh", Multiplier=factor, Dial_digits=4)
    dial(hourly_log, zip(hours, shown, strict=False), "kWh", Multiplier=factor, Dial_digits=4)
    for hour, step in chance.sample(list(zip(hours, steps, strict=False)), len(steps)):
        row(hourly, hour, hour + timedelta(hours=1), step * factor, "kWh")
    assert [emitted(project) for project in projects] == approx(
        [sum(steps[24:-24]) * factor / 1000 * 0.5] * 5
    )


def monthly_dial(start=0, **cells):
    """It rises by 5 a month."""
    return dial(site(), [(day, (start + 5 * n) % 1000) for n, day in enumerate(firsts(2021, 13))], **cells)


def test_a_dial_may_fall_only_by_a_likely_rollover():
    assert emitted(monthly_dial(970, Dial_digits=3)) == approx(30)
    for project in (monthly_dial(970), monthly_dial(970, Dial_digits=4)):
        assert errors(project.check()) == [("dial-falls", cell_of(project, "Quantity", 7))]


def test_an_exchanged_dial_starts_afresh():
    project = dial(site(), [(date(2021, 1, 1), 500), (date(2021, 5, 9), 520)], Meter="Old")
    assert emitted(
        dial(project, [(date(2021, 5, 9), 0), (date(2022, 1, 1), 4)], Meter="New", Multiplier=10)
    ) == approx(30)


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Recorded as", "dail"),
        ("Multiplier", 0),
        ("Multiplier", -2),
        ("Multiplier", "two"),
        ("Multiplier", None),
        ("Dial digits", 1),
        ("Dial digits", 2.5),
        ("Dial digits", 400),
        ("Estimated", "perhaps"),
        ("Register", "#REF!"),
        ("Quantity", -1),
        ("Quantity", None),
        ("Unit", "kWh"),
        ("From", "2021-05"),
    ],
)
def test_bad_input_names_its_cell(header, value):
    project = monthly_dial(Multiplier=2, Dial_digits=3, Estimated="no", Register="Day")
    project.sheets["Readings"][5][header] = value
    assert [cell for _, cell in errors(project.check())] == [cell_of(project, header, 5)]


def test_a_dial_typed_as_use_is_questioned():
    project = site()
    for number, month in enumerate(months(2021)):
        row(project, month, None, 5 + number / 10)
    assert warned(project, "dial-as-use") == [cell_of(project, "Quantity", 1)]
    project.sheets["Readings"][6]["Quantity"] = 5
    assert not warned(project, "dial-as-use")


def test_a_multiplier_beside_use_is_questioned_and_not_applied():
    project = row(site(), 2021, None, 60, Multiplier=20)
    assert (emitted(project), warned(project, "multiplier-unused")) == (
        30,
        [cell_of(project, "Multiplier", 1)],
    )
    assert not warned(row(site(), 2021, None, 60, Multiplier=1), "multiplier-unused")


def test_use_is_deliveries_plus_the_fall_in_stock():
    project = deliveries(oil_site(), LOADS)
    assert (emitted(project), len(warned(project, "stock-missing"))) == (approx(50 + 7 * 3), 1)
    assert (emitted(stock(project, 2021, 2.5, 1)), warned(project, "stock-missing")) == (
        approx(50 + 8.5 * 3),
        [],
    )
    assert emitted(stock(deliveries(oil_site(), LOADS), 2021, 500, 1500, Unit="kg", ID=None)) == approx(
        50 + 6 * 3
    )


def test_stock_figures_must_be_possible_and_agree_with_the_deliveries():
    assert errors(stock(deliveries(oil_site(), LOADS), 2021, 0, 8).check()) == [
        ("stock-impossible", "Fuel stock!E2")
    ]
    assert warned(stock(deliveries(oil_site(), LOADS), 2021, 1, 1, Purchased=9), "stock-balance")
    assert not warned(stock(deliveries(oil_site(), LOADS), 2021, 2, 1, Purchased=7), "stock-balance")
    metered = stock(oil_site().read("A", "Oil", 2021, 7, "t"), 2021, 1, 1)
    assert [code for code, _ in errors(metered.check())] == ["value-missing"]


def test_a_whole_year_without_a_delivery_needs_a_row_of_0():
    project = row(deliveries(oil_site(Period_end=date(2022, 12, 31)), LOADS), 2022, None, 100)
    (gap,) = found(project.check(), "reading-gap")
    assert "2022-01-01 to 2022-12-31" in gap.message
    stock(stock(project.read("A", "Oil", 2022, 0, "t"), 2021, 5, 5), 2022, 5, 1)
    assert [year.project for year in project.check().years.values()] == approx([50 + 21, 50 + 12])
    assert not warned(project, "stock-balance")
    project.sheets["Fuel stock"][1]["Opening stock"] = 4
    assert warned(project, "stock-balance") == ["Fuel stock!D3"]


def test_a_financial_year_of_deliveries_needs_none_after_new_year():
    project = oil_site(
        Period_start=date(2021, 4, 1), Period_end=date(2022, 3, 31), Financial_year_starts="April"
    )
    stock(deliveries(row(project, 2022, None, 100), [(date(2021, 10, 1), 6)]), "2021-22", 3, 1, Purchased=6)
    assert emitted(project) == approx(50 + 8 * 3)
    assert not warned(project, "stock-missing") + warned(project, "stock-balance")


def test_a_unit_that_leaves_keeps_its_whole_fall_in_stock():
    project = stock(deliveries(oil_site(), LOADS[:2]), 2021, 5, 1)
    project.sheets["Buildings"][0]["Crediting end"] = date(2021, 6, 30)
    assert emitted(project) == approx(50 * 181 / 365 + (4 + 4) * 3)


def test_a_year_without_deliveries_is_not_filled_at_the_rate_of_a_load():
    project = deliveries(oil_site(Period_end=date(2022, 12, 31), Missing_data="no credit"), LOADS)
    # The only daily rate is that of the baseline's 10 t.
    assert row(project, 2022, None, 100).check().years[2022].project == approx(50 + 10 * 3)


def test_a_row_that_gives_no_use_by_itself_is_not_dropped_unseen():
    day = date(2021, 5, 1)
    for project, header in (
        (dial(site(after=60), [(day, 5)], Meter="Annex"), "Quantity"),
        (row(site(after=60).fuel("Oil", "diesel", 40, 0.075), None, day, 5, "t", "Oil"), "From"),
        (
            row(row(site(after=60), None, day, 5, "tCO2", "Leakage"), None, day + DAY, 5, "tCO2", "Leakage"),
            "From",
        ),
    ):
        assert errors(project.check())[-1][1] == cell_of(project, header, -1)


def test_a_unit_that_stops_is_pointed_to_its_crediting_end():
    (gap,) = found(monthly(site(), FIRST_HALF, 5).check(), "reading-gap")
    assert "Crediting end on Buildings" in gap.message and "row of 0" not in gap.message
    (gap,) = found(oil_site().check(), "reading-gap")
    assert "Crediting end" not in gap.message and "row of 0" in gap.message


def test_deliveries_are_not_counted_twice_unseen():
    (copy,) = found(deliveries(oil_site(), [*LOADS, LOADS[0]]).check(), "reading-twice")
    assert (copy.severity, copy.tonnes) == ("note", approx(-2 * 3))  # 2 t of oil more in the period
    both = deliveries(oil_site().read("A", "Oil", 2021, 7, "t"), LOADS)
    assert {code for code, _ in errors(both.check())} == {"reading-overlap"}
    project = row(site(), date(2021, 3, 1), None, 5, Recorded_as="delivery")
    assert errors(project.check()) == [("recorded-as-wrong", cell_of(project, "Recorded as", 1))]


def test_portfolio_managers_names_and_delivery_dates():
    project = (
        site(None).fuel("Tank", "diesel", 40, 0.075).read("A", "Electric - Grid", (2019, 2021), 100, "MWh")
    )
    for day, tonnes in [(date(2019, 5, 1), 9), *LOADS]:
        row(project, None, None, tonnes, "t", "Fuel Oil (No. 2)", Delivery_Date=day)
    assert project.check().total.reductions == approx(2 * 3)


def monthly(project, some, quantity, item="Electricity", year=2021, **cells):
    return project.read("A", item, months(year)[some], quantity, "MWh", **cells)


ALL, FIRST_HALF, SECOND_HALF = slice(12), slice(6), slice(6, 12)


def test_registers_add_up_and_each_must_be_whole():
    project = monthly(monthly(site(), ALL, 1, Register="Peak"), ALL, 4, Register="Off-peak")
    assert emitted(project) == approx(30)
    project.sheets["Readings"].pop()
    assert "in register Off-peak" in found(project.check(), "reading-gap")[0].message


def test_a_tariff_may_change_but_a_register_cannot_vanish():
    def with_two():
        return monthly(
            monthly(site(None), ALL, 4, year=2019, Register="Peak"), ALL, 4, year=2019, Register="Night"
        )

    assert emitted(monthly(with_two(), ALL, 5)) == approx(30)
    changed = monthly(monthly(with_two(), FIRST_HALF, 2, Register="Peak"), FIRST_HALF, 3, Register="Night")
    assert emitted(monthly(changed, SECOND_HALF, 5)) == approx(30)
    assert (
        "in register Night"
        in found(monthly(with_two(), ALL, 4, Register="Peak").check(), "reading-gap")[0].message
    )


def test_a_meter_continues_one_other_and_not_two():
    project = monthly(monthly(site(), FIRST_HALF, 2, Meter="Old"), FIRST_HALF, 3, Meter="Kitchen")
    assert len(found(monthly(project, SECOND_HALF, 2, Meter="New").check(), "reading-gap")) == 1
    assert emitted(monthly(project, SECOND_HALF, 3, Meter="Kitchen")) == approx(30)


def test_a_meter_replaced_in_the_baseline_is_not_missed_in_the_period():
    project = office(option_1(), before=None, after=None).read(
        "A", "Electricity", 2017, 50, "MWh", Meter="Old"
    )
    project.read("A", "Electricity", (2018, 2019, 2021), 50, "MWh", Meter="New")
    assert emitted(
        project.read("A", "Electricity", (2017, 2018, 2019, 2021), 20, "MWh", Meter="Hall")
    ) == approx(35)


def test_a_negative_row_cancels_an_equal_one_and_no_other():
    project = row(row(site(after=60), 2021, None, 70), 2021, None, -70)
    assert emitted(project) == approx(30)
    assert "cancels row 4" in found(project.check(), "bill-cancelled")[0].message
    for item in ("Electricity", "Leakage"):
        project = row(
            site(after=60 if item == "Leakage" else None),
            2021,
            None,
            -5,
            "tCO2" if item == "Leakage" else "MWh",
            item,
        )
        assert errors(project.check()) == [("negative-value", cell_of(project, "Quantity", -1))]


def test_an_estimate_needs_an_actual_read_after_it_on_the_same_side():
    assert not warned(
        monthly(monthly(site(), FIRST_HALF, 5, Estimated="yes"), SECOND_HALF, 5), "bill-estimated"
    )
    project = monthly(monthly(site(), FIRST_HALF, 5), SECOND_HALF, 5, Estimated="yes")
    assert warned(row(project, "2022-01", None, 5), "bill-estimated") == [cell_of(project, "Estimated", 7)]
    assert warned(row(site(None, 60), 2019, None, 100, Estimated="yes"), "bill-estimated")


def test_a_net_bill_may_be_negative_as_far_as_solar_covers_it():
    def net(solar):
        project = monthly(monthly(site(), FIRST_HALF, -2), SECOND_HALF, 4)
        return monthly(
            monthly(project, FIRST_HALF, solar, "Solar electricity"), SECOND_HALF, 1, "Solar electricity"
        )

    assert (emitted(net(7)), warned(net(7), "reading-outlier")) == (approx(30), [])
    assert {code for code, _ in errors(net(1.9).check())} == {"export-exceeds-solar"}


def test_exports_never_exceed_solar_and_need_gross_imports():
    def exporting(sent, bought=50):
        project = site(after=bought).read("A", "Solar electricity", 2021, 30, "MWh")
        return monthly(project, ALL, sent, "Exported electricity")

    assert emitted(exporting(2)) == approx((50 + 30 - 24) * 0.5)
    assert {code for code, _ in errors(exporting(2.6).check())} == {"export-exceeds-solar"}
    assert [code for code, _ in errors(exporting(2, -1).check())] == ["negative-value"]


@pytest.mark.parametrize(
    ("cells", "is_questioned"),
    [({"Meter": "PV export"}, True), ({"Register": "2.8.0"}, True), ({"Meter": "Import/export"}, False)],
)
def test_a_name_like_an_export_is_questioned(cells, is_questioned):
    assert bool(warned(row(site(), 2021, None, 60, **cells), "export-as-use")) == is_questioned


def test_other_emissions_that_stop_are_questioned():
    project = site(after=60).read("A", "Other emissions", months(2021)[FIRST_HALF], 1, "tCO2")
    assert warned(project, "series-partial")
    assert not warned(
        project.read("A", "Other emissions", months(2021)[SECOND_HALF], 0, "tCO2"), "series-partial"
    )


def weighed(project, until, error=None):
    errors_of_meter = {"Permissible error (%)": 5, "Error found (%)": error}
    return project.add(
        "Meters", errors_of_meter, Meter="W", Calibrated_on=date(2017, 1, 1), Valid_until=until
    )


def test_a_delivery_moves_for_the_late_calibration_of_its_meter():
    def loads():
        return stock(deliveries(deliveries(oil_site(), LOADS[:2]), LOADS[2:], Meter="W"), 2021, 2, 1)

    late, in_time = weighed(loads(), date(2021, 6, 30)), weighed(loads(), date(2021, 12, 31))
    # Only November's 3 t were weighed on W. The other 4 t and the 1 t from stock stay as they are.
    assert (emitted(late), emitted(in_time)) == approx((50 + (5 + 3 * 1.05) * 3, 50 + 8 * 3))
    assert warned(late, "calibration-overdue") == [cell_of(late, "Meter", -1)]
    assert not warned(in_time, "calibration-overdue") + warned(in_time, "meter-not-calibrated")
    assert warned(loads(), "meter-not-calibrated")
    assert errors(weighed(loads(), date(2021, 12, 31), 120).check()) == [("calibration-error", "Meters!B2")]


@pytest.mark.parametrize(("purchased", "is_off"), [(7, False), (7.35, True)])
def test_stocks_are_held_against_the_readings_before_a_late_calibration(purchased, is_off):
    project = weighed(oil_site().read("A", "Oil", 2021, 7, "t", Meter="W"), date(2018, 12, 31))
    assert bool(warned(stock(project, 2021, 1, 1, Purchased=purchased), "stock-balance")) == is_off


def test_a_tank_that_several_ids_share_needs_a_row_for_each():
    def shared():
        project = deliveries(oil_site(), LOADS).add("Buildings", ID="B", Category="Office", Type="retrofit")
        project.read("B", "Electricity", (2019, 2021), 100, "MWh").read("B", "Oil", 2019, 10, "t")
        return deliveries(project, LOADS[:1], ID="B")

    (error,) = found(stock(shared(), 2021, 3, 1, ID=None).check(), "value-missing")
    assert error.cell == "A2" and "(A, B)" in error.message and "a row for each ID" in error.message
    assert emitted(stock(stock(shared(), 2021, 2, 0.5), 2021, 1, 0.5, ID="B")) == approx(100 + (9 + 2) * 3)
