from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, connection
from django.http import HttpRequest, JsonResponse
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from analysis.runs.api import ComputeView, KindsView, RunViewSet
from analysis.runs.imports import ShipFromImportView
from ships import editing_api as editing
from ships.api import LibraryView, ShipViewSet


@login_not_required
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "the database does not answer"}, status=503)
    return JsonResponse({"status": "ready"})


router = SimpleRouter()
router.register("ships", ShipViewSet, basename="api-ship")
router.register("runs", RunViewSet, basename="api-run")

urlpatterns = [
    path("healthz", healthz),
    path("api/", include(router.urls)),
    path("api/ships/<int:id>/compute/", ComputeView.as_view()),
    path("api/ships/<int:id>/draft/", editing.DraftView.as_view()),
    path("api/ships/<int:id>/copy/", editing.CopyView.as_view()),
    path("api/ships/<int:id>/lines/", editing.LinesView.as_view()),
    path("api/ships/<int:id>/room-meshes/", editing.RoomMeshesView.as_view()),
    path("api/ships/<int:id>/soundings/", editing.SoundingsView.as_view()),
    path("api/tables/", editing.TableView.as_view()),
    path("api/uploads/", editing.UploadsView.as_view()),
    path("api/runs/<int:id>/ship/", ShipFromImportView.as_view()),
    path("api/kinds/", KindsView.as_view()),
    path("api/library/", LibraryView.as_view()),
    path("api/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/docs/", SpectacularSwaggerSplitView.as_view(url_name="schema"), name="api-docs"),
    path("", include("frontend.urls")),
]
