"""How often a comparison's interval covers the true difference, on 200 generated samples."""

import numpy as np
from scipy import stats

import wnn
from tests.benchmarks import report
from tests.benchmarks.library.intervals.truth import noisy, true_differences

SAMPLES = 200
ROWS = 300
TRAINING_ROWS = 210
REPEATS = 10
# The truth is a mean over this many fresh draws, each of which is tested on fresh rows.
DRAWS_OF_TRAINING_ROWS = 1_000
DRAWS_OF_SEEDS = 40
COPIES = ["first copy", "second copy"]
OTHERS = ["1nn", "random"]


def twenty_rows(X, y, seed):
    return np.random.default_rng(seed).choice(len(y), 20, replace=False)


def nadeau_and_bengio(comparison, other):
    runs = comparison.runs.set_index("repeat")
    own = runs[runs.method == "fcnn"]
    others = own.random_error if other == "random" else runs[runs.method == other].error
    variance = (own.error - others).var() * (1 / REPEATS + ROWS / TRAINING_ROWS - 1)
    return 2 * stats.t.ppf(0.975, REPEATS - 1) * np.sqrt(variance)


def summarise(setting, comparisons, truths):
    for other, truth in zip(OTHERS, np.transpose(truths), strict=True):
        _, low, high = np.transpose([each.difference("fcnn", other) for each in comparisons])
        covered = np.mean((low <= truth) & (truth <= high))
        figure = f"{covered:.1%}, {100 * np.mean(high - low):.1f} points wide"
        report(f"{setting}: fcnn minus {other} is covered", figure, "93%", covered >= 0.93)
        if setting == "splits":
            ratio = np.max((high - low) / [nadeau_and_bengio(each, other) for each in comparisons])
            what = f"{setting}: greatest width over Nadeau and Bengio's"
            report(what, f"{ratio:.3f}", "at most 1", ratio <= 1 + 1e-9)
    called = np.mean([each.difference(*COPIES).excludes_zero for each in comparisons])
    report(f"{setting}: two copies are called different", f"{called:.1%}", "5%", called <= 0.05)


def main():
    for name in COPIES:
        wnn.method(name, heeds=("seed",))(twenty_rows)
    methods = ["fcnn", *COPIES]
    rng = np.random.default_rng(0)

    draws = range(DRAWS_OF_TRAINING_ROWS)
    truth = np.mean([true_differences(rng, noisy(rng, TRAINING_ROWS), 1) for _ in draws], axis=0)
    comparisons = [wnn.compare(*noisy(rng, ROWS), methods, seed=seed) for seed in range(SAMPLES)]
    summarise("splits", comparisons, [truth] * SAMPLES)

    samples = [noisy(rng, TRAINING_ROWS) for _ in range(SAMPLES)]
    comparisons = [
        wnn.compare(*training, methods, test=noisy(rng, ROWS - TRAINING_ROWS), seed=seed)
        for seed, training in enumerate(samples)
    ]
    truths = [true_differences(rng, training, DRAWS_OF_SEEDS) for training in samples]
    summarise("a test set", comparisons, truths)
