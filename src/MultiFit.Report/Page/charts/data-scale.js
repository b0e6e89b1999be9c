// Where a scatter plot's values go along one axis, as shares of its length.

/**
 * One column of one drawn row. It stands for `weight` rows of the data.
 * @typedef {{value: number, weight: number, inside: boolean}} Drawn
 */

/**
 * @typedef {object} Scale
 * @property {number[]} places Of the drawn rows, in their order.
 * @property {(edge: number) => number} boundary The place that parts the values below `edge` from the others.
 * @property {(wanted: number) => {at: number, text: string}[]} ticks
 * @property {string} name What the axis's title must add, if it is not linear.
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

/** @param {number[]} values */
function finiteInOrder(values) {
  return values.filter(Number.isFinite).sort((a, b) => a - b);
}

/** The distance between neighbouring values if there are only a few, evenly enough spaced; else 0. @param {number[]} sorted */
function latticeStep(sorted) {
  const distinct = [...new Set(sorted)];
  const step = distinct.slice(1).reduce((least, value, place) => Math.min(least, value - distinct[place]), Infinity);
  const isFew = sorted.length >= 3 * distinct.length && distinct[distinct.length - 1] - distinct[0] <= 15 * step;
  return Number.isFinite(step) && isFew ? step : 0;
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
 * A logarithmic axis, if the column has a long tail that would crowd the rest into a corner. With zeros or negative values it is
 * the inverse hyperbolic sine, which is linear near zero, as in cytometry.
 * @param {Drawn[]} drawn @param {AxisData} axis
 */
function logarithmFor(drawn, axis) {
  const sorted = finiteInOrder(drawn.map((each) => each.value));
  const positive = sorted.filter((value) => value > 0);
  const [least, most] = rangeWithoutStrays(sorted);
  const usual = positive[Math.floor(positive.length / 3)];
  const hasLongTail = usual < most / 12 && least > -most / 12;
  const wouldOverflow = most > 1e150 || usual < 1e-150;
  if (axis.kind !== "number" || latticeStep(sorted) || !hasLongTail || wouldOverflow) return null;

  const linearUpTo = least > 0 ? Math.max(least / 100, 1e-150) : usual / 2;
  /** @param {number} value */
  const of = (value) => Math.asinh(value / linearUpTo);
  return { name: least > 0 ? "log scale" : "arcsinh scale", linearUpTo, of };
}

/**
 * Half the distance from each value that many rows share to its nearest neighbour, up to `most`.
 * @param {number[]} sorted @param {number} most
 */
function gapsAroundTies(sorted, most) {
  const distinct = [...new Set(sorted)];
  const tied = new Set(sorted.filter((value, place) => value === sorted[place + 3]));
  return new Map(distinct.flatMap((value, place) => (tied.has(value)
    ? [[value, Math.min(most, (value - (distinct[place - 1] ?? -Infinity)) / 2, ((distinct[place + 1] ?? Infinity) - value) / 2)]]
    : [])));
}

/**
 * @param {Drawn[]} drawn @param {AxisData} axis @param {ScatterView} view @param {number} salt
 * @returns {Scale}
 */
function dataScale(drawn, axis, view, salt) {
  const logarithm = view.axes === "Log" ? logarithmFor(drawn, axis) : null;
  const stretch = logarithm?.of ?? ((/** @type {number} */ value) => value);
  const framed = drawn.filter((each) => each.inside || !view.zoomed);
  const sorted = finiteInOrder(framed.map((each) => stretch(each.value)));
  const step = axis.kind === "labelled" ? 1 : logarithm ? 0 : latticeStep(sorted);
  // The edge of a cut just above −∞ is the least double, which is no place on an axis.
  const limits = [axis.cut, axis.low, axis.high].filter((edge) => edge !== null);
  const edges = limits.filter((edge) => edge !== -Number.MAX_VALUE).map(stretch);
  const ends = finiteInOrder([...(step ? [sorted[0], sorted[sorted.length - 1]] : rangeWithoutStrays(sorted)), ...edges]);
  const [least, most] = [ends.at(0) ?? 0, ends.at(-1) ?? 0];

  // Values are halved before they are subtracted, since the difference of two huge ones can overflow.
  const margin = Math.max(0.5 * step, (most / 2 - least / 2) * (view.zoomed ? 0.3 : 0.08)) || Math.abs(most) / 2 || 1;
  const [low, high] = [Math.max(least - margin, -Number.MAX_VALUE), Math.min(most + margin, Number.MAX_VALUE)];
  /** @param {number} value */
  const place = (value) => (stretch(value) / 2 - low / 2) / (high / 2 - low / 2);

  const places = finiteInOrder(drawn.map((each) => place(each.value)));
  const gaps = step ? new Map(places.map((at) => [at, step / 4 / (high / 2 - low / 2)])) : gapsAroundTies(places, 0.03);

  // A cut at a tied value goes beside that value's rows, on the side that tells which half they are in.
  /** @param {number} edge */
  const boundary = (edge) => {
    const above = Math.min(...drawn.filter((each) => each.value >= edge).map((each) => place(each.value)));
    const below = Math.max(...drawn.filter((each) => each.value < edge).map((each) => place(each.value)));
    return clamp(clamp(place(edge), below + (gaps.get(below) ?? 0), above - (gaps.get(above) ?? 0)), 0.01, 0.99);
  };

  /** @param {number} count */
  const ticks = (count) => {
    if (logarithm) {
      const { linearUpTo } = logarithm;
      return powerTicks(Math.sinh(low) * linearUpTo, Math.sinh(high) * linearUpTo, linearUpTo);
    }
    if (axis.kind === "number") return numberTicks(low, high, count, Number.isInteger(step) ? Math.min(step, 1) : 0);
    return axis.labels ?? calendarTicks(low, high, count, axis.kind === "date" ? DAY : 1e-3);
  };
  return {
    places: drawn.map((each, index) => {
      const at = place(each.value);
      const spread = at + 1.3 * (gaps.get(at) ?? 0) * (scatterOf(index, salt) - 0.5);
      return each.inside || !view.zoomed ? clamp(spread, 0.005, 0.995) : spread;
    }),
    boundary,
    ticks: (count) => ticks(count).map((tick) => ({ at: place(tick.value), text: tick.text })),
    name: logarithm?.name ?? "",
    spreadsTies: [...gaps.values()].some((each) => each > 0.002),
    pinned: framed.filter((each) => place(each.value) < 0 || place(each.value) > 1).length,
  };
}
