"""Label the points in a file with a saved model, one label to a line."""

import json
from argparse import ArgumentParser, Namespace

import wnn
from wnn._cli import common
from wnn._files.raw import Options


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="from wnn condense -o, or the app")
    parser.add_argument("file", metavar="FILE", help="with or without labels")
    common.add_json_option(parser)
    common.add_reading_options(parser)


def run(options: Namespace) -> None:
    # This imports Arrow, which the other commands should not wait for.
    from wnn._cli.labelling import label_file

    model = wnn.load_model(options.model)
    with common.reader_at_work():
        labels, notes = label_file(model, options.file, Options(**common.reading_options(options)))
    common.show_notes(notes)
    if options.json:
        print(json.dumps({"labels": labels}))
    else:  # The lines are a CSV column, so they are quoted and guarded as one.
        print(wnn.formats.to_csv(["label"], [labels]).partition("\n")[2], end="")
