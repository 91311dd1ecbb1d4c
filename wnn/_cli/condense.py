"""Condense the points in a file."""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import wnn
from wnn._basics.types import Ints
from wnn._basics.wording import listed
from wnn._cli import common, handout, learned
from wnn._condensing.options import OPTIONS

# Up to this many points, a proof takes seconds. Beyond it, the command suggests a time limit.
_QUICK_PROOF_POINTS = 500
_WITH_FLAGS = [option for option in OPTIONS.values() if option.parse]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--method", metavar="M", help=", ".join(wnn.METHODS))
    common.add_column_options(parser)
    common.add_metric_options(parser)
    common.add_method_options(parser, _WITH_FLAGS)
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="the model; or kept points (.csv), kept pictures (.png), or a page (.html)",
    )
    common.add_json_option(parser)
    common.add_plugin_option(parser)
    common.add_reading_options(parser)


def run(options: Namespace) -> None:
    options.method = options.method or ("wnn-greedy" if options.size is None else "wnn-fit")
    output = options.output and Path(options.output)
    if output:
        common.check_output(output, options.file, options.label_file)
    points = common.read_points(options)
    if output and output.suffix.lower() in handout.SUFFIXES:
        handout.check(points, options)
    if output and output.suffix.lower() == ".png" and not points.image_shape:
        raise ValueError(
            f"{output.name} would show the kept pictures, but the file holds no pictures."
        )
    result = _condense(points, options)
    common.show_notes(points.notes)
    if len(result.set_aside):
        common.note(
            f"Set aside {len(result.set_aside):,}, whose location has another majority label: "
            f"rows {listed(_file_rows(points, result.set_aside).tolist())}, counting from 0."
        )
    if output:
        _write(output, points, result, options)
    summary = _summary(options.method, points, result)
    one_class = len(result.indices) == 1 and not len(result.wrong)
    lost = np.setdiff1d(points.y, result.labels).tolist()
    if lost and not wnn.METHODS[options.method]._is_fit:  # A fit has warned of them.
        common.note(f"No kept point has the label {listed(list(map(repr, lost)))}.")
    print(json.dumps(summary) if options.json else _sentence(summary, one_class))
    if "map" in summary and not options.json:
        print(learned.sentences(summary["map"]))


def _condense(points: wnn.Points, options: Namespace) -> wnn.Condensed:
    names = ["metric", "p", *(option.name for option in _WITH_FLAGS)]
    settings = {name: vars(options)[name] for name in names}
    method = wnn.METHODS.get(options.method)
    if method and method.exact and not options.time_limit:
        quick = min(method.size_limit, _QUICK_PROOF_POINTS)
        if len(points.y) > quick:
            common.note(f"Beyond {quick:,} points a proof may take long: see --time-limit.")
    with common.working(options.plugin) as advance:

        def report(progress: wnn.Progress) -> None:
            best = f", best {len(progress.best.indices)}" if progress.best else ""
            advance(progress.stage + best, progress.fraction)

        return wnn.condense(points.X, points.y, options.method, progress=report, **settings)


def _file_rows(points: wnn.Points, indices: Ints) -> Ints:
    return indices if points.rows is None else points.rows[indices]


def _summary(method: str, points: wnn.Points, result: wnn.Condensed) -> dict[str, Any]:
    learned_map = learned.summary(points, result)
    return {
        "method": method,
        "rule": result.rule,
        "label": points.label_name,
        "features": points.preparation and points.preparation.columns,
        "n": len(points.y),
        "size": len(result.indices),
        "consistent": result.consistent,
        "optimal": result.optimal,
        **({"cut_short": True} if result.cut_short else {}),
        "lower_bound": result.lower_bound,
        "indices": result.indices.tolist(),
        "rows": _file_rows(points, result.indices).tolist(),
        "weights": result.weights.tolist(),
        "set_aside": result.set_aside.tolist(),
        "wrong": result.wrong.tolist(),
        **({"map": learned_map} if learned_map else {}),
    }


def _sentence(summary: dict[str, Any], one_class: bool) -> str:
    size = summary["size"]
    n = summary["n"]
    bound = summary["lower_bound"]
    verdict = "consistent" if summary["consistent"] else f"{len(summary['wrong']):,} wrong"
    if one_class:
        verdict += ", as there is only one class"
    proof = ""
    if bound:
        claim = "proven minimal" if summary["optimal"] else f"at least {bound} needed"
        proof = f", {claim} {wnn.METHODS[summary['method']].proof_of}"
    return f"{summary['method']} keeps {size:,} of {n:,} points ({size / n:.1%}): {verdict}{proof}."


def _header(feature_names: list[str]) -> list[str]:
    """The features keep their names, by which a model finds them, so the other columns give way."""
    taken = {name.lower() for name in feature_names}
    header = list(feature_names)
    for name in ("label", "kept_weight", "kept_row"):
        while name in taken:
            name = f"kept_{name}"
        header.append(name)
    return header


def _write(path: Path, points: wnn.Points, result: wnn.Condensed, options: Namespace) -> None:
    names = points.feature_names
    rows = result.indices
    if path.suffix.lower() == ".png" and points.image_shape:
        from wnn._pictures.sheet import sheet_png

        pixels = np.nan_to_num(points._source.cells) if points._source else None
        common.write(path, sheet_png(result, points.image_shape, pixels))
        return
    if path.suffix.lower() in handout.SUFFIXES:
        text = handout.page(points, result, options)
    elif path.suffix.lower() == ".csv":
        if result._sample.learned:
            common.note(f"{path.name} lacks the map that its points need. A .json model holds it.")
        names = names or [f"x{position}" for position in range(points.X.shape[1])]
        columns = [*points.X[rows].T, result.labels, result.weights, _file_rows(points, rows)]
        header = _header(names)
        text = common.BYTE_ORDER_MARK + wnn.formats.to_csv(
            header, [column.tolist() for column in columns]
        )
    else:
        named = tuple(names) if names else None
        text = replace(result.model, feature_names=named, preparation=points.preparation).to_json()
    common.write(path, text)
