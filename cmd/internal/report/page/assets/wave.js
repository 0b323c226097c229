// Draws waveforms and time axes as SVG.

/**
 * @typedef {object} Span The stretch of time that is in view.
 * @property {number} first
 * @property {number} now
 * @property {number} steps That fit across.
 * @property {number} cell The width of a step, in pixels.
 */

// Heights, in pixels.
const BOOLEAN_ROW = 26;
const INTEGER_ROW = 50;
const AXIS_ROW = 18;
const MARGIN = 5;
const LABEL_ROOM = 11;

const DIGIT_WIDTH = 6.5;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} text
 */
export function shape(tag, attributes = {}, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, String(value));
  }
  node.textContent = text;
  return node;
}

/**
 * Yields each stretch of equal values, but for those of NaN.
 * @param {number[]} values
 */
function* stretches(values) {
  for (let start = 0, end = 1; end <= values.length; end++) {
    if (values[end] !== values[start]) {
      if (!Number.isNaN(values[start])) {
        yield { start, end, value: values[start] };
      }
      start = end;
    }
  }
}

/**
 * Returns the path of a stepped line.
 * @param {number[]} values
 * @param {(step: number) => number} x
 * @param {(value: number) => number} y
 */
function steppedLine(values, x, y) {
  let path = "";
  let reached = NaN;
  for (const { start, end, value } of stretches(values)) {
    path += `${start === reached ? "V" : `M${x(start)} `}${y(value)}H${x(end)}`;
    reached = end;
  }
  return path;
}

/**
 * Returns the path of the boxes between each value and a floor.
 * @param {number[]} values
 * @param {(step: number) => number} x
 * @param {(value: number) => number} y
 * @param {number} floor
 */
function boxes(values, x, y, floor) {
  return Array.from(stretches(values), ({ start, end, value }) =>
    `M${x(start)} ${floor}V${y(value)}H${x(end)}V${floor}z`).join("");
}

/**
 * Returns the least of 1, 2, 5, 10… steps that leaves room for a time's digits.
 * @param {Span} span
 */
function tickEvery(span) {
  const room = (String(span.first + span.steps).length + 2) * DIGIT_WIDTH;
  return [1, 2, 5, 10, 20].find((every) => every * span.cell >= room) ?? 50;
}

/**
 * Returns the times in view that get a tick, each with its position.
 * @param {Span} span
 */
function ticks(span) {
  const every = tickEvery(span);
  return Array.from({ length: span.steps }, (_, i) => ({ t: span.first + i, x: Math.round(i * span.cell) })).filter(({ t }) => t % every === 0);
}

/**
 * Sizes a picture, and replaces its content with the present step's highlight.
 * @param {Element} svg
 * @param {Span} span
 * @param {number} height
 */
function clear(svg, span, height) {
  svg.setAttribute("height", String(height));
  svg.replaceChildren(shape("rect", { class: "now", x: (span.now - span.first) * span.cell, width: span.cell, height }));
}

/**
 * @param {Element} svg
 * @param {Span} span
 */
export function drawAxis(svg, span) {
  clear(svg, span, AXIS_ROW);
  for (const { t, x } of ticks(span)) {
    svg.append(shape("text", { class: "tick", x: x + span.cell / 2, y: AXIS_ROW - MARGIN }, String(t)));
  }
}

/**
 * @param {Element} svg
 * @param {Span} span
 * @param {import("./model.js").Row} row
 * @param {{ values: number[], targets: number[], waived: number[] }} series From the first time in view.
 */
export function drawWave(svg, span, row, { values, targets, waived }) {
  const { cell } = span;
  const height = row.integer ? INTEGER_ROW : BOOLEAN_ROW;
  const floor = height - MARGIN;
  const swing = floor - MARGIN - (row.integer ? LABEL_ROOM : 0);
  /** @param {number} step */
  const x = (step) => Math.round(step * cell);
  /** @param {number} value */
  const y = (value) => floor - Math.round(swing * (value - row.low) / (row.high - row.low || 1));

  clear(svg, span, height);
  svg.append(
    shape("path", { class: "grid", d: ticks(span).map((tick) => `M${tick.x + 0.5} 0V${height}`).join("") }),
    shape("path", { class: "excused", d: boxes(waived, x, (on) => (on ? 2 : height - 2), height - 2) }),
    shape("path", { class: "area", d: boxes(values, x, y, floor) }),
    shape("path", { class: "target", d: steppedLine(targets.map((target, i) => (target === values[i] ? NaN : target)), x, y) }),
    shape("path", { class: "line", d: steppedLine(values, x, y) }),
  );
  for (const { start, end, value } of row.integer ? stretches(values) : []) {
    if (String(value).length * DIGIT_WIDTH <= (end - start) * cell) {
      svg.append(shape("text", { class: "level", x: x(start) + 3, y: y(value) - 4 }, String(value)));
    }
  }
}
