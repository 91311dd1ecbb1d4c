// Builds elements from nodes and text only, so users' labels are never parsed as HTML.
export function h(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

export function svg(viewBox, attributes) {
  const namespace = "http://www.w3.org/2000/svg";
  const [picture, path] = ["svg", "path"].map((tag) => document.createElementNS(namespace, tag));
  picture.setAttribute("viewBox", viewBox);
  picture.setAttribute("aria-hidden", "true");
  for (const [name, value] of Object.entries(attributes)) path.setAttribute(name, value);
  picture.append(path);
  return picture;
}

const ICONS = {
  pan: "M2 10s3-5 8-5 8 5 8 5-3 5-8 5-8-5-8-5M10 8a2 2 0 1 0 .1 0",
  add: "M10 4v12M4 10h12",
  brush: "M5 6h.1M10 4h.1M14 7h.1M8 10h.1M4 13h.1M12 12h.1M16 12h.1M9 16h.1M14 16h.1",
  move: "M10 3v14M3 10h14M8 5l2-2 2 2M8 15l2 2 2-2M5 8l-2 2 2 2M15 8l2 2-2 2",
  erase: "M8 16l-4-4 8-8 5 5-7 7zM7 9l5 5M10 16h7",
  weigh: "M10 3a7 7 0 1 0 .1 0M10 8a2 2 0 1 0 .1 0",
  probe: "M8.5 3a5.5 5.5 0 1 0 .1 0M12.5 12.5l4.5 4.5",
  undo: "M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
  redo: "M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3",
  clear: "M4 6h12M8 6V4h4v2M6 6l1 11h6l1-11",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  enlarge: "M12 3h5v5M17 3l-6 6M8 17H3v-5M3 17l6-6",
  play: "M6 4l10 6-10 6z",
  pause: "M7 4v12M13 4v12",
  back: "M5 4v12M15 4l-7 6 7 6z",
  forward: "M15 4v12M5 4l7 6-7 6z",
  close: "M5 5l10 10M15 5L5 15",
  present: "M3 4h14v9H3zM10 13v4M7 17h6",
  export: "M10 3v10M6 9l4 4 4-4M4 17h12",
  settings: "M3 6h14M3 14h14M7 4v4M13 12v4",
  compare: "M3 3v14h14M6 6l3 6 7 1",
  search: "M10 3l2 5 5 2-5 2-2 5-2-5-5-2 5-2z",
};

export const icon = (name) => svg("0 0 20 20", { d: ICONS[name], class: `icon ${name}` });

export function button(iconName, name, explanation, onclick, { showName = false } = {}) {
  const properties = { type: "button", "aria-label": name, title: explanation, onclick };
  return h("button", properties, icon(iconName), showName && h("span", { class: "name" }, name));
}

export function select(name, options, onchange) {
  const element = h("select", { "aria-label": name, onchange: () => onchange(element.value) });
  setOptions(element, options);
  return element;
}

export function setOptions(element, options) {
  const chosen = element.value;
  element.replaceChildren(...options.map(([value, text]) => h("option", { value }, text)));
  if (options.some(([value]) => String(value) === chosen)) element.value = chosen;
}

export function menu(iconName, name, ...content) {
  const summary = h("summary", { title: name }, icon(iconName), h("span", { class: "name" }, name));
  return h("details", { name: "menu" }, summary, h("div", { class: "menu" }, ...content));
}
