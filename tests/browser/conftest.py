import pytest

from tests.browser.driving import LAPTOP, Server, Visitor, chromium


@pytest.fixture(scope="package")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def server():
    with Server() as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.fixture(scope="package")
def spare_visitors():
    """Tabs that earlier tests left clean. One that has Streamlit's scripts loads twice as fast."""
    return []


@pytest.fixture
def visit(browser, server, spare_visitors):
    visitors = []
    reusable = []

    def open_page(path="", at=server, viewport=LAPTOP, **options):
        url = f"{at.url}/{path}"
        # Other options, such as touch, are fixed when a profile is made.
        is_ordinary = at is server and not options
        if is_ordinary and spare_visitors:
            visitor = spare_visitors.pop()
            visitor.page.set_viewport_size(viewport)
            visitor.page.goto(url)
        else:
            visitor = Visitor(browser, url, viewport=viewport, **options)
        visitors.append(visitor)
        if is_ordinary:
            reusable.append(visitor)
        return visitor

    yield open_page
    for visitor in visitors:
        has_one_tab = len(visitor.context.pages) == 1
        if visitor in reusable and has_one_tab and not spare_visitors and not visitor.all_faults():
            visitor.forget(server.url)
            visitor.faults.clear()  # The next test answers only for its own visit.
            spare_visitors.append(visitor)
        else:
            visitor.leave()


@pytest.fixture
def user(visit):
    return visit().settle()
