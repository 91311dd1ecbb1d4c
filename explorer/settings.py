"""How Streamlit is set up. It is passed in code, so that it holds wherever the app is installed."""

from typing import Any

FILE_VARIABLE = "WNN_EXPLORER_FILE"

STREAMLIT_OPTIONS: dict[str, Any] = {
    "browser.gatherUsageStats": False,
    "client.showErrorLinks": False,
    "client.toolbarMode": "viewer",
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,
    "server.fileWatcherType": "none",
    "server.maxUploadSize": 200,
    "server.showEmailPrompt": False,
    "theme.baseFontSize": 15,
    "theme.light.primaryColor": "#0b62a4",
    "theme.light.textColor": "#1c2430",
    "theme.light.secondaryBackgroundColor": "#f1f4f8",
    "theme.dark.primaryColor": "#3f95d8",
    "theme.dark.backgroundColor": "#11151c",
    "theme.dark.secondaryBackgroundColor": "#1d2430",
}
