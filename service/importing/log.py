"""The notes and faults of one import."""

from __future__ import annotations

from dataclasses import dataclass, field

from budgets.faults import Fault
from service.importing.grid import Cell
from units.text import Text, fault_text


@dataclass(slots=True)
class Log:
    notes: list[Text] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def note(self, where: Text | None, key: str, /, **values: object) -> None:
        text = Text(f"import.{key}", **values)
        self.notes.append(text if where is None else Text("import.at", place=where, text=text))

    def report(self, cell: Cell, code: str, text: Text) -> None:
        self.faults.append(Fault(cell.pointer, code, Text("import.at", place=cell.place, text=text)))

    def refuse(self, cell: Cell, variant: str, /, **values: object) -> None:
        self.report(cell, "ambiguous_table", fault_text("ambiguous_table", variant, **values))
