"""Pictures as people have them, and labels in a second file."""

import gzip
import io
import json
import tarfile
import zipfile

import numpy as np
import pytest
from PIL import Image
from sklearn.datasets import load_digits

import wnn
from wnn._files import limits

Y = np.repeat([0, 1, 2], 4)
# Each class has a bright line of its own.
GREY = np.random.default_rng(0).integers(40, size=(12, 4, 5), dtype=np.uint8)
GREY[np.arange(12), Y] += 200
COLOUR = np.stack([GREY, GREY // 2, 255 - GREY], axis=-1)


def idx(array):
    shape = np.array(array.shape, ">u4").tobytes()
    return bytes([0, 0, 8, array.ndim]) + shape + array.astype(np.uint8).tobytes()


def saved(save, *arrays, **options):
    file = io.BytesIO()
    save(file, *arrays, **options)
    return file.getvalue()


def npy(array):
    return saved(np.save, array)


def png(pixels):
    return saved(Image.fromarray(pixels).save, format="PNG")


def by_class(pictures=GREY, top="set"):
    return {f"{top}/{Y[at]}/{at:02}.png": png(pixels) for at, pixels in enumerate(pictures)}


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in reversed(files.items()):
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(f"./{name}")
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def unpacked(files, folder):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def as_lines(items):
    return "".join(f"{item}\n" for item in items).encode()


def check(points, pictures=GREY):
    assert points.image_shape == pictures.shape[1:]
    np.testing.assert_array_equal(points.X.reshape(pictures.shape), pictures)
    assert points.y.tolist() == Y.tolist()


@pytest.mark.parametrize("pictures", [GREY, COLOUR], ids=["grey", "colour"])
def test_every_way_of_keeping_pictures_reads_the_same(pictures, tmp_path):
    files = by_class(pictures)
    together = [zipped(files), tarred(files), gzip.compress(tarred(files))]
    together += [unpacked(files, tmp_path), saved(np.savez, X=pictures, y=Y)]
    together.append(saved(np.savez, X=np.moveaxis(pictures, 0, -1), y=Y))
    for source in together:
        check(wnn.read_points(source), pictures)
    for content in (npy(pictures), idx(pictures), gzip.compress(idx(pictures))):
        check(wnn.read_points(io.BytesIO(content), label_file=io.BytesIO(idx(Y))), pictures)


@pytest.mark.parametrize(
    ("pictures", "labels"),
    [("a-images-idx3-ubyte", "a-labels-idx1-ubyte.gz"), ("images.idx3-ubyte", "labels.idx1-ubyte")],
)
def test_an_idx_file_s_labels_are_found_by_name(pictures, labels, tmp_path):
    unpacked({pictures: idx(GREY), labels: idx(Y)}, tmp_path)
    points = wnn.read_points(tmp_path / pictures)
    check(points)
    assert labels in points.notes[0]


def test_strays_are_passed_over_with_a_note():
    strays = {"set/README": b"Hello", "set/cover.png": png(GREY[0, :2]), "set/0/._00.png": b"?"}
    damaged = {"set/1/empty.png": b"", "set/1/cut.png": png(GREY[0])[:50]}
    points = wnn.read_points(zipped(by_class() | strays | damaged))
    check(points)
    assert all(name in " ".join(points.notes) for name in strays | damaged)


def test_jpeg_transparent_and_deep_pictures_are_read_as_they_look():
    black = np.zeros((8, 8, 4), np.uint8)
    files = {
        "a/1.JPG": saved(Image.new("RGB", (8, 8), (90, 90, 90)).save, format="JPEG"),
        "b/1.png": png(black),
        "c/1.png": png(np.full((8, 8), 257 * 7, np.uint16)),
    }
    assert wnn.read_points(zipped(files)).X.tolist() == [[90] * 64, [255] * 64, [7] * 64]
    files["d/1.png"] = saved(Image.new("RGB", (8, 8), (1, 2, 3)).save, format="PNG")
    assert wnn.read_points(zipped(files)).X[2:, :3].tolist() == [[7, 7, 7], [1, 2, 3]]


def test_one_of_several_sets_can_be_chosen():
    both = zipped(by_class(top="train") | by_class(GREY // 2, top="test"))
    assert wnn.formats.Advice.of(wnn.read_points(both).notes[0]).candidates == ("test", "train")
    check(wnn.read_points(both, sheet="train"))


BAD = {
    r"differ in size.*odd\.png is 5 wide and 3 high": by_class()
    | {"set/2/odd.png": png(GREY[0, :3])},
    "limit is 20,000 pixels in grey": by_class(np.zeros((2, 150, 150), np.uint8)),
    "6,666 in colour": by_class(np.full((2, 90, 90, 3), [1, 2, 3], np.uint8)),
    "No picture can be read": {"a/1.png": b"", "b/1.png": b"text"},
    "have no labels": {"1.png": png(GREY[0]), "2.png": png(GREY[1])},
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_archive_names_its_cause(cause):
    with pytest.raises(ValueError, match=cause):
        wnn.read_points(zipped(BAD[cause]))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (idx(GREY), "Set label_file"),
        (npy(GREY), "Set label_file"),
        (idx(Y), "only labels"),
        (idx(GREY)[:-1], "cut short"),
        (idx(GREY)[:9], "cut short"),
    ],
    ids=range(5),
)
def test_a_bad_array_names_its_cause(content, cause):
    with pytest.raises(ValueError, match=cause):
        wnn.read_points(content)


@pytest.mark.parametrize("limit", ["UNPACKED_BYTES", "CELLS"])
@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_is_measured_before_a_picture_is_decoded(pack, limit, monkeypatch):
    content = pack(by_class())
    monkeypatch.setattr(limits, limit, 100)
    monkeypatch.setattr("wnn._files.formats.pictures._pixels", None)
    with pytest.raises(ValueError, match="the limit is 100"):
        wnn.read_points(content)


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: files["set/0/00.png"]])
def test_a_damaged_file_is_read_or_refused(pack):
    whole = pack(by_class(GREY[:6]))
    rng = np.random.default_rng(0)
    refused = 0
    for at in rng.choice(np.flatnonzero(list(whole)), 40):
        for content in (whole[:at], whole[:at] + rng.bytes(1) + whole[at + 1 :]):
            try:
                assert len(wnn.read_table(content))
            except ValueError:
                refused += 1
    assert refused


LABEL_FILES = {
    "npy": npy,
    "column": lambda y: npy(y[:, None]),
    "npz": lambda y: saved(np.savez, y),
    "one-hot": lambda y: npy(np.eye(3)[y]),
    "lines": as_lines,
    "headed": lambda y: as_lines(["digit", *y]),
    "table": lambda y: as_lines(["id,label", *(f"{at},{label}" for at, label in enumerate(y))]),
}


@pytest.mark.parametrize("form", LABEL_FILES)
def test_labels_come_in_many_forms_and_must_be_as_many(form):
    check(wnn.read_points(npy(GREY), label_file=LABEL_FILES[form](Y)))
    for other in (Y[1:], np.append(Y, 0)):
        with pytest.raises(ValueError, match=f"{len(other)} labels, but there are 12 pictures"):
            wnn.read_points(npy(GREY), label_file=LABEL_FILES[form](other))


@pytest.mark.parametrize("header", [[], ["label"], ["garment"]])
@pytest.mark.parametrize("first", ["Ankle boot", "Coat"])
def test_labels_may_be_words(header, first):
    words = [first, "Ankle boot", "Bag", "Bag"]
    points = wnn.read_points(b"a,b\n1,2\n3,4\n5,7\n2,2\n", label_file=as_lines(header + words))
    assert (points.y.tolist(), points.feature_names) == (words, ["a", "b"])


def test_labels_go_by_file_name_where_they_have_it():
    flat = zipped({f"{at:02}.png": png(pixels) for at, pixels in enumerate(GREY)})
    rows = [f"{at:02}.png,{label}" for at, label in enumerate(Y)][::-1]
    check(wnn.read_points(flat, label_file=as_lines(["file,kind", *rows])))
    with pytest.raises(ValueError, match=r"no label for 11\.png"):
        wnn.read_points(flat, label_file=as_lines(["file,kind", *rows[1:]]))


def test_only_a_plain_square_of_pixels_is_taken_for_pictures():
    def shape(X, **options):
        return wnn.read_points(saved(np.savez, X=X, y=np.arange(len(X)) % 2), **options).image_shape

    digits = load_digits().data[:200]
    noise = np.random.default_rng(0).normal(size=digits.shape)
    assert shape(digits) == shape(digits, standardise=True) == (8, 8)
    assert shape(digits, components=4) is None
    for other in (noise, noise.cumsum(axis=1), noise + noise[:, :1], digits[:, :16], 0 * noise):
        assert shape(other) is None
    header = ",".join(["label", *(f"pixel{at}" for at in range(9))])
    named = as_lines([header, "a" + ",1" * 9, "b" + ",2" * 9])
    assert wnn.read_points(named).take([1]).image_shape == (3, 3)


def test_a_model_of_any_form_predicts_and_is_tested_on_every_other(run, tmp_path):
    digits = load_digits()
    rows = np.argsort(digits.target[:60], kind="stable")
    pictures, y = digits.images[rows].astype(np.uint8), digits.target[rows]
    X = pictures.reshape(60, -1)
    files = {
        "images-idx3-ubyte": idx(pictures),
        "labels-idx1-ubyte": idx(y),
        "set.zip": zipped({f"{y[at]}/{at:02}.png": png(pictures[at]) for at in range(60)}),
        "flat.npz": saved(np.savez, X=X, y=y),
        "first.csv": saved(np.savetxt, np.column_stack([y, X]), fmt="%d", delimiter=","),
    }
    unpacked(files, tmp_path)
    forms = [tmp_path / name for name in files if not name.startswith("labels")]
    for form in forms:
        label = ["--label", "0"] if form.suffix == ".csv" else []
        run("condense", form, *label, "-o", tmp_path / "model.json")
        training = wnn.read_points(form, *label[1:])
        for other in forms:
            out, _ = run("predict", tmp_path / "model.json", other)
            assert out.split() == list(map(str, y)), (form.name, other.name)
            test_X, test_y, _ = wnn.read_table(other)._test_rows(training.preparation)
            assert (test_X.tolist(), test_y.tolist()) == (X.tolist(), y.tolist())


def test_the_commands_take_second_files_and_loose_pictures(run, tmp_path):
    loose = {"new/b.png": png(COLOUR[0]), "new/a.png": png(COLOUR[11])}
    unpacked({"X.npy": npy(COLOUR), "y.npy": npy(Y), **loose}, tmp_path)
    X, y, model = (tmp_path / name for name in ("X.npy", "y.npy", "model.json"))
    run("condense", X, "--label-file", y, "-o", model)
    assert "0 of 12 wrong" in run("predict", model, X, "--label-file", y)[1]
    out, _ = run("predict", model, tmp_path / "new", "--json")
    assert json.loads(out) == {"labels": [2, 0], "files": ["a.png", "b.png"]}
    assert run("predict", model, tmp_path / "new/a.png")[0] == "2\n"
    test = ["--test", X, "--test-label-file", y, "--repeats", "1", "--json"]
    out, _ = run("compare", X, "--label-file", y, *test)
    assert {r["error"] for r in json.loads(out)["runs"] if r["method"] == "fcnn"} == {0}
    run("condense", X, "--label-file", y, "--standardise", "-o", tmp_path / "kept.png")
    with Image.open(tmp_path / "kept.png") as sheet:
        assert len(sheet.getcolors(10**6)) > 20
