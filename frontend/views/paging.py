from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest


def page_of(request: HttpRequest, rows: Any, size: int = 50, name: str = "page") -> Page:
    """The page that the address asks for under `name`; `parts/pager.html` draws its links."""
    return Paginator(rows, size).get_page(request.GET.get(name))


def asked(request: HttpRequest, name: str) -> str:
    """A search or a filter from the address, fit to put in a query."""
    return "".join(filter(str.isprintable, request.GET.get(name, ""))).strip()[:200]
