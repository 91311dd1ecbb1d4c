"""Run one of the paper's two experiments."""

import json
from argparse import ArgumentParser, Namespace
from typing import Any

import wnn
from wnn._cli import common
from wnn.experiments._splits import PAPER_METHODS

_BAR_WIDTH = 40


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("experiment", choices=["table1", "notmnist"])
    parser.add_argument("--data", metavar="PATH", help="notMNIST's archive or folder, or an npz")
    parser.add_argument("--repeats", type=int, default=10, metavar="N", help="samples or splits")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--jobs", type=int, default=1, metavar="N", help="processes; -1 is all cores"
    )
    common.add_plugin_option(parser)
    common.add_json_option(parser)


def run(options: Namespace) -> None:
    from joblib import parallel_config

    is_table = options.experiment == "table1"
    if is_table and options.data:
        raise ValueError("--data is for notmnist; table1 uses the built-in sets.")
    with common.working(options.plugin) as advance, parallel_config(n_jobs=options.jobs):
        plugins = [name for name, method in wnn.METHODS.items() if method.plugin]
        if is_table:
            more = ["wnn-ip", "wnn-search", *plugins]
            result = wnn.experiments.table1(options.repeats, more, options.seed, advance)
        else:
            methods = [*PAPER_METHODS, *plugins]
            result = wnn.experiments.notmnist(
                options.data, methods, options.repeats, options.seed, advance
            )
    common.show_notes([] if is_table else result["notes"])
    print(json.dumps(result) if options.json else (_table1 if is_table else _trial)(result))


def _aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("   ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _table1(table: dict[str, Any]) -> str:
    def cell(sizes: dict[str, Any]) -> str:
        text = (
            f"{sizes['mean']:.1f} ± {sizes['sd']:.1f}"
            if len(sizes["values"]) > 1
            else f"{sizes['mean']:.0f}"
        )
        return (
            text
            + (f" ({sizes['printed']})" if sizes["printed"] else "")
            + "!" * (not sizes["consistent"])
        )

    rows = [
        [name, str(row["n"]), *map(cell, row["methods"].values())] for name, row in table.items()
    ]
    key = "Points kept: mean ± deviation over samples (as printed in the paper). ! is inconsistent."
    return _aligned([["set", "n", *table["iris"]["methods"]], *rows]) + f"\n\n{key}"


def _trial(trial: dict[str, Any]) -> str:
    parts = [f"{trial['data']}: {trial['n']:,} points, {trial['splits']} splits of 70/30"]
    for measure, title in (("error", "Test error"), ("share_kept", "Share kept")):
        found = {
            name + "!" * (not row["consistent"]): row[measure]
            for name, row in trial["methods"].items()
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
        parts.append(f"{title}\n{_aligned(rows)}")
    return "\n\n".join(parts)
