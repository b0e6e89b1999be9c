// A grid of adjusted p-values. One hue, darker for stronger, so it reads without colour vision and in grey.

const HEAT_SHADES = ["#a8cbe8", "#6fa8d6", "#2f74b5", "#174e87", "#0b2c52"];

// Each ladder is the powers of ten at which the darker shades begin. The smaller the least p, the later the ladder.
const HEAT_LADDERS = [
  [3, 5, 10, 20], [5, 10, 20, 50], [5, 20, 50, 200], [10, 50, 200, 1e3], [10, 100, 1e3, 1e4], [10, 1e3, 1e4, 1e5],
];

/**
 * @typedef {object} HeatGrid
 * @property {string} description
 * @property {string[]} rows
 * @property {string[]} columns
 * @property {string} rowTitle
 * @property {string} columnTitle
 * @property {number} width
 * @property {number} strongest The smallest p that the shades must cover.
 * @property {(row: number, column: number) => {p: number | null, pair: OfPair, name: string}} cell
 */

/** The p below which each shade begins. @param {number} strongest @param {number} alpha */
function heatSteps(strongest, alpha) {
  const ladder = HEAT_LADDERS.filter((each) => each[3] < -strongest).at(-1) ?? HEAT_LADDERS[0];
  return [Math.log10(alpha), ...ladder.map((power) => -power).filter((step) => step < Math.log10(alpha) && step > strongest)];
}

/** @param {HeatGrid} grid @param {number} alpha @param {PairFilter} filter */
function heatMap(grid, alpha, filter) {
  const size = grid.columns.length > 24 || grid.rows.length > 40 ? 10 : FONT_SIZE;
  const rowNames = grid.rows.map((name) => fitText(name, Math.min(170, 0.3 * grid.width), size));
  const left = 30 + widestText(rowNames, size);
  const cellWidth = clamp(Math.floor((grid.width - left - 40) / grid.columns.length), 13, 132);
  const cellHeight = clamp(Math.floor(260 / grid.rows.length), Math.min(20, cellWidth), 56);
  const slanted = widestText(grid.columns, size) > cellWidth - 6;
  const columnNames = grid.columns.map((name) => fitText(name, slanted ? 160 : cellWidth, size));
  const slant = slanted ? widestText(columnNames, size) : 0;
  const top = 36 + (slanted ? 0.82 * slant : 6);
  const [right, bottom] = [left + cellWidth * grid.columns.length, top + cellHeight * grid.rows.length];
  const steps = heatSteps(grid.strongest, alpha);
  const inkSize = cellWidth > 90 && cellHeight > 30 ? 13 : 11;
  let anyUntested = false;

  const cells = grid.rows.flatMap((_, row) => grid.columns.map((_, column) => {
    const { p, pair, name } = grid.cell(row, column);
    anyUntested ||= p === null;
    const shade = steps.filter((step) => p !== null && p < step).length - 1;
    const [x, y] = [left + column * cellWidth, top + row * cellHeight];
    const text = [formatP(p), formatP(p, 1)].find((each) => cellHeight >= 16 && textWidth(each, inkSize) < cellWidth - 5);
    const ink = { "font-size": inkSize, fill: shade >= 2 ? "white" : shade >= 0 ? INK : MUTED };
    const worthLabel = shade >= 0 || p === null || cellWidth >= 60;
    const cell = svg("g", { class: "cell", "data-pair": pair.pair },
      tooltip(`${name}: ${p === null ? "no table could be tested" : `adjusted p ${formatP(p)}`}`),
      svg("rect", { x: x + 1, y: y + 1, width: cellWidth - 2, height: cellHeight - 2, rx: 2, fill: HEAT_SHADES[shade] ?? PALE }),
      text && worthLabel ? label(x + cellWidth / 2, y + cellHeight / 2, text, "middle", ink) : null);
    makePressable(cell, () => filter.toggle(pair), shade >= 0);
    return cell;
  }));

  const width = Math.max(right + Math.max(4, 0.58 * slant - cellWidth / 2 + 6), Math.min(440, grid.width));
  const legend = heatLegend(steps, alpha, anyUntested, bottom + 22, width);
  const title = { fill: MUTED, "font-weight": "bold" };
  return chart(width, legend.bottom, grid.description,
    label((left + right) / 2, 10, grid.columnTitle, "middle", title),
    uprightLabel(8, (top + bottom) / 2, grid.rowTitle, title),
    ...rowNames.map((name, row) => label(left - 7, top + (row + 0.5) * cellHeight, name, "end", { "font-size": size })),
    ...columnNames.map((name, column) => label(0, 0, name, slanted ? "start" : "middle",
      { "font-size": size,
        transform: `translate(${left + (column + 0.5) * cellWidth} ${top - (slanted ? 6 : 11)}) rotate(${slanted ? -55 : 0})` })),
    ...cells, legend.element);
}

/** @param {number[]} steps @param {number} alpha @param {boolean} anyUntested @param {number} top @param {number} width */
function heatLegend(steps, alpha, anyUntested, top, width) {
  const entries = [
    { fill: PALE, text: "not significant", sign: "" },
    ...steps.map((step, shade) => ({ fill: HEAT_SHADES[shade], text: shade ? `< 1e${step}` : `p < ${alpha}`, sign: "" })),
    ...(anyUntested ? [{ fill: PALE, text: "not tested", sign: "–" }] : []),
  ];
  let [x, y] = [2, top];
  const parts = entries.flatMap((entry) => {
    const room = 28 + textWidth(entry.text, 11);
    if (x + room - 8 > width) [x, y] = [2, y + 19];
    x += room;
    return [
      svg("rect", { x: x - room, y: y - 6, width: 13, height: 13, rx: 2, fill: entry.fill }),
      label(x - room + 6.5, y, entry.sign, "middle", { fill: MUTED }),
      label(x - room + 17, y, entry.text, "start", { "font-size": 11, fill: MUTED }),
    ];
  });
  return { element: svg("g", {}, ...parts), bottom: y + 12 };
}

/**
 * Marks the picked pair's cells in place, so that the keyboard's focus stays where it is.
 * @param {Element} figure @param {PairFilter} filter
 */
function markPickedCells(figure, filter) {
  for (const cell of figure.querySelectorAll(".cell")) {
    cell.setAttribute("aria-pressed", String(cell.getAttribute("data-pair") === String(filter.picked?.pair)));
  }
}
