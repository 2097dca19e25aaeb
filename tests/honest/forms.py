"""The forms in which people write a supply down. Each takes a Pen and returns an Entry for the Pen's days."""

import calendar
import random
from datetime import datetime, timedelta
from typing import NamedTuple

from honest.days import DAY, Days, months_later
from honest.model import ELECTRICITY, FUELS, Entry, Story, Supply, Unit


class Pen(NamedTuple):
    """Its rows must cover `days`, and may run over them as far as `room`."""

    story: Story
    unit: Unit
    supply: Supply
    days: Days
    room: Days
    chance: random.Random

    def row(self, cells):
        named = {"ID": self.unit.name, "Item": self.supply.item, "Unit": self.supply.measure}
        return named | {"Evidence": "On file"} | cells

    def bills(self, runs):
        """Each run of days, as far as there is room, with what was used in it."""
        kept = [run.within(self.room) for run in runs]
        return [(days, round(self.supply.used(days), 3)) for days in kept]

    def from_any_day(self):
        """Monthly runs that start on one day in the middle of the month."""
        start = months_later(self.days.first.replace(day=self.chance.randint(2, 28)), -1)
        return self.days.steps(start, 1)

    def dated(self, days):
        """A year or a month by its name, and any other days by the first and the last."""
        years = self.story.calendar
        if days == years.year_of(days.first):
            return {"From": years.label(days)}
        if days.months() == [days]:
            return {"From": f"{days.first:%b %Y}"}
        return {"From": days.first, "To": days.last}


def _as_bills(form, pen, runs):
    bills = pen.bills(runs)
    return Entry(form, [pen.row(pen.dated(days) | {"Quantity": amount}) for days, amount in bills], bills)


def monthly(pen):
    return _as_bills("monthly", pen, pen.days.months())


def mid_month(pen):
    return _as_bills("mid_month", pen, pen.from_any_day())


def yearly(pen):
    years = pen.story.calendar.years(pen.days)
    return _as_bills("yearly", pen, [year.within(pen.days) for year in years])


def quarterly(pen):
    return _as_bills("quarterly", pen, pen.days.steps(pen.days.first.replace(day=1), 3))


def shared_end(pen):
    """Each bill ends on the day on which the next begins, and that day is the later one's."""
    bills = pen.bills(pen.from_any_day())
    rows = [
        pen.row({"From": days.first, "To": days.last + DAY, "Quantity": amount}) for days, amount in bills
    ]
    return Entry("shared_end", rows, bills)


def one_date(pen):
    """Each bill has only its last day, so the one before them marks the start."""
    runs = pen.from_any_day()
    bills = pen.bills(runs)
    marker = Days(bills[0][0].first - 30 * DAY, bills[0][0].first - DAY)
    listed = [(marker, bills[0][1]), *bills]
    return Entry(
        "one_date", [pen.row({"To": days.last, "Quantity": amount}) for days, amount in listed], bills
    )


def dial(pen):
    """Each read counts up to the day before it."""
    bills = pen.bills(pen.from_any_day())
    shown = pen.chance.randint(1000, 90_000)
    reads = [(bills[0][0].first, shown)]
    for days, amount in bills:
        shown = round(shown + amount, 3)
        reads.append((days.last + DAY, shown))
    rows = [pen.row({"From": day, "Quantity": shown, "Recorded as": "dial"}) for day, shown in reads]
    return Entry("dial", rows, bills)


def hours(pen):
    """A logger's rows: of an hour over a few months, and otherwise of twelve, to keep the file small."""
    step = 1 if pen.days.count < 100 else 12
    rows, amounts = [], []
    for day in pen.days.each():
        amount = round(pen.supply.truth[day] * step / 24, 3)
        amounts.append((Days(day, day), amount * 24 / step))
        for hour in range(0, 24, step):
            start = datetime(day.year, day.month, day.day, hour)
            rows.append(pen.row({"From": start, "To": start + timedelta(hours=step), "Quantity": amount}))
    return Entry("hours", rows, amounts)


def registers(pen):
    rows = []
    bills = pen.bills(pen.days.months())
    for days, amount in bills:
        for register, share in (("Peak", 0.65), ("Off-peak", 0.35)):
            rows.append(pen.row(pen.dated(days) | {"Quantity": amount * share, "Register": register}))
    return Entry("registers", rows, bills)


def packs(pen):
    """Whole cylinders of two sizes, by the month."""
    rows, amounts = [], []
    for days, amount in pen.bills(pen.days.months()):
        counts = {size: round(amount / 2 / size) for size in (19, 47.5)}
        amounts.append((days, sum(size * count for size, count in counts.items())))
        for size, count in counts.items():
            rows.append(pen.row(pen.dated(days) | {"Quantity": count, "Unit": f"{size} kg cylinders"}))
    return Entry("packs", rows, amounts)


def deliveries(pen):
    """A load comes when the tank runs low. The stock is counted at each end of a year, or of the part that counts."""
    entry = Entry("deliveries", [], from_stock=True)
    tank_lasts = pen.story.chance("tank", pen.unit.name, pen.supply.item).randint(20, 70)
    load = max(pen.supply.truth.values()) * tank_lasts
    stock = load * pen.chance.uniform(0.6, 1.2)
    before = pen.supply.before
    if before and before.from_stock and pen.story.baseline.last + DAY == pen.days.first:
        stock = before.stocks[-1]["Closing stock"]
    for year in pen.story.calendar.years(pen.days):
        days = year.within(pen.days)
        opening = round(stock)
        loads = []
        for day in days.each():
            if stock - pen.supply.truth[day] < load / 3:
                loads.append((day, round(load * pen.chance.uniform(0.9, 1.1))))
                stock += loads[-1][1]
            stock -= pen.supply.truth[day]
        entry.loads |= loads
        for day, amount in loads or [(days.first, 0)]:
            entry.rows.append(pen.row({"From": day, "Quantity": amount, "Recorded as": "delivery"}))
        counted = {
            "Year": pen.story.calendar.label(year),
            "Opening stock": opening,
            "Closing stock": round(stock),
        }
        entry.stocks.append(
            {"ID": pen.unit.name, "Fuel": pen.supply.item, "Unit": pen.supply.measure} | counted
        )
        entry.amounts.append((days, opening + sum(amount for _, amount in loads) - round(stock)))
    return entry


def _blank_months(pen):
    """The headers of the months, in the order of the project's year."""
    first = pen.story.calendar.first_month
    return {calendar.month_abbr[(first - 1 + number) % 12 + 1]: None for number in range(12)}


def months_across(pen):
    """A cell is always for its whole month."""
    rows = {}
    bills = pen._replace(room=pen.story.all_days).bills(pen.days.months())
    for days, amount in bills:
        year = pen.story.calendar.label(pen.story.calendar.year_of(days.first))
        rows.setdefault(year, pen.row({"Year": year} | _blank_months(pen)))[
            calendar.month_abbr[days.first.month]
        ] = amount
    return Entry("months_across", list(rows.values()), bills)


def _typical_year(pen):
    """What each month of the year uses, from the first whole month of the unit's period on."""
    first = months_later(pen.days.first.replace(day=1), 1)
    months = Days(first, months_later(first, 12) - DAY).months()
    return {month.first.month: round(pen.supply.used(month), 3) for month in months}


def each_year(pen):
    amount = round(sum(_typical_year(pen).values()), 3)
    return Entry("each_year", [pen.row({"From": "each year", "Quantity": amount})], each_year=amount)


def each_year_across(pen):
    typical = _typical_year(pen)
    row = pen.row(
        {"Year": "each year"} | {calendar.month_abbr[month]: typical[month] for month in range(1, 13)}
    )
    return Entry("each_year_across", [row], [(days, typical[days.first.month]) for days in pen.days.months()])


# A row of these depends on its neighbour, so they run through from the baseline into the period.
RUNNING = (shared_end, one_date, dial)


def forms_for(story, supply, in_period):
    """The forms that a supply may take in the baseline, or in the period."""
    if story.has_months_across:
        return [each_year_across if in_period and story.is_estimate else months_across]
    if in_period and story.is_estimate:
        forms = [each_year, each_year, each_year, monthly, yearly]
    else:
        forms = [monthly, monthly, monthly, mid_month, mid_month, yearly if story.seed % 3 else quarterly]
        if supply.item in ("Oil", "LPG", "Coal"):
            forms += [deliveries, deliveries, deliveries]
        else:
            forms += RUNNING
        if supply.item == "LPG":
            forms += [packs, packs]
        if supply.item == ELECTRICITY:
            forms.append(registers)
        if in_period and supply.item not in FUELS and story.period.count < 400:
            forms.append(hours)
    return [form for form in forms if form.__name__ not in story.barred_forms]


def _write_supply(story, unit, supply):
    chance = story.chance("form", unit.group or unit.name, supply.item)
    before_period = Days(story.all_days.first, story.baseline.last)
    after_baseline = Days(story.baseline.last + DAY, story.all_days.last)

    def write(form, days, room):
        return form(Pen(story, unit, supply, days, room, chance))

    later_forms = forms_for(story, supply, in_period=True)
    if not supply.has_baseline:
        supply.after = write(chance.choice(later_forms), unit.period, Days(story.start, story.all_days.last))
        return
    form = chance.choice(forms_for(story, supply, in_period=False))
    if not supply.has_period:
        supply.before = write(form, story.baseline, Days(story.all_days.first, story.start - DAY))
    elif not story.is_estimate and (form in RUNNING or (form is mid_month and chance.random() < 0.5)):
        supply.before = supply.after = write(
            form, Days(story.baseline.first, unit.period.last), story.all_days
        )
    else:
        others = [other for other in later_forms if other not in RUNNING]
        later = form if form in others and chance.random() < 0.6 else chance.choice(others)
        if form is shared_end:
            # Dated rows of an estimate would leave it open whether a To is included.
            later = each_year
        supply.before = write(form, story.baseline, before_period)
        supply.after = write(later, unit.period, after_baseline)


def write_down(story):
    """Give every supply its entries."""
    for unit in story.units:
        for supply in unit.supplies:
            _write_supply(story, unit, supply)
