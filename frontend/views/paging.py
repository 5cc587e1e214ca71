from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

MOST_IN_A_DOWNLOAD = 10_000  # rows


def page_of(request: HttpRequest, rows: Any, size: int = 50, name: str = "page") -> Page:
    """The page that the address asks for under `name`; `parts/pager.html` draws its links."""
    return Paginator(rows, size).get_page(request.GET.get(name))


def table_page(request: HttpRequest, rows: Any, name: str = "page") -> Page:
    """For a table with a CSV button, which asks for `?whole` to get the rows of the other pages too."""
    return Paginator(rows, MOST_IN_A_DOWNLOAD).page(1) if "whole" in request.GET else page_of(request, rows, name=name)


def asked(request: HttpRequest, name: str) -> str:
    """A search or a filter from the address, fit to put in a query."""
    return "".join(filter(str.isprintable, request.GET.get(name, ""))).strip()[:200]
