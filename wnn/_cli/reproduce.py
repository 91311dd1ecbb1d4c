"""Run one of the paper's two experiments, or the standard trial on KEEL's sets."""

import json
from argparse import ArgumentParser, Namespace
from statistics import fmean
from typing import Any

import wnn
from wnn._basics.wording import aligned
from wnn._cli import common
from wnn.experiments._keel import METHODS as KEEL_METHODS
from wnn.experiments._splits import PAPER_METHODS

_BAR_WIDTH = 40  # characters in the longest bar, which then fits a terminal of 80


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("experiment", choices=["table1", "notmnist", "keel"])
    parser.add_argument(
        "--data",
        metavar="PATH",
        nargs="+",
        action="extend",
        help="notMNIST's archive or folder, or an npz; for keel, files or a folder",
    )
    parser.add_argument(
        "--repeats", type=int, metavar="N", help="samples or splits: 10, or 3 for keel"
    )
    parser.add_argument("--metric", default="euclidean", help="for keel: learned, or another")
    parser.add_argument("--seed", type=int, default=0)
    common.add_jobs_option(parser)
    common.add_plugin_option(parser)
    common.add_json_option(parser)


def run(options: Namespace) -> None:
    from joblib import parallel_config

    name = options.experiment
    data = options.data or []
    if (name == "table1" and data) or (name == "notmnist" and len(data) > 1):
        raise ValueError("--data is for notmnist, which takes one path, and for keel.")
    if name != "keel" and options.metric != "euclidean":
        raise ValueError("--metric is for keel. The paper's experiments are Euclidean.")
    usual_repeats = 3 if name == "keel" else 10
    repeats = usual_repeats if options.repeats is None else options.repeats
    with common.working(options.plugin) as advance, parallel_config(n_jobs=options.jobs):
        plugins = [name for name, method in wnn.METHODS.items() if method.plugin]
        if name == "table1":
            more = ["wnn-ip", "wnn-search", *plugins]
            result = wnn.experiments.table1(repeats, more, options.seed, advance)
        elif name == "keel":
            result = wnn.experiments.keel(
                data,
                [*KEEL_METHODS, *plugins],
                repeats,
                options.seed,
                advance,
                metric=options.metric,
            )
        else:
            methods = [*PAPER_METHODS, *plugins]
            result = wnn.experiments.notmnist(
                data[0] if data else None, methods, repeats, options.seed, advance
            )
    common.show_notes(result["notes"] if name == "notmnist" else [])
    as_text = {"table1": _table1, "notmnist": _trial, "keel": _keel}[name]
    print(json.dumps(result) if options.json else as_text(result))


def _marked(text: str, consistent: bool) -> str:
    return text if consistent else f"{text}!"


def _table1(table: dict[str, Any]) -> str:
    def cell(sizes: dict[str, Any]) -> str:
        if len(sizes["values"]) > 1:
            text = f"{sizes['mean']:.1f} ± {sizes['sd']:.1f}"
        else:
            text = f"{sizes['mean']:.0f}"
        if sizes["printed"]:
            text += f" ({sizes['printed']})"
        return _marked(text, sizes["consistent"])

    rows = [
        [name, str(row["n"]), *map(cell, row["methods"].values())] for name, row in table.items()
    ]
    key = "Points kept: mean ± deviation over samples (as printed in the paper). ! is inconsistent."
    return aligned([["set", "n", *table["iris"]["methods"]], *rows]) + f"\n\n{key}"


def _trial(trial: dict[str, Any]) -> str:
    parts = [f"{trial['data']}: {trial['n']:,} points, {trial['splits']} splits of 70/30"]
    for measure, title in (("error", "Test error"), ("share_kept", "Share kept")):
        found = {
            _marked(name, row["consistent"]): row[measure] for name, row in trial["methods"].items()
        }
        longest = max(each["mean"] for each in found.values()) or 1
        rows = [
            [
                name,
                f"{each['mean']:6.1%} ± {each['sd']:.1%}",
                "#" * round(_BAR_WIDTH * each["mean"] / longest),
            ]
            for name, each in found.items()
        ]
        parts.append(f"{title}\n{aligned(rows)}")
    return "\n\n".join(parts)


def _map_cells(found: list[dict[str, Any]]) -> list[str]:
    stored = fmean(each["share_stored"]["mean"] for each in found)
    helped = [value for each in found for value in each["helped"]["values"]]
    has_map = any(each["map_numbers"]["mean"] for each in found)
    return [f"{stored:6.1%}", f"{sum(helped)} of {len(helped)}" if has_map else "no map"]


def _keel(trial: dict[str, Any]) -> str:
    def row(title: str, name: str, found: list[dict[str, Any]]) -> list[str]:
        share, error, seconds = (
            fmean(each[key]["mean"] for each in found) for key in ("share_kept", "error", "seconds")
        )
        deviation = f" ± {found[0]['error']['sd']:.1%}" if len(found) == 1 else ""
        cells = [title, name, f"{share:6.1%}", f"{error:6.1%}{deviation}", f"{seconds:5.1f} s"]
        return [*cells, *_map_cells(found)] if has_maps else cells

    sets = list(trial.values())
    has_maps = any("map_numbers" in found for found in sets[0]["methods"].values())
    rows = [["set", "method", "  kept", "held-out error", "   time"]]
    if has_maps:
        rows[0] += ["stored, with the map", "learning helped"]
    for title, measured in trial.items():
        rows += [row(title, name, [found]) for name, found in measured["methods"].items()]
    if len(sets) > 1:
        rows += [
            row("mean", name, [s["methods"][name] for s in sets]) for name in sets[0]["methods"]
        ]
    return aligned(rows)
