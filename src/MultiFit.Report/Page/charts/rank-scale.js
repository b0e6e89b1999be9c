/**
 * Ranks among all rows, estimated from the drawn ones by their weights. Tied rows are spread over the ranks that they share.
 * @param {Drawn[]} drawn @param {AxisData} axis @param {ScatterView} view @param {number} salt
 * @returns {Scale}
 */
function rankScale(drawn, axis, view, salt) {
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
  /** @param {number} value @param {number} along */
  const withinRun = (value, along) => {
    const run = runs.get(value);
    return run ? run.below + run.share * (run.rows > 1 ? along : 0.5) : NaN;
  };
  const from = view.zoomed && axis.low !== null ? rankOf(axis.low) : 0;
  const to = view.zoomed && axis.high !== null ? rankOf(axis.high) : 1;
  const margin = (to - from || 1) * (view.zoomed ? 0.15 : 0.015);
  const [low, high] = [Math.max(from - margin, -0.1 * margin), Math.min(to + margin, 1 + 0.1 * margin)];
  /** @param {number} rank */
  const place = (rank) => (rank - low) / (high - low);
  return {
    places: drawn.map((each, index) => place(withinRun(each.value, scatterOf(index, salt)))),
    boundary: (edge) => place(rankOf(edge)),
    ticks: (count) => axis.labels?.map((tick) => ({ at: place(withinRun(tick.value, 0.5)), text: tick.text }))
      ?? numberTicks(100 * low, 100 * high, count).map((tick) => ({ at: place(tick.value / 100), text: `${tick.text}%` })),
    name: "rank",
    spreadsTies: runs.size < 0.9 * drawn.length,
    pinned: 0,
  };
}
