"""What of the controls needs a page. Their logic is tested in Node."""

# A layout would ask again here, since the view changes and lies outside the answered window.
SHOW_THE_WORDS = """{
    const calls = [];
    const watched = [[board, "setTool"], [board.results, "ask"], [board.map, "follow"]];
    for (const [owner, name] of watched) owner[name] = () => calls.push(name);
    board.window = [0, 0, 0, 0];
    board.grid.style.width = "50%";
    board.showWords();
    for (const [owner, name] of watched) delete owner[name];
    return calls;
}"""


def test_showing_the_words_changes_no_tool_and_starts_no_request(user):
    assert user.read(SHOW_THE_WORDS) == []
