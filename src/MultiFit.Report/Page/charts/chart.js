// What all charts share. They are styled by attributes, not by the page's CSS, so that a downloaded one looks the same anywhere.

const INK = "#1c2330";
const MUTED = "#566070";
const RULE = "#d9dde3";
const PALE = "#f1f3f6";
const BLUE = "#1f5a96";
const CHART_FONT = "Helvetica, Arial, sans-serif";
const FONT_SIZE = 12;

const textMeter = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @param {string} text */
function textWidth(text, size = FONT_SIZE) {
  textMeter.font = `${size}px ${CHART_FONT}`;
  return textMeter.measureText(text).width;
}

/** @param {string[]} texts */
function widestText(texts, size = FONT_SIZE) {
  return Math.ceil(Math.max(0, ...texts.map((text) => textWidth(text, size))));
}

/** Shortens text in the middle, since long names often differ only at their ends. @param {string} text @param {number} width */
function fitText(text, width, size = FONT_SIZE) {
  if (textWidth(text, size) <= width) return text;
  const letters = [...text];
  let fitted = text;
  let kept = Math.min(letters.length, Math.ceil((letters.length * width) / textWidth(text, size)));
  while (kept > 1 && textWidth(fitted, size) > width) {
    kept--;
    const tail = Math.floor(kept / 3);
    fitted = `${letters.slice(0, kept - tail).join("")}…${letters.slice(letters.length - tail).join("")}`;
  }
  return fitted;
}

/** The width to draw at, so that a phone gets a narrower chart and not smaller letters. @param {number} wanted */
function chartWidth(wanted) {
  return Math.max(300, Math.min(wanted, document.documentElement.clientWidth - 56));
}

/** @param {number} width @param {number} height @param {string} description @param {...Child} content */
function chart(width, height, description, ...content) {
  const [across, down] = [Math.ceil(width), Math.ceil(height)];
  const frame = { width: across, height: down, viewBox: `0 0 ${across} ${down}`, role: "group", "aria-label": description };
  return svg("svg", { ...frame, "font-family": CHART_FONT, "font-size": FONT_SIZE, fill: INK },
    svg("rect", { width: across, height: down, fill: "white" }), ...content);
}

/**
 * Text centred on the height `y`.
 * @param {number} x @param {number} y @param {string} text
 * @param {"start" | "middle" | "end"} anchor @param {Attributes} attributes
 */
function label(x, y, text, anchor = "start", attributes = {}) {
  return svg("text", { x, y, dy: "0.35em", "text-anchor": anchor, ...attributes }, text);
}

/** @param {number} x @param {number} y @param {string} text @param {Attributes} attributes */
function uprightLabel(x, y, text, attributes = {}) {
  return label(0, 0, text, "middle", { transform: `translate(${x} ${y}) rotate(-90)`, ...attributes });
}

/** @param {number} x1 @param {number} y1 @param {number} x2 @param {number} y2 @param {Attributes} attributes */
function line(x1, y1, x2, y2, stroke = RULE, attributes = {}) {
  return svg("line", { x1, y1, x2, y2, stroke, ...attributes });
}

/** @param {string} text */
function tooltip(text) {
  return svg("title", {}, text);
}

/** @param {number} value @param {number} low @param {number} high */
function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

/** A chart with its caption, its controls and a button that saves it as it is shown. */
class Figure {
  #holder = html("div", { class: "chart" });
  #caption = html("figcaption");

  /** @param {string} name @param {...Child} controls */
  constructor(name, ...controls) {
    const save = button("Download SVG", () => this.#download(name), { class: "download" });
    this.element = html("figure", {}, this.#holder, html("div", { class: "controls" }, ...controls, save), this.#caption);
  }

  /** @param {SVGSVGElement} drawing @param {string} caption */
  show(drawing, caption = "") {
    drawing.prepend(svg("desc", {}, caption));
    this.#holder.replaceChildren(drawing);
    this.#caption.textContent = caption;
    return this.element;
  }

  /** @param {string} name */
  #download(name) {
    const text = new XMLSerializer().serializeToString(/** @type {Element} */ (this.#holder.firstElementChild));
    const address = URL.createObjectURL(new Blob(['<?xml version="1.0" encoding="UTF-8"?>\n', text], { type: "image/svg+xml" }));
    const safeName = name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60).replace(/^-|-$/g, "");
    html("a", { href: address, download: `multifit-${safeName}.svg` }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  }
}
