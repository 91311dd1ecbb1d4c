// Two targets for one painter: a canvas for the screen and PNG, and text for SVG.
export const FONT = '"Source Sans", "Source Sans Pro", "Helvetica Neue", Arial, sans-serif';

export class CanvasSurface {
  constructor(canvas, width, height, density) {
    const size = [Math.round(width * density), Math.round(height * density)];
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    this.context = canvas.getContext("2d");
    this.context.setTransform(density, 0, 0, density, 0, 0);
    this.context.clearRect(0, 0, width, height);
    this.context.lineJoin = "round";
  }

  path() {
    return new Path2D();
  }

  fill(path, colour, opacity = 1) {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: opacity });
    this.context.fill(path);
  }

  stroke(path, colour, width, { opacity = 1, dash = [] } = {}) {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
    this.context.setLineDash(dash);
    this.context.stroke(path);
  }

  text(content, x, y, { colour, size, align = "start", bold = false, halo = null }) {
    const font = `${bold ? 600 : 400} ${size}px ${FONT}`;
    Object.assign(this.context, { font, textAlign: align, fillStyle: colour, globalAlpha: 1 });
    if (halo) {
      Object.assign(this.context, { strokeStyle: halo, lineWidth: 3 });
      this.context.setLineDash([]);
      this.context.strokeText(content, x, y);
    }
    this.context.fillText(content, x, y);
  }

  image(canvas, width, height) {
    this.context.globalAlpha = 1;
    this.context.drawImage(canvas, 0, 0, width, height);
  }

  clipped(path, paint) {
    this.context.save();
    this.context.clip(path);
    paint();
    this.context.restore();
  }

  shifted(x, y, paint) {
    this.context.save();
    this.context.translate(x, y);
    paint();
    this.context.restore();
  }
}

const digits = (value) => Number(value.toFixed(2));
const escaped = (text) =>
  text.replace(/[\x00-\x1f\ufffe\uffff]/g, " ").replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export class SvgPath {
  data = "";

  moveTo(x, y) {
    this.data += `M${digits(x)} ${digits(y)}`;
  }

  lineTo(x, y) {
    this.data += `L${digits(x)} ${digits(y)}`;
  }

  // Whole circles only, from their rightmost point.
  arc(x, y, radius) {
    const half = `A${digits(radius)} ${digits(radius)} 0 0 1 `;
    this.data += `${half}${digits(digits(x + radius) - 2 * digits(radius))} ${digits(y)}${half}${digits(x + radius)} ${digits(y)}`;
  }
}

export class SvgSurface {
  #parts = [];

  constructor(width, height) {
    Object.assign(this, { width, height });
  }

  path() {
    return new SvgPath();
  }

  fill({ data }, colour, opacity = 1) {
    if (data) this.#parts.push(`<path d="${data}" fill="${colour}" fill-opacity="${opacity}"/>`);
  }

  stroke({ data }, colour, width, { opacity = 1, dash = [] } = {}) {
    const dashes = dash.length ? ` stroke-dasharray="${dash.join(" ")}"` : "";
    const style = `fill="none" stroke="${colour}" stroke-width="${digits(width)}" stroke-opacity="${opacity}"`;
    if (data) this.#parts.push(`<path d="${data}" ${style}${dashes}/>`);
  }

  text(content, x, y, { colour, size, align = "start", bold = false, halo = null }) {
    const anchor = align === "center" ? "middle" : align;
    const shared = `x="${digits(x)}" y="${digits(y)}" font-size="${digits(size)}" font-weight="${bold ? 600 : 400}" text-anchor="${anchor}"`;
    // The halo is a copy underneath, as not every converter knows paint-order.
    for (const paint of [halo && `fill="none" stroke="${halo}" stroke-width="3"`, `fill="${colour}"`].filter(Boolean)) {
      this.#parts.push(`<text ${shared} ${paint}>${escaped(content)}</text>`);
    }
  }

  image(canvas, width, height) {
    const size = `width="${width}" height="${height}" preserveAspectRatio="none"`;
    this.#parts.push(`<image ${size} href="${canvas.toDataURL()}"/>`);
  }

  clipped({ data }, paint) {
    const id = `clip${this.#parts.length}`;
    this.#parts.push(`<clipPath id="${id}"><path d="${data}"/></clipPath><g clip-path="url(#${id})">`);
    paint();
    this.#parts.push("</g>");
  }

  shifted(x, y, paint) {
    this.#parts.push(`<g transform="translate(${x} ${y})">`);
    paint();
    this.#parts.push("</g>");
  }

  toString() {
    const size = `width="${this.width}" height="${this.height}" viewBox="0 0 ${this.width} ${this.height}"`;
    const style = `font-family="${escaped(FONT)}" stroke-linejoin="round"`;
    return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${style}>\n${this.#parts.join("\n")}\n</svg>\n`;
  }
}
