// Numbers as the reader sees them, the same in every locale.

/** @param {number} count */
function formatCount(count) {
  return Math.round(count).toLocaleString("en-US");
}

/** @param {number} count @param {string} noun */
function plural(count, noun) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Works from the logarithm, since the p-values of large tables are far below the smallest double.
 * @param {number | null} log10P @param {number} digits
 */
function formatP(log10P, digits = 2) {
  if (log10P === null) return "–";
  if (log10P >= -3) return String(Number((10 ** log10P).toPrecision(2)));
  const exponent = Math.floor(log10P);
  const mantissa = Number((10 ** (log10P - exponent)).toPrecision(digits));
  return mantissa === 10 ? `1e${exponent + 1}` : `${mantissa}e${exponent}`;
}

/**
 * Two significant digits as in the findings' sentences, and more if the interval is so narrow that they would hide it.
 * @param {OddsRatio} effect @param {number} ratio The effect's own ratio, or an end of its interval.
 */
function formatEffect(effect, ratio = effect.oddsRatio) {
  if (!Number.isFinite(ratio)) return "∞";
  if (ratio !== 0 && (ratio >= 1e9 || ratio < 1e-4)) return ratio.toExponential(1).replace("+", "");
  const width = (effect.high - effect.low) / effect.oddsRatio;
  const digits = width < 0.1 ? Math.min(7, 1 - Math.floor(Math.log10(width))) : ratio >= 1 && ratio < 1.5 ? 3 : 2;
  return ratio >= 100 ? formatCount(ratio) : ratio.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

/** @param {OddsRatio} effect */
function formatInterval(effect) {
  return `${formatEffect(effect, effect.low)} to ${formatEffect(effect, effect.high)}`;
}

/** @param {OfPair} item */
function pairName(item) {
  return `${item.x} × ${item.y}`;
}

/** @param {{where: string}} item */
function regionName(item) {
  return item.where || "all rows";
}

/** The counts that independence would give the table's margins. @param {number[]} counts */
function expectedCounts([n00, n01, n10, n11]) {
  const total = n00 + n01 + n10 + n11;
  return [n00 + n01, n10 + n11].flatMap((xHalf) => [n00 + n10, n01 + n11].map((yHalf) => (xHalf * yHalf) / total));
}
