"""Find a small point set on which a method is inconsistent, or furthest from the optimum."""

import json
from argparse import ArgumentParser, Namespace

import wnn
from wnn._cli import common


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("method", metavar="METHOD")
    parser.add_argument("--time-limit", type=float, default=15, metavar="S", help="15 unless given")
    parser.add_argument("--seed", type=int, default=0)
    common.add_plugin_option(parser)
    common.add_json_option(parser)


def run(options: Namespace) -> None:
    with common.working(options.plugin) as advance:
        found = wnn.challenge(options.method, options.time_limit, options.seed, advance)
    if found.error:
        common.note(f"On some sets: {found.error}")
    fields = dict(vars(found))
    result = fields.pop("result")
    if options.json:
        fields |= {"indices": result.indices, "weights": result.weights, "wrong": result.wrong}
        print(json.dumps(fields, default=lambda array: array.tolist()))
        return
    verdict = "" if found.consistent else " and is not consistent"
    common.note(
        f"On these {len(found.labels)} points {options.method} keeps {found.size}{verdict}; "
        f"the optimum is {found.optimum}. Save them as a file, and open it with wnn explore."
    )
    common.note(_answer_in_words(result))
    if not found.repeatable:
        common.note(
            "Another run may give another answer. To make it repeatable, let it take its random "
            'choices from a seed, with heeds=("seed",).'
        )
    columns = [*found.points.T.tolist(), found.labels.tolist()]
    print(wnn.formats.to_csv(["x", "y", "label"], columns), end="")


def _answer_in_words(result: wnn.Condensed) -> str:
    weights = ", ".join(f"{weight:.6g}" for weight in result.weights)
    weighted = "" if result.rule == "nn" else f" with the weights [{weights}]"
    wrong = "" if result.consistent else f", and got the rows {result.wrong.tolist()} wrong"
    return f"Counting from 0, it kept the rows {result.indices.tolist()}{weighted}{wrong}."
