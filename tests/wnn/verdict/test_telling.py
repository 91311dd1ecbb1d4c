import pickle
import re

import numpy as np
import pytest

import wnn
from tests import ROOT
from tests.wnn.verdict.records import invented, mistakes
from wnn._comparing.runs import Failure
from wnn._pictures import look


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_the_plug_in_is_set_against_its_rival(rng):
    wrong = {"fcnn": mistakes(rng, 0.2), "mine": mistakes(rng, 0.2)}
    said = invented(wrong, mistakes(rng, 0.6), sizes={"fcnn": 50, "mine": 57}).sentences
    assert said[1] == "fcnn and mine err less than as many random rows."
    assert said[2] == "fcnn and mine err more than all the points."
    assert re.fullmatch(
        r"mine keeps 14% more points than fcnn\. Their errors cannot be told apart: "
        r"\S+ points, from \N{MINUS SIGN}\S+ to \+\S+\.",
        said[3],
    )


def test_the_best_of_many_equals_is_seldom_called_better(rng):
    by_interval = by_sentence = 0
    for _ in range(40):
        wrong = {("a", size): mistakes(rng, 0.3, 1, 300) for size in range(1, 21)}
        wrong = {key: each.repeat(2, axis=0) for key, each in wrong.items()}
        random = mistakes(rng, 0.3, 1, 300).repeat(2, axis=0)
        comparison = invented(wrong, random, test_set=True)
        by_interval += any(comparison.difference("a", "random", s).excludes_zero for _, s in wrong)
        by_sentence += " than as many" in comparison.sentences[1]
    assert by_sentence <= 3 < 10 <= by_interval


def test_many_methods_make_few_sentences(rng):
    said = invented({f"m{at}": mistakes(rng, 0.3) for at in range(20)}).sentences
    assert len(said) <= 7 and len(" ".join(said)) < 1200


def test_a_result_that_is_not_consistent_is_marked_everywhere(rng):
    wrong = {"mine": mistakes(rng, 0.2), "fcnn": mistakes(rng, 0.2)}
    comparison = invented(wrong, inconsistent=["mine"])
    assert all("mine (not consistent)" in text for text in comparison.sentences if "mine" in text)
    assert list(comparison.table["Consistent"]) == ["yes", "no", "yes"]
    assert list(comparison.summary.consistent) == [True, False, True]
    traces = {trace.name: trace for trace in wnn.plot(comparison).data}
    assert traces["mine"].marker.symbol == ("hexagon-open",)
    assert traces["fcnn"].marker.symbol == ("hexagon",)
    assert "not consistent" in traces


def test_a_remark_on_one_method_does_not_end_a_list(rng):
    wrong = mistakes(rng, 0.2)
    comparison = invented({"fcnn": wrong, "mine": wrong}, inconsistent=["mine"])
    assert comparison.sentences[1].startswith("mine (not consistent) and fcnn cannot")


def test_the_verdict_explains_an_interval_that_it_does_not_trust(rng):
    chance = mistakes(rng, 0.3)
    better = chance.copy()
    for repeat, count in enumerate([0, 6] * 5):
        better[repeat, np.flatnonzero(chance[repeat])[: count + 3]] = False
    comparison = invented({"a": better} | dict.fromkeys("bcdefg", chance), chance)
    assert comparison.difference("a", "random").high < 0
    assert "For a the interval leaves out zero" in comparison.sentences[1]


def test_few_repeats_are_named_as_a_cause_of_doubt(rng):
    comparison = invented({"a": mistakes(rng, 0.3, 2)}, mistakes(rng, 0.3, 2))
    assert "90 test rows and only 2 repeats" in comparison.sentences[-1]


def test_a_failure_is_named_and_its_text_stays_text(rng):
    failure = Failure("bad", None, 0, "bad raised ValueError: <img src=x>")
    comparison = invented({"=<b>": mistakes(rng, 0.2)}, failures=[failure])
    assert comparison.sentences[-1] == f"bad failed in every run. {failure.message}"
    assert comparison.failures == {"bad": failure.message}
    assert not re.search("<img|<b>", comparison._repr_html_())
    assert "\n'=<b>,0," in comparison.to_csv()
    assert wnn.plot(comparison).layout.annotations[1].text == "=&lt;b&gt;"
    with pytest.raises(ValueError, match="bad raised ValueError"):
        comparison.difference("bad", "random")


def test_the_chart_shows_the_summary_and_names_its_marks(rng):
    comparison = invented({("a", 20): mistakes(rng, 0.2), ("a", 5): mistakes(rng, 0.4)})
    trace = next(trace for trace in wnn.plot(comparison).data if trace.name == "a")
    rows = comparison.summary.query("method == 'a'").sort_values("size")
    assert [tuple(each[:2]) for each in trace.customdata] == [("a", 5), ("a", 20)]
    assert np.add(trace.y, trace.error_y.array) == pytest.approx(list(rows.error_high))
    assert np.subtract(trace.y, trace.error_y.arrayminus) == pytest.approx(list(rows.error_low))
    assert set(look.METHOD_COLOURS).isdisjoint(look._COLOURS)
    assert look.METHOD_SYMBOL not in look._SYMBOLS
    with pytest.raises(ValueError, match="by itself"):
        wnn.plot(comparison, comparison)


def test_the_labels_of_marks_at_one_spot_stand_apart(rng):
    wrong = mistakes(rng, 0.2)
    figure = wnn.plot(invented({f"method {at}": wrong for at in range(6)}))
    placed = {(each.xanchor, round(each.ay, 2)) for each in figure.layout.annotations[1:]}
    assert len(placed) == 6


def test_a_mark_under_another_is_larger_so_that_it_shows(rng):
    wrong = mistakes(rng, 0.2)
    figure = wnn.plot(invented({"a": wrong, "b": wrong, "apart": mistakes(rng, 0.5), "c": wrong}))
    widths = {trace.name: trace.marker.size for trace in figure.data}
    assert [name for name in widths if name in ("a", "b", "c")] == ["c", "b", "a"]
    assert widths["c"] > widths["b"] > widths["a"] == widths["apart"]


def test_every_stage_can_be_shown_and_parts_join_into_the_whole():
    moons = wnn.datasets.load("moons", 60)
    stages = []
    whole = wnn.compare(moons.X, moons.y, ["fcnn", "rss"], repeats=2, progress=stages.append)
    for stage in stages:
        assert "nan" not in f"{stage} {wnn.plot(stage).data}"
    parts = [wnn.compare(moons.X, moons.y, [name], repeats=2) for name in ("fcnn", "rss")]
    assert pickle.loads(pickle.dumps(parts[0] + parts[1])).sentences == whole.sentences
    assert b"wnn._comparing" not in pickle.dumps(whole)
    with pytest.raises(ValueError, match="same seed"):
        whole + wnn.compare(moons.X, moons.y, ["fcnn"], repeats=1, seed=1)


@pytest.mark.slow
def test_the_manual_quotes_the_verdict_that_its_example_gives():
    page = (ROOT / "docs/heuristic.md").read_text("utf-8")
    names = {}
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[:2]), names)
    quoted = " ".join(re.findall(r"^> (.*)", page, re.MULTILINE))
    assert quoted in names["comparison"].sentences
