"""What is the same for many buildings is typed once."""

from honest import model
from honest.features import IN_FILE, feature

_HOURS = "Operating hours (h/week)"


@feature(IN_FILE, 0.25, (model.OPTION_1,))
def hours_for_a_category(story, chance):
    rows = story.workbook.sheets.get("Occupancy", [])
    hours = {row[_HOURS] for row in rows if _HOURS in row}
    if len(hours) != 1:
        return False
    rows[:] = [row for row in rows if _HOURS not in row]
    rows.append({"ID": chance.choice(["Office", "City"]), _HOURS: hours.pop()})
    return True
