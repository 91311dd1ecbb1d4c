import pytest

from tests.browser.driving import LAPTOP, Server, Visitor, chromium
from tests.browser.tabs import Tab


@pytest.fixture(scope="package")
def browser():
    with chromium(lean=True) as launched:
        yield launched


@pytest.fixture(scope="package", autouse=True)
def servers_have_their_own_sessions():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Server, "has_own_session", True)
        yield


@pytest.fixture(scope="package")
def server():
    with Server() as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.fixture(autouse=True)
def brief_servers_skip_the_warm_up(monkeypatch):
    monkeypatch.setenv("WNN_EXPLORER_SKIPS_WARM_UP", "1")


@pytest.fixture(scope="package")
def spare_tabs():
    """A tab that an earlier test left clean, for each set of options, such as touch."""
    return {}


@pytest.fixture
def visit(browser, server, spare_tabs):
    visits = []

    def open_page(path="", at=server, viewport=LAPTOP, **options):
        # Streamlit's placeholders otherwise pulse, which is costly to draw without a GPU.
        options = {"reduced_motion": "reduce", **options}
        if at is not server:
            visitor = Visitor(browser, f"{at.url}/{path}", viewport=viewport, **options)
            visits.append((visitor, None))
            return visitor
        kind = frozenset(options.items())
        tab = spare_tabs.pop(kind, None) or Tab(browser, server.url, **options)
        visits.append((tab, kind))
        tab.open(path, viewport)
        return tab

    yield open_page
    for visitor, kind in visits:
        is_wanted = kind is not None and kind not in spare_tabs
        if is_wanted and len(visitor.context.pages) == 1 and not visitor.all_faults():
            visitor.forget()
            visitor.faults.clear()  # The next test answers only for its own visit.
            spare_tabs[kind] = visitor
        else:
            visitor.leave()


@pytest.fixture
def user(visit):
    return visit().settle()
