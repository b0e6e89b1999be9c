// Where a scatter plot's values go along one axis, as shares of its length: in the data's units, or by rank.

/**
 * One column of one drawn row. It stands for `weight` rows of the data.
 * @typedef {{value: number, weight: number, inside: boolean}} Drawn
 */

/**
 * @typedef {object} Scale
 * @property {number[]} places Of the drawn rows, in their order.
 * @property {(edge: number) => number} boundary The place that parts the values below `edge` from the others.
 * @property {(wanted: number) => {at: number, text: string}[]} ticks
 * @property {boolean} spreadsTies
 * @property {number} pinned How many rows lie beyond the axis and are drawn at its end.
 */

/** A fixed pseudo-random number in [0, 1), so that a plot is the same each time. @param {number} index @param {number} salt */
function scatterOf(index, salt) {
  let bits = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(salt, 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** The distance between neighbouring values if there are only a few, evenly enough spaced; else 0. @param {number[]} sorted */
function latticeStep(sorted) {
  const distinct = [...new Set(sorted)];
  const step = distinct.slice(1).reduce((least, value, place) => Math.min(least, value - distinct[place]), Infinity);
  return Number.isFinite(step) && sorted.length >= 3 * distinct.length && distinct[distinct.length - 1] - distinct[0] <= 40 * step ? step : 0;
}

/** The range of the values, less the few so far out that they would flatten all the others. @param {number[]} sorted */
function rangeWithoutStrays(sorted) {
  const few = Math.floor(sorted.length / 250);
  const [low, high] = [sorted[few], sorted[sorted.length - 1 - few]];
  const reach = high > low ? 1.5 * (high - low) : Infinity;
  const kept = sorted.filter((value) => value >= low - reach && value <= high + reach);
  return [kept[0], kept[kept.length - 1]];
}

/**
 * @param {Drawn[]} drawn @param {AxisData} axis @param {boolean} zoomed @param {number} salt
 * @returns {Scale}
 */
function dataScale(drawn, axis, zoomed, salt) {
  const sorted = drawn.filter((each) => each.inside || !zoomed).map((each) => each.value).filter(Number.isFinite).sort((a, b) => a - b);
  const step = axis.kind === "labelled" ? 1 : latticeStep(sorted);
  const wanted = [...(step ? [sorted[0], sorted[sorted.length - 1]] : rangeWithoutStrays(sorted)), axis.cut, axis.low, axis.high];
  const finite = wanted.flatMap((value) => (value !== null && Number.isFinite(value) ? [value] : []));
  const [least, most] = finite.length ? [Math.min(...finite), Math.max(...finite)] : [0, 0];
  const margin = Math.max(0.6 * step, (most / 2 - least / 2) * (zoomed ? 0.3 : 0.08)) || Math.abs(most) / 2 || 1;
  const [low, high] = [Math.max(least - margin, -Number.MAX_VALUE), Math.min(most + margin, Number.MAX_VALUE)];

  // Halved first, since the difference of two huge values can overflow.
  /** @param {number} value */
  const place = (value) => (value / 2 - low / 2) / (high / 2 - low / 2);
  /** @param {Drawn} each */
  const isPinned = (each) => (each.inside || !zoomed) && (each.value < low || each.value > high);
  /** @param {number} edge */
  const firstStepFrom = (edge) => Math.min(edge + step, ...drawn.map((each) => each.value).filter((value) => value >= edge));
  /** @param {number} count */
  const ticks = (count) => {
    if (axis.kind === "number") return numberTicks(low, high, count, Number.isInteger(step) ? Math.min(step, 1) : 0);
    if (axis.kind === "labelled") return (axis.labels ?? []).filter((tick) => tick.value >= low && tick.value <= high);
    return calendarTicks(low, high, count, axis.kind === "date" ? DAY : 1e-3);
  };
  return {
    places: drawn.map((each, index) =>
      isPinned(each) ? clamp(place(each.value), 0.005, 0.995) : place(each.value + 0.6 * step * (scatterOf(index, salt) - 0.5))),
    boundary: (edge) => clamp(place(firstStepFrom(edge) - step / 2), 0, 0.99),
    ticks: (count) => ticks(count).map((tick) => ({ at: place(tick.value), text: tick.text })),
    spreadsTies: step > 0,
    pinned: drawn.filter(isPinned).length,
  };
}

/**
 * Ranks among all rows, estimated from the drawn ones by their weights. Tied rows are spread over the ranks that they share.
 * @param {Drawn[]} drawn @param {AxisData} axis @param {boolean} zoomed @param {number} salt
 * @returns {Scale}
 */
function rankScale(drawn, axis, zoomed, salt) {
  const total = drawn.reduce((sum, each) => sum + each.weight, 0);
  /** @type {Map<number, {below: number, share: number, rows: number}>} */
  const runs = new Map();
  let below = 0;
  for (const each of [...drawn].sort((a, b) => a.value - b.value || 0)) {
    const run = runs.get(each.value) ?? { below, share: 0, rows: 0 };
    runs.set(each.value, { below: run.below, share: run.share + each.weight / total, rows: run.rows + 1 });
    below += each.weight / total;
  }

  /** @param {number} edge */
  const rankOf = (edge) => [...runs].find(([value]) => value >= edge)?.[1].below ?? 1;
  const from = zoomed && axis.low !== null ? rankOf(axis.low) : 0;
  const to = zoomed && axis.high !== null ? rankOf(axis.high) : 1;
  const margin = (to - from || 1) * (zoomed ? 0.15 : 0.015);
  const [low, high] = [Math.max(from - margin, -0.1 * margin), Math.min(to + margin, 1 + 0.1 * margin)];
  /** @param {number} rank */
  const place = (rank) => (rank - low) / (high - low);
  return {
    places: drawn.map((each, index) => {
      const run = runs.get(each.value) ?? { below: 0, share: 0, rows: 1 };
      return place(run.below + run.share * (run.rows > 1 ? scatterOf(index, salt) : 0.5));
    }),
    boundary: (edge) => place(rankOf(edge)),
    ticks: (count) => numberTicks(100 * low, 100 * high, count).map((tick) => ({ at: place(tick.value / 100), text: `${tick.text}%` })),
    spreadsTies: runs.size < 0.9 * drawn.length,
    pinned: 0,
  };
}
