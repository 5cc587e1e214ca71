from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

# Plotly sets inline styles and exports pictures through blobs; nothing else may be inline or come from elsewhere.
POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)

View = Callable[[HttpRequest], HttpResponse]


def content_security_policy(view: View) -> View:
    def add_policy(request: HttpRequest) -> HttpResponse:
        response = view(request)
        response.setdefault("Content-Security-Policy", POLICY)
        return response

    return add_policy
