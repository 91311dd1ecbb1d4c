// @ts-check
// What an inspected point is: its row beside the kept row that labels it and its nearest enemy, joined on the map.
import { h } from "../dom.js";
import { membersOf, standingOf } from "./deciding.js";
import { marksFor } from "./lighting.js";
import { cellsOf, classTag, columnHeadings, rowName, thumbnail } from "./showing.js";

/** @import { Board, Inspection, Panel } from "../types.js" */
/** @import { Member } from "./deciding.js" */
/** @typedef {(board: Board, members: Member[]) => HTMLElement} Layout */

// Asking for a row sends the whole scene, which is too slow for a larger plane.
const MOST_POINTS_WITH_CARDS = 100_000;
const MOST_CELLS_IN_BRIEF = 12;

/**
 * It begins with a piece of the line that leads to the member on the map.
 * @param {Member} member
 */
const roleOf = ({ role, line }) => h("span", { class: `role ${line ?? ""}` }, role);

/**
 * @param {Board} board
 * @param {Member[]} members
 */
function asPictures(board, members) {
  const figures = members.map((member) =>
    h(
      "figure",
      {},
      thumbnail(board.rows, member.row),
      h(
        "figcaption",
        {},
        roleOf(member),
        h("span", {}, rowName(board.scene, member.row)),
        classTag(board, member.code),
      ),
    ),
  );
  const isLacking = members.some(({ row }) => board.rows.recordOf(row) === null);
  const note = isLacking && h("small", {}, "A picture marked ? needs the file.");
  return h("div", {}, h("div", { class: "members" }, figures), note);
}

/**
 * @param {Board} board
 * @param {Member[]} members
 */
function asTable(board, members) {
  const lines = members.map((member, at) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, roleOf(member), h("span", { class: "number" }, rowName(board.scene, member.row))),
      h("td", {}, classTag(board, member.code)),
      cellsOf(board.rows, member.row, at ? members[0].row : -1),
    ),
  );
  const headings = h("tr", {}, h("td"), h("th", { scope: "col" }, "Class"), columnHeadings(board.rows));
  const table = h("table", { class: "cells" }, h("thead", {}, headings), h("tbody", {}, lines));
  return h("div", { class: "scroller", tabindex: 0, role: "region", "aria-label": "Cells" }, table);
}

/** @type {Layout} */
const inFull = (board, members) => (board.rows.hasPictures ? asPictures : asTable)(board, members);

/**
 * A plane's panels are small, and have room only for a small picture or a row's first cells.
 * @type {Layout}
 */
function inBrief({ scene, rows }, [{ row }]) {
  const cells = rows.recordOf(row)?.cells?.slice(0, MOST_CELLS_IN_BRIEF) ?? [];
  const named = cells.map((text, at) => `${rows.columns[at]}: ${text || "empty"}`);
  const words = h("span", {}, [rowName(scene, row), ...named].join(" · "));
  return h("div", { class: "brief" }, rows.hasPictures && thumbnail(rows, row), words);
}

/**
 * It fills itself in when the rows have come.
 * @param {Board} board
 * @param {Member[]} members
 * @param {Layout} layout
 */
function cardOf(board, members, layout) {
  const card = h("div", { class: "card" });
  const fill = () => card.replaceChildren(layout(board, members));
  const rows = members.map(({ row }) => row);
  board.rows.want(rows, () => card.isConnected && fill());
  fill();
  return card;
}

/**
 * @param {Board} board
 * @param {Member[]} members
 */
function noteOnPlaces(board, members) {
  const sample = board.map.sample;
  const absent = sample ? [...new Set(members.map(({ row }) => row))].filter((row) => !sample.includes(row)) : [];
  if (!absent.length) return [];
  const names = absent.map((row) => rowName(board.scene, row)).join(", ");
  return [h("small", {}, `Not in the map's sample, so marked at the nearest row that is: ${names}.`)];
}

/**
 * @param {Panel} panel
 * @param {number} row
 * @returns {Inspection}
 */
export function describeOnMap(panel, row) {
  const { board } = panel;
  const { scene } = board;
  const picture = panel.fitsPoints ? panel.answer.picture : undefined;
  const members = membersOf(scene, picture, row);
  const heading = `${rowName(scene, row)}, of class ${scene.labels[scene.points.classes[row]]}`;
  const standing = picture ? [standingOf(scene, picture, row)] : [];
  return {
    lines: [heading, ...standing, cardOf(board, members, inFull), ...noteOnPlaces(board, members)],
    marks: marksFor(board, picture, members),
  };
}

/**
 * What a plane's inspection adds for a point from a file: its row, and what the plane hides of it.
 * @param {Board} board
 * @param {number} row
 * @returns {(string | Node)[]}
 */
export function linesOnFileRow(board, row) {
  const { scene } = board;
  if (!scene.file || !("sheet" in board) || typeof scene.points.rows?.[row] !== "number") return [];
  const hidesCells = scene.features && scene.features.shown < scene.features.total;
  if (!hidesCells || scene.points.x.length > MOST_POINTS_WITH_CARDS) return [`${rowName(scene, row)} of the file.`];
  return [cardOf(board, membersOf(scene, undefined, row), inBrief)];
}
