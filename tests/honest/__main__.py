"""Tries some seeds, prints each that is wrong or asks without cause, and then the share that is not ready."""

import argparse

from honest.trial import judge, make, save, shares_not_ready

parser = argparse.ArgumentParser(prog="python -m honest", description=__doc__)
parser.add_argument("first", type=int, help="the first seed")
parser.add_argument("count", type=int, nargs="?", default=1, help="how many seeds")
parser.add_argument("--save", metavar="FOLDER", help="also keep each workbook there")
parser.add_argument(
    "--only", metavar="WORD", help="try only the projects with this feature, form or methodology"
)
arguments = parser.parse_args()

verdicts = []
for seed in range(arguments.first, arguments.first + arguments.count):
    story = make(seed)
    if arguments.only and arguments.only not in str(story):
        continue
    verdict = judge(story)
    if arguments.save:
        save(verdict.story, arguments.save)
    if verdict.wrong or verdict.false_alarms or arguments.count == 1:
        print(verdict.story)
    for line in verdict.wrong[:3]:
        print("    WRONG", line)
    for line in verdict.false_alarms[:3]:
        print("    ASKS", line)
    # A story holds every day of every supply, which is too much to keep for thousands.
    verdicts.append(verdict._replace(story=None))
wrong = sum(bool(verdict.wrong) for verdict in verdicts)
alarmed = sum(bool(verdict.false_alarms) for verdict in verdicts)
print(f"Wrong: {wrong}. With a false alarm: {alarmed}.", *shares_not_ready(verdicts), sep="\n")
raise SystemExit(1 if wrong or alarmed else 0)
