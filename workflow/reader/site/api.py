"""The API reference: a page for each public name, linked from the overview."""

import inspect
import re
from types import ModuleType

import supremum
from reader.site.pages import PAGES, list_under, write

_PARTS = supremum.claims, supremum.distributions, supremum.market, supremum.reference
MODULES = {m.__name__: m for m in (supremum, *_PARTS)}


def _page_of(module: ModuleType, name: str) -> str:
    value = getattr(module, name)
    if isinstance(value, ModuleType):
        return f"api/{value.__name__}"
    # Classes have a folder of their own, since some disks do not tell Greeks from greeks.
    return f"api/{'classes/' * isinstance(value, type)}{module.__name__}.{name}"


def _name_page(module: ModuleType, name: str) -> str:
    value, full = getattr(module, name), f"{module.__name__}.{name}"
    if isinstance(value, type):
        body = f".. autoclass:: {full}\n   :members:"
    elif callable(value):
        body = f".. autofunction:: {full}"
    else:
        body = f".. py:data:: {full}\n\n   ``{value!r}``"
    imports = "The examples run after ``import supremum as sup``." * (">>>" in value.__doc__)
    return write(_page_of(module, name), f"{name}\n{'=' * len(name)}", body, imports, suffix=".rst")


def _module_page(module: ModuleType) -> str:
    names = [name for name in module.__all__ if not inspect.ismodule(getattr(module, name))]
    pages = [_name_page(module, name) for name in sorted(names, key=str.lower)]
    title, summary = module.__name__, module.__doc__.partition("\n")[0]
    page = write(f"api/{title}", f"# {title}", summary, "\n".join(f"- [](/{p}.rst)" for p in pages))
    list_under(page, pages)
    return page


def _linked(section: str) -> str:
    """Link each name in a section of the overview, whose heading names its module."""
    heading, _, body = section.partition("\n")
    if not (module := MODULES.get(heading.strip("#` "))):
        return section

    def link(found: re.Match[str]) -> str:
        if found[1] not in module.__all__:
            return found[0]
        return f"{{doc}}`{found[1]} </{_page_of(module, found[1])}>`"

    return heading + "\n" + re.sub(r"(?<!\[)`(\w+)`", link, body)


def write_pages() -> None:
    overview = (PAGES / "docs/api.md").read_text("utf-8")
    write("docs/api", "".join(map(_linked, re.split("(?m)^(?=## )", overview))))
    list_under("docs/api", list(map(_module_page, MODULES.values())))
