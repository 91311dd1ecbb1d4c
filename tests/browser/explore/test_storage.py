"""What a release stored in a browser still opens, from the one database that there is now."""

from playwright.sync_api import expect

from explorer.scenes import examples
from explorer.scenes.scene import Source, panels

# The two databases and the tab's keys, as release 0fd8a1b wrote them for a large scene.
STORE_AS_RELEASED = """async ([scene, earlier]) => {
    const put = (name, stores, key, value) => new Promise((done) => {
        const opening = indexedDB.open(name, 1);
        opening.onupgradeneeded = () => stores.map((one) => opening.result.createObjectStore(one));
        opening.onsuccess = () => {
            const writing = opening.result.transaction(stores[0], "readwrite");
            writing.objectStore(stores[0]).put(value, key);
            writing.oncomplete = () => done(opening.result.close());
        };
    });
    await put("wnn-explorer", ["scenes"], "1-0.5", { scene });
    await put("wnn-explorer-history", ["steps", "last"], "1-0.7", { scene: earlier });
    sessionStorage.setItem("wnn-explorer-1:explore", '{"shelved":"1-0.5"}');
    sessionStorage.setItem("wnn-history:explore", '[["1-0.7"],[]]');
}"""
DELETE_OLD_DATABASE = """() => new Promise((done) => {
    indexedDB.deleteDatabase("wnn-explorer").onsuccess = () => done();
})"""
DATABASES = "async () => (await indexedDB.databases()).map(({ name }) => name)"


def circle_of(size):
    scene = examples.scene_of(Source(dataset="circle", size=size))
    return scene.model_copy(update={"panels": panels("rss")}).model_dump(mode="json")


def test_a_release_s_scene_and_undo_steps_open_and_move_to_one_database(visit, server):
    user = visit("_stcore/health")
    user.page.evaluate(STORE_AS_RELEASED, [circle_of(70), circle_of(30)])
    user.page.goto(server.url)
    user.expect_points(70)

    user.page.evaluate(DELETE_OLD_DATABASE)
    user.page.reload()
    user.expect_points(70)
    user.press("Undo")
    user.expect_points(30)

    # A tab whose scene is in neither database starts afresh, and makes no second one.
    user.page.evaluate("""sessionStorage.setItem("wnn-explorer-1:explore", '{"shelved":"gone"}')""")
    user.page.reload()
    expect(user.page.locator(".board")).to_have_attribute("data-points", "200")
    assert user.page.evaluate(DATABASES) == ["wnn-explorer-history"]


# Holding down Ctrl+Z saves a large scene faster than the database can write it.
SAVE_IN_A_BURST = """async () => {
    const { recall, remember } = await import("/_explorer/static/memory.js");
    const x = Array(40_001).fill(0);
    const entry = (title) => ({ scene: { title, points: { x } } });
    await remember("other", entry("untouched"));
    await Promise.all(Array.from({ length: 12 }, (_, at) => remember("busy", entry(`edit ${at}`))));
    return [(await recall("other"))?.scene.title, (await recall("busy"))?.scene.title];
}"""


def test_a_burst_of_saves_pushes_out_no_other_large_scene(visit):
    user = visit("_stcore/health")
    assert user.page.evaluate(SAVE_IN_A_BURST) == ["untouched", "edit 11"]
