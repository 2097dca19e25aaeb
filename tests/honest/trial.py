"""Makes the project of a seed, runs xlcalc on it, and judges the result."""

import math
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import xlcalc
from honest import model
from honest.by_day import shows_season
from honest.days import DAY
from honest.expected import tonnes_by_year
from honest.features import IN_FILE, IN_LIFE, ON_PAPER, add_features
from honest.forms import write_down
from honest.stories import draw_story
from honest.workbook import fill_workbook
from xlcalc.model.findings import Effect
from xlcalc.schema.findings.catalogue import SUBJECTS

_ONLY_WARNINGS = {code for codes in SUBJECTS.values() for code in codes if code.effect is Effect.WARNING}


class Verdict(NamedTuple):
    story: model.Story
    result: xlcalc.Result
    # What is wrong with the tonnes, and the questions that the manual gives no cause for.
    wrong: list[str]
    false_alarms: list[str]
    # The codes that keep it from `ready`.
    open_codes: set[str]


def finish(story, only=None):
    """Give a plain story its features, its entries and its workbook. `only` names the features allowed."""
    add_features(story, IN_LIFE, only)
    write_down(story)
    add_features(story, ON_PAPER, only)
    story.workbook = fill_workbook(story)
    add_features(story, IN_FILE, only)
    return story


def make(seed):
    return finish(draw_story(seed))


def save(story, folder):
    for name, text in story.files.items():
        Path(folder, name).write_text(text, encoding="utf-8")
    return story.workbook.save(Path(folder, f"honest-{story.seed}.xlsx"))


def run(story):
    with tempfile.TemporaryDirectory() as folder:
        return xlcalc.check(save(story, folder))


def tonnes(amounts):
    return (amounts.project or 0) if amounts.reductions is None else amounts.reductions


def _differs(found, expected):
    return not math.isclose(found, expected, rel_tol=1e-6, abs_tol=1e-6)


def _wrong_tonnes(story, result):
    if result.total is None:
        return [
            f"{one.code} at {one.sheet}!{one.cell}: {one.message}"
            for one in result.findings
            if one.severity == "error"
        ]
    expected = tonnes_by_year(story)
    found, total = tonnes(result.total), sum(expected.values())
    wrong = [
        f"{year} has negative emissions" for year, own in result.years.items() if (own.project or 0) < -1e-9
    ]
    for year, own in result.years.items():
        if own.reductions is not None and _differs(own.baseline - own.project - own.leakage, own.reductions):
            wrong.append(f"in {year}, baseline less project emissions and leakage are not the reductions")
    nearest = min(max(found, total - story.may_be_lower), total + story.may_be_higher)
    if _differs(found, nearest):
        wrong.append(f"the total is {found:.6f} t, and should be {total:.6f}")
    elif not story.may_be_lower and not story.may_be_higher:
        for year, amounts in result.years.items():
            if _differs(tonnes(amounts), expected[year]):
                wrong.append(f"{year} has {tonnes(amounts):.6f} t, and should have {expected[year]:.6f}")
    return wrong


def _asked_of_part_years(story):
    """The manual's questions about a unit that is credited for other than whole years."""
    codes = set()
    for unit in story.credited:
        ends = (unit.period.first, unit.period.last + DAY)
        if story.calendar.first_month != 1 and any((day.month, day.day) == (1, 1) for day in ends):
            # A financial year's stock figures that are cut at New Year.
            codes.add("stock-balance")
        is_cut = story.calendar.years(unit.period) != unit.period.steps(unit.period.first, 12)
        is_cut = is_cut or not unit.period.is_whole_years
        if story.method == model.PLANT and is_cut and any(one.after.each_year for one in unit.supplies):
            # Part of a year's fuel, taken by days, may be too little for that season's output.
            codes.add("outputs-exceed-fuel")
        if unit.period.is_whole_years:
            continue
        if story.method in model.BENCHMARKED:
            # In a summer it may burn next to nothing.
            codes |= {"benchmark-part-year", "benchmark-burns-fuel"}
        if story.method in model.OWN_BASELINE:
            codes.add("season-unknown")
            if not all(shows_season(story, supply) for supply in unit.supplies if supply.has_baseline):
                # Against a baseline that goes by days, a summer is also far too low.
                codes |= {"part-year-coarse", "savings-implausible"}
    return codes


def _drift_may_matter(story, result):
    """A fuel's values drift by up to 2%, which is over a quarter of a saving of under 8%."""
    drifts = {"heat_value_by_year", "fuel_factor_by_year"} & set(story.features)
    return bool(drifts and result.total) and tonnes(result.total) < 0.08 * (result.total.baseline or 0)


def judge(story):
    result = run(story)
    open_findings = [one for one in result.findings if one.severity == "warning"]
    # The degree days are drawn within 5%, which a small saving may not exceed.
    expected = story.may_ask | _asked_of_part_years(story) | {"milder-weather"}
    if _drift_may_matter(story, result):
        expected.add("fuel-factor-fell")
    false_alarms = [f"{one.code}: {one.message}" for one in open_findings if one.code not in expected]
    open_codes = {one.code for one in result.findings if one.severity != "note"} - _ONLY_WARNINGS
    return Verdict(story, result, _wrong_tonnes(story, result), false_alarms, open_codes)


def shares_not_ready(verdicts):
    """Lines that give the share that is not ready: of all projects, and then for each code."""
    count = len(verdicts)
    held = [verdict for verdict in verdicts if verdict.result.status != "ready"]
    lines = [f"Not ready: {len(held)} of {count} ({len(held) / count:.1%})"]
    for code, projects in Counter(
        code for verdict in held for code in sorted(verdict.open_codes)
    ).most_common():
        lines.append(f"  {code}: {projects} ({projects / count:.1%})")
    return lines


def assert_right(seed):
    verdict = judge(make(seed))
    assert not verdict.wrong + verdict.false_alarms, "\n".join(
        [str(verdict.story), *verdict.wrong, *verdict.false_alarms]
    )
