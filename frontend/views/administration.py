"""Users and the audit log, for administrators."""

from typing import get_args

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from frontend.views.paging import asked, table_page
from teams.audit import Area
from teams.authentication import caller
from teams.models import AuditEntry, User

FLAGS = {"is_active": "Active", "is_instructor": "Instructor", "is_curator": "Curator", "is_superuser": "Administrator"}


def users(request: HttpRequest) -> HttpResponse:
    caller(request).require_administrator()
    found = User.objects.filter(username__icontains=asked(request, "words")).order_by("username")
    page = table_page(request, found.prefetch_related("teams"))
    rows = [(user, [(flag, title, getattr(user, flag)) for flag, title in FLAGS.items()]) for user in page]
    return render(request, "frontend/administration/users.html", {"users": page, "rows": rows, "flags": FLAGS})


def audit_log(request: HttpRequest) -> HttpResponse:
    caller(request).require_administrator()
    words, area = asked(request, "words"), asked(request, "area")
    entries = AuditEntry.objects.filter(Q(actor__icontains=words) | Q(text__icontains=words), area__startswith=area)
    context = {"entries": table_page(request, entries), "areas": get_args(Area)}
    return render(request, "frontend/administration/audit.html", context)
