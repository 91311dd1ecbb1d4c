"""The scene, which the browser, the saved file and the link all hold, and the example scenes."""
