"""What several commands share."""

import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

import wnn
from wnn._basics.advice import Advice
from wnn._condensing.methods import methods_heeding
from wnn._condensing.options import LEARNING_HEEDS, Option

# Excel reads a CSV as UTF-8 only after this mark.
BYTE_ORDER_MARK = "\ufeff"
_READING_OPTIONS = ("delimiter", "decimal", "encoding", "header", "sheet")
# Work that ends sooner shows no progress bar.
_BAR_DELAY_SECONDS = 0.5


def note(message: str) -> None:
    print(message, file=sys.stderr)


def add_reading_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("how the file is written (detected unless given)")
    group.add_argument("--delimiter", help="one character, tab or space")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help=". or ,")
    group.add_argument("--encoding", help="such as cp1250")
    group.add_argument("--header", action=BooleanOptionalAction, help="the top row holds names")
    group.add_argument("--sheet", help="the sheet, array or folder that holds the points")


def add_label_file_option(parser: ArgumentParser) -> None:
    parser.add_argument("--label-file", metavar="FILE", help="the labels, if they are kept apart")


def add_column_options(parser: ArgumentParser) -> None:
    parser.add_argument("--label", metavar="COLUMN", help="by name, or by position from 0")
    add_label_file_option(parser)
    parser.add_argument("--features", metavar="A,B", help="the columns to use")
    parser.add_argument(
        "--standardise", "--standardize", action="store_true", help="give features equal spread"
    )
    parser.add_argument(
        "--categories", action="store_true", help="use columns of few words, as 0/1 indicators"
    )
    parser.add_argument("--fill", action="store_true", help="fill gaps, and keep their rows")


def add_metric_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--metric", default="euclidean", help="or learned, manhattan, cosine and others"
    )
    parser.add_argument("--p", type=float, help="the power of the Minkowski metric")


def add_method_options(parser: ArgumentParser, options: Iterable[Option]) -> None:
    for option in options:
        learning = "; and for --metric learned" if option.name in LEARNING_HEEDS else ""
        parser.add_argument(
            option.flag,
            type=option.parse or str,
            default=option.default,
            metavar=option.metavar,
            choices=option.choices,
            help=f"{option.help} (for {methods_heeding(option.name)}{learning})",
        )


def add_jobs_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", type=int, default=1, metavar="N", help="processes; -1 is all cores"
    )


def add_plugin_option(parser: ArgumentParser) -> None:
    parser.add_argument("--plugin", metavar="FILE", help="a Python file of your own methods")


def add_json_option(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def _with_flags(message: str | ValueError, **flags: str) -> str:
    """The reader calls its options by their names in Python, and here they are flags."""
    advice = Advice.of(message)
    if advice is None:
        return str(message)
    return advice.naming({name: f"--{name.replace('_', '-')}" for name in advice.options} | flags)


class _WithoutPandas:
    """Arrow imports pandas if it can, to see whether a list is a Series. That doubles the time."""

    def find_spec(self, name: str, *_: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("The reader does not need pandas.", name=name)


def reading_options(options: Namespace) -> dict[str, Any]:
    return {name: vars(options)[name] for name in _READING_OPTIONS}


@contextmanager
def reader_at_work(**flags: str) -> Iterator[None]:
    """Keep pandas from being imported, and let the reader's errors name flags.

    `flags` has those that are not called as their options are.
    """
    finder = _WithoutPandas()
    sys.meta_path.insert(0, finder)
    try:
        yield
    except ValueError as error:
        raise ValueError(_with_flags(error, **flags)) from None
    finally:
        sys.meta_path.remove(finder)


def read_points(options: Namespace) -> wnn.Points:
    with reader_at_work():
        table = wnn.read_table(
            options.file, label_file=options.label_file, **reading_options(options)
        )
        features = options.features and options.features.split(",")
        return table.points(
            options.label,
            features,
            standardise=options.standardise,
            categories=options.categories,
            fill=options.fill,
        )


def check_output(output: Path, *inputs: str | None) -> None:
    """Refuse before the work what would fail, or do harm, after it."""
    if not output.parent.is_dir():
        raise ValueError(f"Cannot write {output}: its folder does not exist.")
    if any(path and output.resolve() == Path(path).resolve() for path in inputs):
        raise ValueError(f"Writing {output} would overwrite the input. Choose another name.")


def write(path: Path, content: str | bytes) -> None:
    try:
        if isinstance(content, bytes):
            path.write_bytes(content)
        else:
            path.write_text(content, encoding="utf-8")
    except OSError as error:
        raise ValueError(f"Cannot write {path}: {error.strerror}.") from None


def show_notes(notes: list[str]) -> None:
    for text in notes:
        note(_with_flags(text))


@contextmanager
def working(plugin: str | None) -> Iterator[Callable[[str, float], None]]:
    """Load any plug-in, keep its prints off standard output, and give a progress bar to call."""
    with ExitStack() as stack:
        report = _progress_bar(stack) if sys.stderr.isatty() else lambda _stage, _fraction: None
        stack.enter_context(redirect_stdout(sys.stderr))
        if plugin:
            wnn.load_plugin(plugin)
        yield report


def _progress_bar(stack: ExitStack) -> Callable[[str, float], None]:
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    bar = stack.enter_context(
        tqdm(total=1, delay=_BAR_DELAY_SECONDS, leave=False, bar_format=layout, miniters=0)
    )

    def report(stage: str, fraction: float) -> None:
        bar.set_description_str(stage, refresh=False)
        bar.update(fraction - bar.n)

    return report
