/** The column pair that the reader picked in a heat map, and the parts of the page that follow it. */
class PairFilter {
  /** @type {OfPair | null} */
  picked = null;

  /** @type {(() => void)[]} */
  #followers = [];

  /** Runs `draw` now and after each change. @param {() => void} draw */
  follow(draw) {
    this.#followers.push(draw);
    draw();
  }

  /** Picks a pair, or lets go of the one that is picked already. @param {OfPair | null} pair */
  toggle(pair) {
    this.picked = pair?.pair === this.picked?.pair ? null : pair;
    this.#followers.forEach((draw) => draw());
  }

  /** @param {OfPair} item */
  admits(item) {
    return this.picked === null || [item.pair, ...item.furtherPairs ?? []].includes(this.picked.pair);
  }

  /** A bar that stays in view while a pair is picked, so that a filtered page is never taken for the whole. */
  banner() {
    const bar = html("div", { id: "filter", role: "status" });
    this.follow(() => {
      bar.hidden = this.picked === null;
      if (this.picked === null) return;
      bar.replaceChildren(
        html("span", {}, "Showing only ", html("strong", {}, pairName(this.picked))),
        html("a", { href: "#findings" }, "Go to the findings"),
        button("Show all pairs", () => this.toggle(null)));
    });
    return bar;
  }
}
