import pytest

from tests.browser.driving import Server, Visitor, chromium


@pytest.fixture(scope="package")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def server():
    with Server() as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.fixture
def visit(browser, server):
    visitors = []

    def open_page(path="", at=server, **options):
        visitors.append(Visitor(browser, f"{at.url}/{path}", **options))
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        visitor.leave()


@pytest.fixture
def user(visit):
    return visit().settle()
