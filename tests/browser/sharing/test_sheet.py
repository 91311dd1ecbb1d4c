"""The card of an inspected point, and the sheet under the panels, on a table of many columns."""

import numpy as np
import pandas as pd
from playwright.sync_api import expect

import wnn
from tests.browser.driving import Visitor

COUNT = 120


def table():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.integers(10, 99, (COUNT, 12))).add_prefix("<u>size</u> ")
    return frame.assign(label=random.choice(["<b>stays</b>", "leaves"], COUNT))


def test_the_sheet_leads_to_a_row_s_own_cells_and_those_of_its_enemy(user, browser):
    frame = table()
    user.upload("customers.csv", frame.to_csv(index=False).encode())
    user.load(COUNT)
    standardised = user.read("board.scene.file.standardise")
    X = frame.drop(columns="label").to_numpy(float)
    result = wnn.condense(X / X.std(axis=0) if standardised else X, frame.label, "wnn-greedy")
    kept = user.page.get_by_role("region", name="Kept points")
    mistakes = user.page.get_by_role("region", name="Held-out mistakes")
    expect(mistakes).to_contain_text("choose a share under Settings, Hold out")

    kept.get_by_role("button", name="WNN greedy").press("Enter")
    for key in ("Tab", "ArrowDown", "ArrowDown", "Enter"):
        user.page.keyboard.press(key)
    focused = kept.locator("button:focus")
    row = int(focused.get_attribute("data-row"))
    decided = np.count_nonzero(result.served_by == row)
    expect(focused).to_have_accessible_name(f"Row {row}, decides {decided} points")
    focused.blur()
    lines = user.panel(1).get_by_role("tooltip").locator("tbody tr")
    for line, shown in enumerate([row, result.nearest_enemy[row]]):
        cells = [frame.label[shown], *map(str, frame.iloc[shown])]
        expect(lines.nth(line).locator("td")).to_have_text(cells)

    listed = kept.locator("tr[data-row]")
    before = listed.count()
    kept.locator(".show-more").first.click()
    assert listed.count() > before

    user.setting("Hold out", "0.2")
    expect(mistakes).to_contain_text("are wrong")
    user.settle()
    held_out = user.read("board.panels[1].picture.heldOut.length")
    expect(mistakes).to_contain_text(f"of {held_out} held-out points are wrong")
    expect(mistakes.locator(".unknown")).to_have_count(0)
    expect(user.page.locator(".board").locator("b, u")).to_have_count(0)

    saved = user.download("Web page")
    reader = Visitor(browser, saved.rename(saved.with_suffix(".html")).as_uri())
    reader.press("WNN greedy")
    expect(reader.page.locator(".mistake")).to_have_text(
        mistakes.locator(".mistake").all_text_contents()
    )
    reader.leave()
