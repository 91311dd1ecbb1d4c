"""Label the points in a file with a saved model, one label to a line."""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import replace

import numpy as np

import wnn
from wnn._cli import common
from wnn._files.raw import Options
from wnn._preparation.matching import match_features


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="from wnn condense -o, or the app")
    parser.add_argument("file", metavar="FILE", help="with or without labels")
    common.add_json_option(parser)
    common.add_reading_options(parser)


def run(options: Namespace) -> None:
    labels, notes = _predict(wnn.load_model(options.model), options)
    common.show_notes(notes)
    if options.json:
        print(json.dumps({"labels": labels}))
    else:  # The lines are a CSV column, so they are quoted and guarded as one.
        print(wnn.formats.to_csv(["label"], [labels]).partition("\n")[2], end="")


def _predict(model: wnn.Model, options: Namespace) -> tuple[list[object], list[str]]:
    """A label for each row, and notes. A row with a gap that was not refused gets None."""
    # These import Arrow, which the other commands should not wait for.
    from wnn._files.table.queries import QueryRows
    from wnn._files.table.table import read_contents

    with common.reader_at_work():
        contents = read_contents(options.file, Options(**common.reading_options(options)))
        rows = QueryRows(contents)
        if model.preparation:
            X = model.preparation.transform(rows)
        else:
            X = match_features(rows, model.feature_names, model.points.shape[1])
        has_gap = np.isnan(X).any(axis=1)
        labels = np.full(len(X), None)
        labels[~has_gap] = replace(model, preparation=None).predict(X[~has_gap]).tolist()
    if has_gap.any():
        rows.notes.append(
            f"No label for {has_gap.sum():,} with a missing value: {contents.places(has_gap)}."
        )
    return list(labels), rows.notes
