// A pooled finding: each sample's odds ratio with its interval, and the common one beneath.

const MOST_NAMED_SAMPLES = 40;

/** Round odds ratios between two logarithms. @param {number} low @param {number} high @returns {Tick[]} */
function ratioTicks(low, high) {
  if (high - low < 0.8) return numberTicks(10 ** low, 10 ** high, 7);
  return multiples(Math.floor(low), high, Math.ceil((high - low) / 5))
    .flatMap((power) => (high - low < 2.5 ? [1, 2, 5] : [1]).map((factor) => Number(`${factor}e${power}`)))
    .filter((ratio) => Math.log10(ratio) >= low && Math.log10(ratio) <= high)
    .map((value) => ({ value, text: String(value) }));
}

/** @param {PooledData} pooled */
function forestPlot(pooled) {
  const named = pooled.samples.length <= MOST_NAMED_SAMPLES;
  const samples = named ? pooled.samples : [...pooled.samples].sort((a, b) => b.oddsRatio - a.oddsRatio);
  const width = chartWidth(500);
  const names = named ? samples.map((sample) => fitText(sample.key, 0.28 * width, 11)) : [];
  const [left, right, top] = [Math.max(50, widestText(names, 11)) + 12, width - 54, 24];
  const rowHeight = named ? clamp(340 / samples.length, 14, 22) : 340 / samples.length;
  const pooledY = top + rowHeight * samples.length + 16;
  const bottom = pooledY + 14;

  const intervalEnds = [pooled, ...samples].flatMap((effect) => [effect.low, effect.high]);
  const ends = [0, ...intervalEnds.map(Math.log10).filter(Number.isFinite)];
  const margin = 0.04 * (Math.max(...ends) - Math.min(...ends)) || 1;
  const [low, high] = [Math.min(...ends) - margin, Math.max(...ends) + margin];
  /** @param {number} ratio */
  const xAt = (ratio) => left + (right - left) * clamp((Math.log10(ratio) - low) / (high - low), 0, 1);
  const mostRows = Math.max(...samples.map((sample) => sample.rows));
  const small = { "font-size": 11 };

  const rows = samples.map((sample, row) => {
    const y = top + (row + 0.5) * rowHeight;
    const side = named ? 3 + 5 * Math.sqrt(sample.rows / mostRows) : 2.5;
    return svg("g", { class: "sample" },
      tooltip(`${sample.key}: odds ratio ${formatEffect(sample)} (${formatInterval(sample)}), ${plural(sample.rows, "row")}`),
      line(xAt(sample.low), y, xAt(sample.high), y, named ? BLUE : HEAT_SHADES[0]),
      svg("rect", { x: xAt(sample.oddsRatio) - side / 2, y: y - side / 2, width: side, height: side, fill: BLUE }),
      named ? label(0, y, names[row], "start", small) : null,
      named ? label(width, y, formatEffect(sample), "end", small) : null);
  });

  const middle = xAt(pooled.oddsRatio);
  const [from, to] = [Math.min(xAt(pooled.low), middle - 3), Math.max(xAt(pooled.high), middle + 3)];
  const ticks = spacedTicks(ratioTicks(low, high).map((tick) => ({ at: xAt(tick.value), text: tick.text })), textWidth);
  const [heading, bold] = [{ fill: MUTED, "font-weight": "bold" }, { "font-weight": "bold" }];
  return chart(width, bottom + 42, `The odds ratio of ${pairName(pooled)} in each sample`,
    label(0, 9, named ? "Sample" : "Samples, by odds ratio", "start", heading),
    named ? label(width, 9, "Odds ratio", "end", heading) : null,
    ...rows,
    line(xAt(1), top, xAt(1), bottom, MUTED), line(middle, top, middle, pooledY, INK, { "stroke-dasharray": "2 3" }),
    svg("path", { class: "common", d: `M${from} ${pooledY}L${middle} ${pooledY - 7}L${to} ${pooledY}L${middle} ${pooledY + 7}z`,
      fill: INK }),
    label(0, pooledY, "Pooled", "start", bold), label(width, pooledY, formatEffect(pooled), "end", bold),
    line(left, bottom, right, bottom, MUTED),
    ...ticks.map((tick) => line(tick.at, bottom, tick.at, bottom + 4, MUTED)),
    ...ticks.map((tick) => label(tick.at, bottom + 14, tick.text, "middle")),
    label(width / 2, bottom + 33, fitText(`Odds ratio of ${pairName(pooled)} (log scale)`, width), "middle", { fill: MUTED }));
}
