import numpy as np
import pytest
from scipy import stats

from tests.wnn.verdict.records import invented, mistakes


def test_with_splits_the_interval_is_nadeau_and_bengio_s():
    rng = np.random.default_rng(0)
    a, b = mistakes(rng, 0.3), mistakes(rng, 0.2)
    gaps = a.mean(axis=1) - b.mean(axis=1)
    ends = stats.t.interval(0.95, 9, gaps.mean(), np.sqrt(gaps.var(ddof=1) * (1 / 10 + 90 / 210)))
    comparison = invented({"a": a, "b": b}, random=b)
    assert comparison.difference("a", "b") == pytest.approx((gaps.mean(), *ends))
    assert comparison.difference("a", "random") == comparison.difference("a", "b")
    assert comparison.difference("random", "a") == pytest.approx(comparison.difference("b", "a"))
    assert comparison.difference("a", "a") == (0, 0, 0)


@pytest.mark.parametrize("repeats", [1, 10])
def test_on_a_test_set_fixed_methods_get_bonett_and_price_s_interval(repeats):
    a, b = np.zeros((2, repeats, 100), bool)
    a[:, :12] = b[:, 9:14] = True
    only_a, only_b = (9 + 1) / 102, (2 + 1) / 102
    deviation = np.sqrt((only_a + only_b - (only_a - only_b) ** 2) / 102)
    ends = stats.norm.interval(0.95, only_a - only_b, deviation)
    found = invented({"fcnn": a, "rss": b}, test_set=True).difference("fcnn", "rss")
    assert found == pytest.approx((0.07, *ends))


@pytest.mark.parametrize(("rows", "seed_spread"), [(12, 0), (2000, 0.08), (200, 0.03)])
def test_on_a_test_set_the_interval_covers_the_truth(rows, seed_spread):
    rng = np.random.default_rng(rows)
    covered = 0
    for _ in range(200):
        hardness = rng.random(rows)
        a = hardness < 0.3 + seed_spread * rng.normal(size=(4, 1))
        b = np.tile(hardness < 0.25, (4, 1))
        _, low, high = invented({"a": a, "b": b}, test_set=True).difference("a", "b")
        covered += low <= 0.05 <= high
    assert covered >= 186


@pytest.mark.parametrize("test_set", [False, True])
def test_no_mistakes_on_a_few_rows_prove_nothing(test_set):
    none = np.zeros((10, 6), bool)
    comparison = invented({"a": none, "b": none}, test_set=test_set)
    estimate, low, high = comparison.difference("a", "b")
    assert low < -0.1 < estimate == 0 < 0.1 < high
    assert "too few to tell" in comparison.sentences[-1]


@pytest.mark.parametrize("test_set", [False, True])
def test_one_repeat_of_what_may_vary_has_no_interval(test_set):
    rng = np.random.default_rng(0)
    comparison = invented({"a": mistakes(rng, 0.9, 1)}, test_set=test_set)
    assert comparison.difference("a", "1nn")[1:] == (-1, 1)
    assert comparison.sentences[1].startswith("One repeat is too few to tell")
    assert "(" not in "".join(comparison.table.iloc[1])


def test_a_size_picks_among_the_runs_and_a_wrong_request_is_named():
    rng = np.random.default_rng(0)
    wrong = {("a", 5): mistakes(rng, 0.5), ("a", 20): mistakes(rng, 0.2), "b": mistakes(rng, 0.1)}
    comparison = invented(wrong)
    expected = wrong["a", 20].mean() - wrong["b"].mean()
    assert comparison.difference("a", "b", size=20).estimate == pytest.approx(expected)
    for request, message in [
        (("a", "b"), "several sizes"),
        (("a", "b", 7), "5, 20"),
        (("b", "c"), "'c' was not compared"),
    ]:
        with pytest.raises(ValueError, match=message):
            comparison.difference(*request)
