"""Label the points in a file with a saved model, one label to a line."""

import json
from argparse import ArgumentParser, Namespace

import wnn
from wnn._cli import common
from wnn._files.raw import Options


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="from wnn condense -o, or the app")
    parser.add_argument("file", metavar="FILE", help="with or without labels")
    common.add_label_file_option(parser)
    common.add_json_option(parser)
    common.add_reading_options(parser)


def run(options: Namespace) -> None:
    # This imports Arrow, which the other commands should not wait for.
    from wnn._cli.labelling import label_rows, read_rows

    model = wnn.load_model(options.model)
    with common.reader_at_work():
        reading = Options(**common.reading_options(options))
        contents = read_rows(model, options.file, reading, options.label_file)
        labels, notes = label_rows(model, contents)
    common.show_notes(notes)
    if options.json:
        files = {"files": contents.raw.files} if contents.raw.files else {}
        print(json.dumps({"labels": labels, **files}))
    else:  # The lines are a CSV column, so they are quoted and guarded as one.
        print(wnn.formats.to_csv(["label"], [labels]).partition("\n")[2], end="")
