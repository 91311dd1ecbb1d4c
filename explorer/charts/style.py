"""The colours and the layout that all charts share."""

import plotly.graph_objects as go

# This grey shows on a light page and on a dark one.
GREY = "#8a8f98"
# The colour-blind can tell these apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", GREY)


def laid_out(figure: go.Figure, x_title: str, y_title: str, height: int) -> go.Figure:
    return figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 10, "b": 10},
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.01, "font_size": 14},
        font_size=14,
        xaxis={"title_text": x_title, "tickfont_size": 13},
        yaxis={"title_text": y_title, "tickfont_size": 13},
    )
