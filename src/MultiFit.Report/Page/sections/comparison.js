// Whether a cohort's groups differ.

/** @param {ComparisonData} comparison @param {PairFilter} filter */
function comparisonSection(comparison, filter) {
  const relabelled = comparison.within ? `among the samples of each ${comparison.within}` : "among the samples";
  const shown = comparison.differing
    ? leadingShare(comparison.tables.length, comparison.differing, "differing table")
    : " No table differs significantly. These come nearest, and chance alone would make the nearest look somewhat apart.";
  return section("comparison", `Do the groups differ by ${comparison.column}?`,
    `Each dot is one sample. A table's p is adjusted for all ${plural(comparison.tested, "table")} compared, `
    + `by dealing the groups out again ${relabelled}.${shown}`,
    ...pairCards(comparison.tables, (table) => comparedCard(comparison, table), filter));
}

/** @param {ComparisonData} comparison @param {ComparedData} table */
function comparedCard(comparison, table) {
  const means = comparison.groups.flatMap((group, number) =>
    [html("strong", {}, formatRatio(table.means[number])), ` in ${group.name}, `]);
  const drawn = comparison.samples.length;
  const all = comparison.groups.reduce((sum, group) => sum + group.samples, 0);
  const joined = comparison.within && drawn <= MOST_JOINED_SAMPLES;
  const caption = "Bars mark each group's geometric mean, and the dotted line no dependence."
    + (joined ? ` Lines join the samples of one ${comparison.within}.` : "")
    + (drawn < all ? ` ${formatCount(drawn)} of ${plural(all, "sample")} are drawn.` : "");
  return html("article", { class: "card" },
    regionHeading(table),
    html("p", {}, "Odds ratio ", ...means, adjustedPText(table), comparison.differing ? "" : " (not significant)"),
    new Figure(`compared ${pairName(table)}`).show(dotPlot(comparison, table), caption));
}
