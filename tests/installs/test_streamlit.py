"""What the app takes from Streamlit beyond its public names."""

import re
from pathlib import Path

import pytest
import streamlit as st
from packaging.requirements import Requirement
from packaging.version import Version
from streamlit import net_util

from explorer.server.offline import forbid_address_lookups
from tests import ROOT
from tests.installs.test_setup import PROJECT


def test_no_release_after_the_tested_one_is_allowed():
    requirements = map(Requirement, PROJECT["dependencies"])
    (allowed,) = [each.specifier for each in requirements if each.name == "streamlit"]
    tested = Version(st.__version__)
    assert tested in allowed
    assert f"{tested.major}.{tested.minor + 1}" not in allowed


@pytest.mark.parametrize("missing", ["get_external_ip", "get_internal_ip"])
def test_a_missing_lookup_stops_the_app(missing, monkeypatch):
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, None)
    monkeypatch.delattr(net_util, missing)
    with pytest.raises(ImportError, match=missing):
        forbid_address_lookups()


def test_streamlit_has_every_test_id_that_the_app_names():
    sources = [path for kind in ("css", "js", "py") for path in ROOT.glob(f"explorer/**/*.{kind}")]
    text = b"".join(map(Path.read_bytes, sources))
    named = set(re.findall(rb"data-testid=\W*(st\w+)", text))
    scripts = b"".join(map(Path.read_bytes, Path(st.__file__).parent.glob("static/**/*.js")))
    assert named
    assert named - set(re.findall(rb"st[A-Z]\w+", scripts)) == set()
