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

export const ICONS = {
  add: "M10 4v12M4 10h12",
  play: "M6 4l10 6-10 6z",
  pause: "M7 4v12M13 4v12",
  close: "M5 5l10 10M15 5L5 15",
};

export const icon = (path) => svg("0 0 20 20", { d: path, class: "icon" });

export function button(iconPath, name, explanation, onclick, { showName = false } = {}) {
  const properties = { type: "button", "aria-label": name, title: explanation, onclick };
  return h("button", properties, icon(iconPath), showName && h("span", { class: "name" }, name));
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

export function menu(iconPath, name, ...content) {
  const summary = h("summary", { title: name }, icon(iconPath), h("span", { class: "name" }, name));
  return h("details", { name: "menu" }, summary, h("div", { class: "menu" }, ...content));
}
