"""Results as Plotly figures, and the way into the app."""
