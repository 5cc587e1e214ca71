"""The first administrator, the choice of team, and API tokens."""

from django import forms
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import BaseUserCreationForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from teams.authentication import caller
from teams.models import User
from teams.services import administrator_create, is_setup_key, token_create


class AdministratorForm(BaseUserCreationForm):
    team = forms.CharField(max_length=120, initial="Design office", help_text="Ships belong to a team.")
    field_order = ["username", "password1", "password2", "team"]

    class Meta:
        model = User
        fields = ["username"]
        help_texts = {"username": ""}


@login_not_required
@never_cache
def setup(request: HttpRequest, key: str) -> HttpResponse:
    if not is_setup_key(key):
        return render(request, "frontend/link_used.html", status=404)
    form = AdministratorForm(request.POST or None)
    form.fields["password1"].help_text, form.fields["password2"].help_text = "At least 8 characters.", ""
    if form.is_valid():
        login(request, administrator_create(key=key, user=form.save(commit=False), team_name=form.cleaned_data["team"]))
        return redirect("library")
    return render(request, "frontend/setup.html", {"form": form})


@require_POST
def choose_team(request: HttpRequest, id: int) -> HttpResponse:
    request.session["team"] = get_object_or_404(caller(request).teams, pk=id).pk
    return redirect("library")


@never_cache
def account(request: HttpRequest) -> HttpResponse:
    user, secret = caller(request), None
    if request.method == "POST":
        label = "".join(filter(str.isprintable, request.POST.get("label", ""))).strip()[:120]
        secret = token_create(user=user, label=label or "API token")
    context = {"secret": secret, "tokens": user.tokens.order_by("-id"), "memberships": user.memberships.all()}
    return render(request, "frontend/account.html", context)


@require_POST
def revoke_token(request: HttpRequest, id: int) -> HttpResponse:
    get_object_or_404(caller(request).tokens, pk=id).delete()
    messages.success(request, "The token no longer works.")
    return redirect("account")
