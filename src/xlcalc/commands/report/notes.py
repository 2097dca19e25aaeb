"""The Calculation notes: each rule that the texts do not print, numbered when the report first cites it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from xlcalc.commands.report.rule_texts import BRIEF_TEXTS, RULE_TEXTS
from xlcalc.model.calculation import Calculation
from xlcalc.model.texts import OWN_RULE


@dataclass
class CalculationNote:
    topic: str
    title: str
    texts: list[str] = field(default_factory=list)
    # The paragraphs that it reads or applies.
    refs: list[str] = field(default_factory=list)
    number: int = 0

    @property
    def text(self) -> str:
        brief = BRIEF_TEXTS.get(self.topic, "This step is worked out as its equation shows.")
        concerns = f" This concerns {'; '.join(self.refs)}." if self.refs else ""
        return (" ".join(dict.fromkeys(self.texts)) or brief) + concerns


def _topics_in(refs: Iterable[str]) -> set[str]:
    return {topic for ref in refs for topic in re.findall(f"{OWN_RULE}([^;,]+)", ref)}


class CalculationNotes:
    def __init__(self, calculation: Calculation) -> None:
        refs = [column.ref for table in calculation.tables for column in table.columns]
        refs += [default.source for default in calculation.defaults()]
        refs += [deviation.kind.ref for deviation in calculation.deviations]
        refs += [interpretation.ref for interpretation in calculation.interpretations]
        topics = sorted(_topics_in(refs), key=len, reverse=True)
        self._citation = re.compile(f"{OWN_RULE}({'|'.join(map(re.escape, topics))})")
        self._by_topic: dict[str, CalculationNote] = {}
        self.cited: list[CalculationNote] = []
        # The choices made for this project are all listed, whether or not an equation cites them.
        for title, text, ref in calculation.interpretations:
            own_topics = sorted(_topics_in([ref]))
            note = self._note(own_topics[0] if own_topics else title, title)
            note.texts.append(text)
            note.refs += [
                one for one in ref.split("; ") if one and OWN_RULE not in one and one not in note.refs
            ]
        self.choices = list(self.cited)

    def _note(self, topic: str, title: str = "") -> CalculationNote:
        if topic.casefold() not in self._by_topic:
            note = CalculationNote(
                topic.casefold(), title or topic[:1].upper() + topic[1:], number=len(self.cited) + 1
            )
            if topic.casefold() in RULE_TEXTS:
                note.texts.append(RULE_TEXTS[topic.casefold()])
            self._by_topic[topic.casefold()] = note
            self.cited.append(note)
        return self._by_topic[topic.casefold()]

    def citing(self, text: str) -> str:
        """Return `text` with each reference to a rule of ours replaced by the number of its note."""
        return self._citation.sub(lambda found: f"Calculation note {self._note(found[1]).number}", text)
