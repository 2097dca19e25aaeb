"""Where a finding points, in words that do not depend on the order of a test's columns."""

from support.projects import found


def placed(project, code):
    """Each finding of a code as (severity, sheet, header, row). On Project the header is the field's name."""
    places = []
    for finding in found(project.check(), code):
        column = ord(finding.cell[0]) - ord("A")
        row = int(finding.cell[1:])
        if finding.sheet == "Project":
            fields = [name for name, value in project.fields.items() if value is not None]
            places.append((finding.severity, "Project", fields[row - 2]))
        else:
            headers = list(dict.fromkeys(key for cells in project.sheets[finding.sheet] for key in cells))
            places.append((finding.severity, finding.sheet, headers[column], row))
    return places


def assert_raised_until_mended(code, make, faulty, mended, place):
    """`make` builds a project from a value: `faulty` raises the code at `place` alone, and `mended` calculates."""
    places = placed(make(faulty), code)
    assert places == [place], places
    result = make(mended).check()
    assert result.status not in ("errors", "not eligible"), result.findings
    assert found(result, code) == []
