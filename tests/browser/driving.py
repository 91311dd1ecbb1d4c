"""Start the app on loopback, and work it as a person would. The benchmarks use this too."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

from playwright.sync_api import expect, sync_playwright

from tests import ROOT

PATIENCE_MS = int(os.environ.get("WNN_PATIENCE_MS", 90_000))
expect.set_options(timeout=PATIENCE_MS)
_SHORT_LIMIT_MS = 2400
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
TOUCH_PHONE = {"viewport": PHONE, "has_touch": True, "is_mobile": True}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def promptly(expectation, *arguments):
    """Call one of `expect`'s methods, and return sooner once it holds.

    Playwright looks only twice a second, unless the time limit is short.
    """
    try:
        expectation(*arguments, timeout=_SHORT_LIMIT_MS)
    except AssertionError:
        expectation(*arguments)


class Server:
    # Linux shares the processor among sessions, and weighs priorities only within one. In the
    # tests' session, the app's low-priority workers would wait for every other test process.
    has_own_session = False

    def __init__(self, *arguments, base="", **variables):
        self.port = port = free_port()
        self.url, self.environment = f"http://127.0.0.1:{port}{base}", os.environ | variables
        address = ["--headless", "--host", "127.0.0.1", "--port", str(port)]
        self.command = [sys.executable, "-m", "wnn", "explore", *map(str, arguments), *address]

    def __enter__(self):
        self.log = tempfile.TemporaryFile("w+")
        options = {"env": self.environment}
        if self.has_own_session:
            # No signal to the tests reaches it there, so it ends when their pipe closes.
            options = {
                "env": self.environment | {"WNN_EXPLORER_ENDS_WITH_INPUT": "1"},
                "stdin": subprocess.PIPE,
                "start_new_session": True,
            }
        self.process = subprocess.Popen(
            self.command, cwd=ROOT, stdout=self.log, stderr=self.log, **options
        )
        for _ in range(600):
            try:
                build_opener(ProxyHandler({})).open(f"{self.url}/_stcore/health").close()
                return self
            except OSError:
                if self.process.poll() is not None:
                    break
                time.sleep(0.1)
        said = self.output()
        self.__exit__()
        raise RuntimeError(f"The server did not start. {said}")

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()
        self._last_output = self.output()
        self.log.close()

    def output(self):
        if self.log.closed:
            return self._last_output
        self.log.seek(0)
        return self.log.read()


@contextmanager
def chromium(*, lean=False):
    """A `lean` browser does without what only a timing would notice, and costs less."""
    names = ["chromium", "google-chrome"]
    if lean:
        names.insert(0, "chromium-headless-shell")
    found = os.environ.get("WNN_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    # This list replaces Playwright's, so it repeats the features that would use the network.
    unused = "MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,PreconnectToSearch,"
    unused += "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,AimEnabled,LensOverlay,PaintHolding,"
    # Drawing an address bar that nobody sees costs a fifth of each visit.
    unused += "WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton"
    quiet.append(f"--disable-features={unused}")
    if lean:
        quiet += ["--disable-gpu", "--disable-software-rasterizer"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=quiet)


class Visitor:
    """A fresh browser profile, which notes script errors and requests to other hosts."""

    def __init__(self, browser, url, **options):
        self.context = browser.new_context(**{"viewport": LAPTOP, **options})
        self.page, self.faults = self.context.new_page(), []
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.context.on("request", lambda request: self._note(request.url))
        self.page.on("websocket", lambda connection: self._note(connection.url))
        self.page.goto(url)

    def _note(self, url):
        if not re.match(r"(blob:)?(http|ws)://127\.0\.0\.1:|data:|file:", url):
            self.faults.append(f"A request left the machine: {url}")

    def all_faults(self):
        return self.faults + self.page.get_by_test_id("stException").all_inner_texts()

    def leave(self):
        faults = self.all_faults()
        self.context.close()
        assert not faults

    def panel(self, position):
        return self.page.locator(".panel").nth(position)

    def title(self, position):
        return self.panel(position).locator(".title")

    def outcome(self, position):
        return self.panel(position).locator(".outcome")

    def settle(self):
        promptly(expect(self.page.locator(".panel:visible").first).to_be_visible)
        busy = self.page.locator(".panel:is([data-state=stale], [data-state=working])")
        promptly(expect(busy).to_have_count, 0)
        return self

    def expect_points(self, count):
        board = self.page.locator(".board").first
        promptly(expect(board).to_have_attribute, "data-points", str(count))
        self.settle()

    def read(self, expression, board=0):
        return self.page.locator(".board").nth(board).evaluate(f"({{board}}) => {expression}")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def unfold(self, title):
        """Open an expander, and wait until it has grown: till then a click inside it can miss."""
        expander = self.page.get_by_test_id("stExpander").filter(has_text=title).locator("details")
        expander.locator("summary").click()
        expect(expander).to_have_attribute("open", "")
        expect(expander).not_to_have_attribute("style", re.compile("height"))

    def choose(self, position, method):
        self.panel(position).locator("select").select_option(method)
        expect(self.panel(position)).to_have_attribute("data-method", method)

    def setting(self, label, value):
        self.page.locator("summary", has_text="Settings").click()
        field = self.page.locator(".menu").get_by_label(label, exact=True)
        if isinstance(value, str):
            field.select_option(value)
        else:
            field.fill(str(value))
            field.blur()
        self.page.locator("summary", has_text="Settings").click()

    def pick(self, label, option):
        self.page.get_by_role("combobox", name=label, exact=True).click()
        self.page.get_by_role("listbox").get_by_role("option", name=option, exact=True).click()

    def type_number(self, label, value):
        field = self.page.get_by_role("spinbutton", name=label)
        field.fill(str(value))
        field.press("Enter")

    def slide(self, label, key, times=1):
        slider = self.page.get_by_role("slider", name=label)
        for _ in range(times):
            slider.press(key)

    def pixel(self, x, y, panel=0):
        """Where a spot of the plane is on the screen."""
        box = self.panel(panel).locator(".plot").bounding_box()
        left, top = self.read(f"[board.view.left({x}), board.view.top({y})]")
        return box["x"] + left, box["y"] + top

    def click(self, x, y, panel=0):
        self.page.mouse.click(*self.pixel(x, y, panel))

    def add(self, x, y, panel=0):
        """Add a point, even where a plain click would inspect another."""
        self.page.keyboard.down("Alt")
        self.click(x, y, panel)
        self.page.keyboard.up("Alt")

    def drag(self, start, end, panel=0):
        mouse = self.page.mouse
        mouse.move(*self.pixel(*start, panel))
        mouse.down()
        mouse.move(*self.pixel(*end, panel), steps=6)
        mouse.up()

    def image(self, position, layer):
        return (
            self.panel(position).locator(f"canvas.{layer}").evaluate("canvas => canvas.toDataURL()")
        )

    def upload(self, name, content):
        self.page.get_by_role("button", name="Open…").click()
        self.page.locator("input[type=file]").set_input_files(
            {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        )

    def load(self, count):
        name = f"Load {count:,} points"
        promptly(expect(self.page.locator("button", has_text=name).first).to_be_visible)
        self.press(name)
        promptly(expect(self.page.get_by_role("dialog")).to_have_count, 0)
        self.expect_points(count)

    def export(self, item):
        if not self.page.locator(".items").is_visible():
            self.page.locator("summary", has_text="Export").click()
        self.page.locator(".items").get_by_role("button", name=re.compile(f"^{item}")).click()

    def download(self, item):
        with self.page.expect_download() as started:
            self.export(item)
        return started.value.path()
