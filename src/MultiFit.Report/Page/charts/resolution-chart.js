/**
 * The smallest adjusted p of each resolution, as bars that grow with the evidence.
 * @param {ScanData} scan @param {number} alpha
 */
function resolutionChart(scan, alpha) {
  const width = chartWidth(440);
  const threshold = -Math.log10(alpha);
  const longest = Math.max(2 * threshold, ...scan.resolutions.map((each) => -each.adjustedP));
  const rowHeight = clamp(Math.floor(240 / scan.resolutions.length), 17, 30);
  const counts = scan.resolutions.map((each) => formatCount(each.tested));
  const top = 28;
  // The headings are bold, and so wider than they measure.
  const left = 20 + 1.2 * textWidth("Resolution") + Math.max(1.2 * textWidth("Tables"), widestText(counts));
  const right = width - 12 - widestText(scan.resolutions.map((each) => formatP(each.adjustedP)));
  const bottom = top + rowHeight * scan.resolutions.length;
  /** @param {number} strength */
  const xAt = (strength) => left + ((right - left) * strength) / longest;
  const heading = { fill: MUTED, "font-weight": "bold" };

  const bars = scan.resolutions.flatMap((each, row) => {
    const y = top + (row + 0.5) * rowHeight;
    const end = Math.max(left + 1, xAt(-each.adjustedP));
    const fill = -each.adjustedP > threshold ? BLUE : "#b9bec6";
    return [
      label(30, y, String(each.resolution), "middle"),
      label(left - 12, y, counts[row], "end", { fill: MUTED }),
      svg("rect", { class: "bar", x: left, y: y - 0.33 * rowHeight, width: end - left, height: 0.66 * rowHeight, fill }),
      label(Math.max(end, xAt(threshold)) + 6, y, formatP(each.adjustedP)),
    ];
  });
  return chart(width, bottom + 26, "The smallest adjusted p of each resolution",
    label(0, 10, "Resolution", "start", heading), label(left - 12, 10, "Tables", "end", heading),
    label(left, 10, "Smallest adjusted p", "start", heading),
    ...bars,
    line(xAt(threshold), top - 3, xAt(threshold), bottom + 6, INK, { "stroke-dasharray": "4 3" }),
    label(xAt(threshold), bottom + 16, `α = ${alpha}`, "middle", { fill: MUTED, "font-size": 11 }));
}
