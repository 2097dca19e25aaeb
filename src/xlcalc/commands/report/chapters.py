"""The outline of each kind of report."""

from xlcalc.commands.report import method, monitoring, parameters, results, sections, tables
from xlcalc.commands.report.algebra.selection import FormPart
from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.word import Document
from xlcalc.model.calculation import Calculation
from xlcalc.schema.sheets.parameters import MONITORING_PLAN
from xlcalc.schema.spec import Template
from xlcalc.schema.standards import VCS, VCS_5
from xlcalc.steps.claim.reports import AGAINST_ESTIMATE
from xlcalc.steps.claim.so_far import CLAIMS_SO_FAR
from xlcalc.writing.result.report_sheet import FIXED, MONITORED

_COMPARISONS = (AGAINST_ESTIMATE, CLAIMS_SO_FAR)
_NO_DEVIATION = "There is no deviation from the methodology or its tools."
_NOT_RELEVANT = (
    "This section does not apply. Saving energy stores no carbon, so the reductions cannot be reversed: there is "
    "no risk of non-permanence, no buffer and no long-term average. No source of emissions is left out as de minimis."
)


def _cdm_estimate(draft: ReportDraft) -> None:
    heading = draft.document.heading
    heading("B.6.1 Methodological choices")
    sections.add_choices(draft)
    sections.add_departures(draft)
    heading("Equations", 2)
    method.add_equations(draft, draft.method.equations)
    heading(f"B.6.2 {FIXED}")
    sections.add_fixed_parameters(draft)
    heading("B.6.3 Ex-ante calculation")
    sections.add_worked_year(draft)
    heading("B.6.4 Summary of the ex-ante estimates")
    results.add_results(draft, results.result_tables(draft))
    heading("B.7.1 Data and parameters to be monitored")
    parameters.add_parameters(draft, draft.parameters.monitored)
    monitoring.add_sampling(draft, "B.7.2 Sampling plan")


def _vcs_4_estimate(draft: ReportDraft) -> None:
    heading = draft.document.heading
    heading("Methodological choices")
    sections.add_choices(draft)
    sections.add_departures(draft)
    for part, title in (
        (FormPart.BASELINE, "4.1 Baseline emissions"),
        (FormPart.PROJECT, "4.2 Project emissions"),
        (FormPart.LEAKAGE, "4.3 Leakage emissions"),
        (FormPart.REDUCTIONS, "4.4 Estimated reductions by vintage period"),
    ):
        heading(title)
        sections.add_part(draft, part)
    results.add_results(draft, results.result_tables(draft))
    heading("5.1 Data and parameters available at validation")
    sections.add_fixed_parameters(draft)
    heading(f"5.2 {MONITORED}")
    parameters.add_parameters(draft, draft.parameters.monitored)
    monitoring.add_sampling(draft, "Sampling plan")


def _monitoring_report(draft: ReportDraft) -> None:
    heading = draft.document.heading
    heading("Methodological choices")
    sections.add_choices(draft)
    heading("Equations", 2)
    method.add_equations(draft, draft.method.equations)
    heading(FIXED)
    sections.add_fixed_parameters(draft)
    heading(MONITORED)
    parameters.add_parameters(draft, draft.parameters.monitored)
    heading("Meters and calibrations")
    monitoring.add_calibrations(draft)
    heading("Monthly data")
    monitoring.add_months(draft)
    monitoring.add_sampling(draft, "Sampling")
    heading("Gaps and deviations")
    sections.add_departures(draft, _NO_DEVIATION)
    heading("Calculation")
    sections.add_worked_year(draft)
    heading("Results")
    results.add_results(draft, results.result_tables(draft))
    results.add_weather(draft, "Savings adjusted for the weather")


def _vcs_5_quantification(draft: ReportDraft, chapter: int) -> None:
    heading = draft.document.heading
    heading(f"{chapter}.1 Baseline Emissions")
    sections.add_choices(draft)
    sections.add_part(draft, FormPart.BASELINE)
    heading(f"{chapter}.2 Project Emissions")
    sections.add_part(draft, FormPart.PROJECT)
    heading(f"{chapter}.3 Leakage Emissions")
    sections.add_part(draft, FormPart.LEAKAGE)
    heading(f"{chapter}.4 Other Relevant Quantification")
    draft.document.text(_NOT_RELEVANT)
    heading(f"{chapter}.5 Emission Reductions and Removals")
    heading(f"{chapter}.5.1 Equations", 2)
    sections.add_part(draft, FormPart.REDUCTIONS, 3)
    heading(f"{chapter}.5.2 Reductions and Removals by Vintage Period", 2)
    shown = results.result_tables(draft)
    comparisons = [table for table in shown if table.title.startswith(_COMPARISONS)]
    results.add_results(draft, [table for table in shown if not table.title.startswith(_COMPARISONS)], 3)
    if draft.is_estimate:
        return
    heading(f"{chapter}.5.3 Ex-Ante vs Ex-Post Comparison", 2)
    for table in comparisons:
        tables.add_report_table(draft, table, 3)
    if not comparisons:
        sections.add_missing_estimate(draft)


def _vcs_5_monitoring(draft: ReportDraft, chapter: int) -> None:
    document = draft.document
    document.heading(f"{chapter}.1 Summary of Data and Parameters")
    parameters.add_summary(draft)
    document.heading(f"{chapter}.2 Monitoring Plan")
    document.text(
        draft.plan(MONITORING_PLAN, "Who measures, records and checks the data, and how they are kept")
    )
    if draft.is_estimate:
        monitoring.add_sampling(draft, "Sampling", 2)
        return
    document.heading(f"{chapter}.2.2 Calibration", 2)
    monitoring.add_calibrations(draft)
    if not monitoring.add_sampling(draft, f"{chapter}.2.6 Sampling", 2):
        document.heading(f"{chapter}.2.6 Sampling", 2)
        document.text("No sampling is used.")


def _vcs_5_appendix(draft: ReportDraft) -> None:
    draft.document.heading("A2.1 Data and Parameters Fixed at Validation")
    sections.add_fixed_parameters(draft)
    draft.document.heading("A2.2 Data and Parameters Monitored")
    parameters.add_parameters(draft, draft.parameters.monitored)


def _vcs_5_estimate(draft: ReportDraft) -> None:
    draft.document.heading("3.6 Methodology Deviations")
    sections.add_departures(draft, _NO_DEVIATION)
    _vcs_5_quantification(draft, 4)
    _vcs_5_monitoring(draft, 5)
    _vcs_5_appendix(draft)


def _vcs_5_monitoring_report(draft: ReportDraft) -> None:
    draft.document.heading("3.4.1 Methodology Deviations")
    sections.add_departures(draft, _NO_DEVIATION)
    _vcs_5_monitoring(draft, 4)
    _vcs_5_quantification(draft, 5)
    _vcs_5_appendix(draft)
    draft.document.heading("Annex: Monthly data")
    monitoring.add_months(draft)
    results.add_weather(draft, "Annex: Savings adjusted for the weather")


def _form(draft: ReportDraft) -> str:
    standard = draft.standard
    owner = "VCS" if standard.is_verra else standard.name
    if draft.is_estimate:
        return f"{owner} {standard.document}, numbered as in {standard.form}"
    if standard is VCS_5:
        return f"{owner} monitoring report, numbered as in {standard.form}"
    return f"{owner} monitoring report"


def compose(template: Template, calculation: Calculation, fingerprint: str) -> Document:
    """Return the report of a calculation, in the outline that its purpose and standard ask for."""
    draft = ReportDraft(template, calculation, fingerprint)
    results.add_first_page(draft, _form(draft))
    if draft.standard is VCS_5:
        chapters = _vcs_5_estimate if draft.is_estimate else _vcs_5_monitoring_report
    elif draft.is_estimate:
        chapters = _vcs_4_estimate if draft.standard is VCS else _cdm_estimate
    else:
        chapters = _monitoring_report
    chapters(draft)
    sections.add_notes(draft)
    return draft.document
