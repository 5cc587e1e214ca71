import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.servers import Server

expect.set_options(timeout=30_000)


def serving(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("browser")) as running:
        running.cookies = None
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    yield from serving(tmp_path_factory)


@pytest.fixture(scope="module")
def signed_in(server):
    """A browser that has followed the printed link and created the administrator."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if chromium is None:
        pytest.skip("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--enable-unsafe-swiftshader"])
        size = {"width": 1440, "height": 900}
        context = browser.new_context(base_url=server.url, viewport=size, storage_state=server.cookies)
        if server.cookies is None:
            page = context.new_page()
            page.goto(server.link)
            page.get_by_label("Username").fill("ada")
            for field in page.locator("[type=password]").all():
                field.fill("keel-hauled-9")
            page.get_by_role("button", name="Create and sign in").click()
            expect(page.get_by_role("heading", name="Library")).to_be_visible()
            page.close()
            server.cookies = context.storage_state()
        yield context
        browser.close()


@pytest.fixture
def page(signed_in, server):
    """Fails the test on any console error, or any request to another host."""
    page, faults = signed_in.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on(
        "console",
        lambda message: message.type == "error" and "status of 400" not in message.text and faults.append(message.text),
    )
    page.on(
        "request", lambda request: request.url.startswith((server.url, "blob:", "data:")) or faults.append(request.url)
    )
    yield page
    page.close()
    assert faults == []


@pytest.fixture
def ferry_page(page):
    """In a new copy of her, on a page that is quick to draw."""
    token = next(cookie["value"] for cookie in page.context.cookies() if cookie["name"] == "csrftoken")
    ship = page.request.post("/api/ships/", form={"library": "train-ferry"}, headers={"X-CSRFToken": token}).json()
    page.goto(f"/ships/{ship['id']}/runs/")
    return page
