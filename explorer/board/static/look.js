// Colours and marker shapes. The first seven colours follow Okabe and Ito's colour-blind-safe set.
import { svg } from "./dom.js";
import { SvgPath } from "./surfaces.js";

export const LIGHT = {
  classes: [
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#a39a00",
    "#7048b0",
    "#8c5a2b",
    "#6b7280",
  ],
  paper: "#ffffff",
  ink: "#1c2430",
  faint: "#667080",
  alarm: "#d4004f",
  accent: "#7a2fd0",
  wash: 0.13,
};

export const DARK = {
  classes: [
    "#4aaef0",
    "#ff8a3d",
    "#2fd0a2",
    "#ea9cc8",
    "#f5c040",
    "#a5dcfa",
    "#e6df55",
    "#ab8cf0",
    "#c89666",
    "#a8b0bd",
  ],
  paper: "#11151c",
  ink: "#eef2f7",
  faint: "#98a2b3",
  alarm: "#ff4d8d",
  accent: "#d3a6ff",
  wash: 0.19,
};

export function themeOf(element) {
  const [red, green, blue] = getComputedStyle(element)
    .color.match(/[\d.]+/g)
    .map(Number);
  return red + green + blue > 384 ? DARK : LIGHT;
}

// Past the palette, hues step by the golden angle at three lightnesses, so that no colour repeats.
export function colourOf(theme, code) {
  if (code < theme.classes.length) return theme.classes[code];
  const [hue, lightness] = [code * 137.508, (theme === LIGHT ? 0.27 : 0.52) + 0.12 * (code % 3)];
  const channel = (offset) => {
    const sector = (offset + hue / 30) % 12;
    const swing = 0.8 * Math.min(lightness, 1 - lightness) * Math.max(-1, Math.min(sector - 3, 9 - sector, 1));
    return (256 + Math.round(255 * (lightness - swing))).toString(16).slice(1);
  };
  return `#${[0, 8, 4].map(channel).join("")}`;
}

function polygon(radii, corners, turn = 0) {
  return Array.from({ length: corners }, (_, corner) => {
    const [angle, radius] = [2 * Math.PI * (corner / corners + turn), radii[corner % radii.length]];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

function cross(turn) {
  return [0, 1, 2, 3].flatMap((arm) => {
    const angle = (arm / 2 + turn) * Math.PI;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [
      [1.2, -0.42],
      [1.2, 0.42],
      [0.42, 0.42],
    ].map(([x, y]) => [x * cos - y * sin, x * sin + y * cos]);
  });
}

const SHAPES = [
  null,
  polygon([1.35], 3),
  polygon([1.25], 4, 1 / 8),
  polygon([1.3], 4),
  polygon([1.35], 3, 1 / 2),
  cross(0),
  polygon([1.45, 0.7], 10),
  cross(1 / 4),
  polygon([1.35], 3, 1 / 4),
  polygon([1.35], 3, 3 / 4),
];

export function addCircle(path, left, top, radius) {
  path.moveTo(left + radius, top);
  path.arc(left, top, radius, 0, 2 * Math.PI);
}

export function addMarker(path, code, left, top, radius) {
  const corners = SHAPES[code % SHAPES.length];
  if (!corners) return addCircle(path, left, top, radius);
  // A line back to the start closes the shape: closePath slows down as a path grows.
  path.moveTo(left + radius * corners.at(-1)[0], top + radius * corners.at(-1)[1]);
  for (const [x, y] of corners) path.lineTo(left + radius * x, top + radius * y);
}

export function swatch(theme, code) {
  const path = new SvgPath();
  addMarker(path, code, 10, 10, 5.5);
  return svg("0 0 20 20", { d: path.data, fill: colourOf(theme, code) });
}
