// Puts charts on a page, under the controls that they share.
(() => {
  const { element, checkbox, figures, onNewWidth, palette, plotsIn, strataIn, variantPicker } = window.epiloopCharts;
  const MOST_NAMED = 2;

  /** Labels may stand in any order: `I.old.north` is `I.north.old`. */
  function seriesKey(name) {
    const [quantity, ...labels] = name.split(".");
    return [quantity, ...labels.sort()].join(".");
  }

  /** The capacities and thresholds by series, each with the variants that have it. */
  function levelsOf({ names, lines }) {
    const bySeries = new Map();
    for (const [position, series, kind, value] of lines) {
      const levels = bySeries.get(seriesKey(series)) ?? new Map();
      const level = levels.get(`${kind} ${value}`) ?? { kind, value, owners: [] };
      level.owners.push(names[position]);
      bySeries.set(seriesKey(series), levels.set(`${kind} ${value}`, level));
    }
    return bySeries;
  }

  /** A line that belongs to one variant has its colour, and one that all share names none. */
  function linesAmong(levels, curves, colour) {
    const shown = new Set(curves.map((curve) => curve.name));
    return [...levels.values()].flatMap(({ kind, value, owners: all }) => {
      const owners = all.filter((name) => shown.has(name));
      const whose = owners.length === shown.size ? "" : ` (${owners.length > MOST_NAMED ? `${owners.length} variants` : owners.join(", ")})`;
      const line = { kind, value, text: `${kind} ${figures(value)}`, whose, colour: whose && owners.length === 1 ? colour(owners[0]) : "#1c2430" };
      return owners.length === 0 ? [] : [line];
    });
  }

  /**
   * Returns a function that shows charts in the container. The reader's choices outlast each update. The function has:
   * - `variants`, which takes what VariantsView writes. Called before any chart, it fixes the colours.
   * - `byStratum`, which shows a StrataView below the charts.
   * - `toggle` and `isCharted`, which take a variant's name.
   *
   * `onChoose` gets the positions of the variants whose curves are needed, and `onTick` hears when others are shown.
   */
  function mount(container, { signal, controls = true, onChoose = () => {}, onTick = () => {} } = {}) {
    const colours = palette();
    let levels = new Map();
    const linesOf = (chart, curves) => linesAmong((view.lines && levels.get(seriesKey(chart.series ?? chart.title))) || [], curves, colours.colour);
    const view = { log: false, singles: true, lines: true, hidden: new Set(), ...colours, linesOf };
    const option = (key, text) => checkbox(view[key], (on) => draw((view[key] = on)), text);
    const [scale, singles, lines] = [option("log", " log scale"), option("singles", " single replicates"), option("lines", " capacities and thresholds")];
    const picker = variantPicker(view, () => onTick(draw()), onChoose);
    const grid = element("div", { className: "grid" });
    const showCharts = plotsIn(grid, view);
    let charts = [];
    let strata = null;
    let showStrata = null;

    function drawTotals() {
      const all = [...(strata?.averages ?? []), ...charts];
      const curves = all.flatMap((chart) => chart.curves);
      [...curves, ...(strata?.variants ?? [])].forEach(({ name }) => picker.meet(name));
      singles.hidden = !curves.some((curve) => curve.role === "replicate") && !strata?.breakdowns.some((each) => each.replicates);
      lines.hidden = levels.size === 0;
      showCharts(all.sort((a, b) => (b.kind === "timeline") - (a.kind === "timeline")));
    }

    function draw() {
      drawTotals();
      if (strata) (showStrata ??= strataIn(container, view))(strata);
    }

    function variants(latest) {
      colours.setVariants(latest);
      if (!controls) return;
      levels = levelsOf(latest);
      picker.setVariants(latest);
    }

    const bar = element("div", { className: "controls" }, ...picker.nodes, scale, singles, lines);
    container.append(...(controls ? [bar] : []), grid);
    onNewWidth(container, draw, signal);
    return Object.assign((latest) => drawTotals((charts = latest)), {
      variants,
      byStratum: (latest) => draw((strata = latest)),
      toggle: picker.toggle,
      isCharted: (name) => !view.hidden.has(name),
    });
  }

  Object.assign(window.epiloopCharts, { mount });
})();
