"""Test methods on the same rows, beside all the points and beside as many random rows."""

import json
import shutil
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import wnn
from wnn._basics.wording import aligned
from wnn._cli import common
from wnn._comparing import tables
from wnn._condensing.options import OPTIONS

_USUAL_METHODS = ("wnn-greedy", "fcnn")
_USUAL_METHODS_WITH_SIZES = ("wnn-fit", "kmeans")
_PASSED_ON = [OPTIONS[name] for name in ("time_limit", "effort", "max_errors", "class_weight")]
# Sentences are wrapped to the terminal, but to no more characters than this.
_WIDEST_TEXT = 100


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--test", metavar="FILE", help="test on these rows, and do not split")
    parser.add_argument("--test-label-file", metavar="FILE", help="their labels, if kept apart")
    parser.add_argument(
        "--methods",
        metavar="M",
        nargs="+",
        action="extend",
        help=f"unless given, your plug-ins with {' and '.join(_USUAL_METHODS)}; "
        f"or with {' and '.join(_USUAL_METHODS_WITH_SIZES)}, given --sizes",
    )
    parser.add_argument(
        "--sizes",
        metavar="N",
        nargs="+",
        action="extend",
        type=_sizes,
        help="counts or shares, for the methods that heed a size",
    )
    parser.add_argument("--repeats", type=int, default=10, metavar="N", help="10 unless given")
    parser.add_argument("--seed", type=int, default=0, help="decides the splits and all seeds")
    common.add_column_options(parser)
    common.add_metric_options(parser)
    common.add_method_options(parser, _PASSED_ON)
    common.add_jobs_option(parser)
    parser.add_argument("-o", "--output", metavar="OUT.csv", help="write every run")
    common.add_json_option(parser)
    common.add_plugin_option(parser)
    common.add_reading_options(parser)


def run(options: Namespace) -> None:
    if options.test_label_file and not options.test:
        raise ValueError("--test-label-file needs --test.")
    if options.output:
        inputs = (options.file, options.label_file, options.test, options.test_label_file)
        common.check_output(Path(options.output), *inputs, options.plugin)
    points = common.read_points(options)
    common.show_notes(points.notes)
    test = _read_test(options) if options.test else None
    latest: list[wnn.Comparison] = []
    try:
        _compare(points, test, options, latest)
    except KeyboardInterrupt:
        if latest and latest[0].repeats:
            common.note(
                f"These are the runs so far: {latest[0].repeats} of {options.repeats} repeats."
            )
            _report(latest[0], options)
        raise
    _report(latest[0], options)


def _read_test(options: Namespace) -> "wnn.Table":
    with common.reader_at_work(label_file="--test-label-file"):
        reading = common.reading_options(options)
        test = wnn.read_table(options.test, label_file=options.test_label_file, **reading)
        if test.image_shape and options.label is None:
            test.likely_label()  # If there is none, the error names the flag.
    return test


def _items(texts: list[str]) -> list[str]:
    """A list may be written with spaces, with commas, or with both."""
    return [item.strip() for text in texts for item in text.split(",") if item.strip()]


def _sizes(text: str) -> list[float]:
    return list(map(OPTIONS["size"].parse or float, _items([text])))


def _compare(
    points: wnn.Points, test: Any, options: Namespace, latest: "list[wnn.Comparison]"
) -> None:
    """Keep the comparison so far in `latest`, where it outlasts Ctrl-C."""
    from joblib import parallel_config

    names = ["repeats", "seed", "metric", "p", *(option.name for option in _PASSED_ON)]
    settings = {name: vars(options)[name] for name in names}
    sizes = options.sizes and [size for group in options.sizes for size in group]
    with common.working(options.plugin) as advance, parallel_config(n_jobs=options.jobs):

        def report(comparison: wnn.Comparison) -> None:
            latest[:] = [comparison]
            stage = f"{comparison.repeats} of {options.repeats} repeats"
            advance(stage, comparison._record.share_done)

        plugins = [name for name, method in wnn.METHODS.items() if method.plugin]
        usual = [*plugins, *(_USUAL_METHODS_WITH_SIZES if sizes else _USUAL_METHODS)]
        methods = _items(options.methods) if options.methods else usual
        wnn.compare(points, None, methods, sizes, test, progress=report, **settings)


def _report(comparison: "wnn.Comparison", options: Namespace) -> None:
    """The verdict is printed first, so that a file that cannot be written does not lose it."""
    try:
        print(json.dumps(_as_object(comparison)) if options.json else _as_text(comparison))
    finally:
        if options.output:
            common.write(Path(options.output), common.BYTE_ORDER_MARK + comparison.to_csv())


def _as_text(comparison: "wnn.Comparison") -> str:
    width = min(shutil.get_terminal_size((_WIDEST_TEXT, 0)).columns, _WIDEST_TEXT)
    paragraphs = [
        textwrap.fill(text, width, break_on_hyphens=False) if sys.stdout.isatty() else text
        for text in (tables.KEY, *comparison.sentences)
    ]
    table = aligned([tables.HEADINGS, *tables.text_rows(comparison._series)])
    return "\n\n".join([table, *paragraphs])


def _as_object(comparison: "wnn.Comparison") -> dict[str, Any]:
    summary = tables.summary_rows(comparison._series)
    runs = tables.run_rows(comparison._record)
    return {
        "repeats": comparison.repeats,
        "sentences": comparison.sentences,
        "failures": comparison.failures,
        "summary": [dict(zip(tables.SUMMARY_COLUMNS, row, strict=True)) for row in summary],
        "runs": [dict(zip(tables.RUN_COLUMNS, row, strict=True)) for row in runs],
    }
