"""The app makes no request to the internet, and does not let Streamlit make one."""

import streamlit as st
from streamlit import net_util


def forbid_address_lookups() -> None:
    """To judge a WebSocket from a foreign origin, Streamlit would ask an outside service for this
    machine's address, and probe the route to another. No option turns that off."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        if not hasattr(net_util, lookup):  # Setting it would succeed, and forbid nothing.
            raise ImportError(
                f"Streamlit {st.__version__} has no net_util.{lookup}, so the app cannot keep it "
                "off the internet. Install the release of Streamlit that wnn requires."
            )
        setattr(net_util, lookup, lambda: None)
