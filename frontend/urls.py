from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy
from django.views.generic import RedirectView

from frontend.views import accounts, library, runs, ship

PASSWORD_PAGE = {"template_name": "frontend/password.html", "success_url": reverse_lazy("library")}

urlpatterns = [
    path("", library.library, name="library"),
    path("new/", library.new_ship, name="new-ship"),
    path("library/<slug:key>/open/", library.open_library_ship, name="library-open"),
    path("library/<slug:key>/profile.svg", library.library_profile, name="library-profile"),
    path("ships/<int:id>/", RedirectView.as_view(pattern_name="ship"), {"slug": "overview"}),
    path("ships/<int:id>/profile.svg", library.vessel_profile, name="ship-profile"),
    path("ships/<int:id>/subdivision.pdf", ship.subdivision_report),
    path("ships/<int:id>/<slug:slug>/", ship.ship_page, name="ship"),
    path("runs/", runs.all_runs, name="runs"),
    path("runs/<int:id>/", runs.one_run, name="run"),
    path("runs/<int:id>/action-card.pdf", runs.run_card, name="action-card"),
    *(path(f"runs/<int:id>/booklet.{form}", runs.run_booklet, {"form": form}) for form in ("pdf", "xlsx")),
    path("setup/<str:key>/", accounts.setup, name="setup"),
    path("sign-in/", auth.LoginView.as_view(template_name="frontend/sign_in.html"), name="sign-in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path("account/", accounts.account, name="account"),
    path("account/team/<int:id>/", accounts.choose_team, name="choose-team"),
    path("account/tokens/<int:id>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("account/password/", auth.PasswordChangeView.as_view(**PASSWORD_PAGE), name="change-password"),
    path(
        "password/<uidb64>/<token>/",
        auth.PasswordResetConfirmView.as_view(post_reset_login=True, **PASSWORD_PAGE),
        name="choose-password",
    ),
]
