"""The app makes no request to the internet, and does not let Streamlit make one."""

from streamlit import net_util


def forbid_address_lookups() -> None:
    """To judge a WebSocket from a foreign origin, Streamlit would ask an outside service for this
    machine's address, and probe the route to another. No option turns that off."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)
