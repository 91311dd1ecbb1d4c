// The panels as one figure on white paper, with titles and a legend.
import { Refusal } from "./api.js";
import { LIGHT, addMarker, colourOf } from "./look.js";
import { sentencesOnMap } from "./map/caption.js";
import { fetchPictures } from "./map/painting.js";
import { addRectangle } from "./outlines.js";
import { paintMarks, paintPoints } from "./paint.js";
import { CanvasSurface, SvgSurface } from "./surfaces.js";
import { View } from "./view.js";
import { showsMap } from "./words.js";

const [SIDE, MARGIN, TITLE, QUALIFIERS, LEGEND_ROW] = [480, 14, 32, 19, 24];
const PNG_DENSITY = 3;
const MARK_SIZE = 1.15;
const theme = LIGHT;

async function plan(board) {
  if (board.map.notice) throw new Refusal("The map has not come yet.");
  const panels = board.enlarged ? [board.enlarged] : board.panels;
  const columns = panels.length === 4 ? 2 : panels.length;
  const view = new View(board.framedBox, SIDE, SIDE);
  await fetchPictures({ view, size: MARK_SIZE }, board, panels);
  const width = MARGIN + columns * (SIDE + MARGIN);
  const { labels, points, axes } = board.scene;
  const entries = [...new Set(points.classes)].sort((a, b) => a - b).map((code) => ({ code, text: labels[code] }));
  const remarks = showsMap(board.scene) ? sentencesOnMap(board) : [`${axes[1]} against ${axes[0]}`];
  entries.push(...remarks.map((text) => ({ text })));
  const heading = TITLE + (panels.some((panel) => panel.qualifiers) ? QUALIFIERS : 0);
  let [left, top] = [MARGIN, Math.ceil(panels.length / columns) * (heading + SIDE) + LEGEND_ROW];
  for (const entry of entries) {
    const room = 40 + 8 * entry.text.length;
    if (left > MARGIN && left + room > width) [left, top] = [MARGIN, top + LEGEND_ROW];
    Object.assign(entry, { left, top });
    left += room;
  }
  return { panels, columns, heading, view, entries, width, height: top + MARGIN };
}

function paintFigure(surface, board, { panels, columns, heading, view, entries, width, height }) {
  const [page, frame] = [surface.path(), surface.path()];
  addRectangle(page, width, height);
  addRectangle(frame, SIDE, SIDE);
  surface.fill(page, theme.paper);
  const pen = { surface, view, theme, size: MARK_SIZE };
  panels.forEach((panel, at) => {
    surface.shifted(
      MARGIN + (at % columns) * (SIDE + MARGIN),
      heading + Math.floor(at / columns) * (heading + SIDE),
      () => {
        surface.text(panel.title, 0, TITLE - heading - 8, { colour: theme.ink, size: 17, bold: true });
        if (panel.qualifiers) surface.text(panel.qualifiers, 0, -8, { colour: theme.ink, size: 14 });
        surface.clipped(frame, () => {
          panel.paintGround(pen);
          paintPoints(pen, board.placed, showsMap(board.scene));
          panel.paintKept(pen);
          paintMarks(pen, panel.lastingMarks);
        });
        surface.stroke(frame, theme.faint, 1);
      },
    );
  });
  for (const { code, text, left, top } of entries) {
    const marker = surface.path();
    if (code !== undefined) addMarker(marker, code, left + 7, top - 5, 5);
    surface.fill(marker, colourOf(theme, code ?? 0));
    surface.text(text, left + 19, top, { colour: code === undefined ? theme.faint : theme.ink, size: 15 });
  }
}

export async function figureSvg(board) {
  const layout = await plan(board);
  const surface = new SvgSurface(layout.width, layout.height);
  paintFigure(surface, board, layout);
  return new Blob([String(surface)], { type: "image/svg+xml" });
}

export async function figurePng(board) {
  const [layout, canvas] = [await plan(board), document.createElement("canvas")];
  paintFigure(new CanvasSurface(canvas, layout.width, layout.height, PNG_DENSITY), board, layout);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
