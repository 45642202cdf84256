// Plots what SweepView writes: outcomes against the swept values, as lines or as a heat map.
(() => {
  const { element, labelled, offer, onNewWidth, palette, nthColour, shade, hex, plotsIn, renderSweepMap } = window.epiloopCharts;
  /** The dimension of the variants as they are written. No swept parameter may have this name. */
  const VARIANT = "variant";
  const [MOST_LINES, MOST_AT_ONCE, MOST_BASELINES, FEWEST_FOR_A_MAP] = [10, 6, 4, 5];
  const LINES = "Means with their 95% intervals.";
  const MAP = "The colour is the mean. Click a cell, or press Enter on it, to add its variant to the charts over time; a frame marks those.";

  const evenlySpaced = (all, most) => (all.length <= most ? all : Array.from({ length: most }, (_, i) => all[Math.round((i * (all.length - 1)) / (most - 1))]));
  const describe = ([, , , text, interval]) => (interval ? `${text} (${interval})` : text);

  function valuesOf(points, dimension) {
    const values = [...new Set(points.map((point) => point.at.get(dimension)))].filter((value) => value !== undefined);
    return dimension === VARIANT ? values : values.sort((a, b) => a - b);
  }

  /** Values such as 1, 10, 100 are spread more evenly by their logarithms. */
  function suitsLogScale(values) {
    const widestGap = (all) => Math.max(...all.slice(1).map((value, i) => value - all[i])) / (all.at(-1) - all[0]);
    return values.length > 2 && values[0] > 0 && values.at(-1) >= 16 * values[0] && widestGap(values.map(Math.log)) < widestGap(values);
  }

  /** The points in groups that share a value of one dimension. Those without that dimension form a last group. */
  function groupsOf(points, by) {
    const label = (value) => (value === undefined ? (by ? `${by} not swept` : "mean") : by === VARIANT ? value : `${by}=${value}`);
    return [...valuesOf(points, by), undefined]
      .map((value) => ({ value, name: label(value), points: points.filter((point) => point.at.get(by) === value) }))
      .filter((group) => group.points.length > 0);
  }

  function lineChart({ name, estimates }, groups, across) {
    const curves = groups.flatMap((group) => {
      const points = group.points.filter((point) => estimates[point.position]).sort((a, b) => a.at.get(across) - b.at.get(across));
      const column = (i) => points.map((point) => estimates[point.position][i]);
      const texts = points.map((point) => describe(estimates[point.position]));
      const curve = { name: group.name, role: "main", x: points.map((point) => point.at.get(across)), y: column(0), bands: [column(1), column(2)], labels: [], texts };
      return points.length === 0 ? [] : [curve];
    });
    const isLogX = suitsLogScale(valuesOf(groups.flatMap((group) => group.points), across));
    return { title: `${name} against ${across}`, x_label: across, y_label: name, kind: "sweep", isLogX, describeX: String, estimates, curves };
  }

  function mapChart({ name, estimates }, groups, [across, by], mark) {
    const columns = valuesOf(groups.flatMap((group) => group.points), across);
    const cells = groups.flatMap((group, row) =>
      group.points.flatMap((point) => {
        const estimate = estimates[point.position];
        const place = { row, column: columns.indexOf(point.at.get(across)), name: point.name, ...mark(point.name) };
        return estimate ? [{ ...place, mean: estimate[0], text: estimate[3], description: `${name} ${describe(estimate)}` }] : [];
      }),
    );
    const axes = { x_label: across, y_label: by, columns: columns.map(String), rows: groups.map((group) => String(group.value ?? "–")) };
    return { title: `${name} by ${across} and ${by}`, kind: "grid", ...axes, cells, curves: [], render: renderSweepMap };
  }

  /** Returns a function that takes what VariantsView writes, or nothing to draw the same again. `overTime` is what `mount` returned. */
  function sweepIn(container, overTime, { signal } = {}) {
    const select = (name) => element("select", { name, onchange: () => draw() });
    const [outcome, form, across, by] = ["outcome", "form", "swept", "by"].map(select);
    const [formLabel, byLabel] = [labelled("Show", form), labelled("", by)];
    const choices = element("div", { className: "choices" }, labelled("Outcome", outcome), formLabel, labelled("Across", across), byLabel);
    const [note, grid] = [element("p"), element("div", { className: "grid" })];
    const section = element("section", { className: "sweep", hidden: true }, element("h2", {}, "The sweep"), note, choices, grid);
    const [colours, fixed] = [palette(), new Map()];
    let [run, lineColours, baselines] = [null, new Map(), []];
    const linesOf = ({ estimates }) =>
      baselines
        .filter(({ position }) => Number.isFinite(estimates[position]?.[0]))
        .map(({ name, position }) => ({ value: estimates[position][0], text: `${name} ${estimates[position][3]}`, colour: colours.colour(name) }));
    const showCharts = plotsIn(grid, { hidden: new Set(), colour: (name) => lineColours.get(name), linesOf });

    /** Each further dimension is held at one value, which the reader chooses. Returns the points at those values. */
    function hold(points, dimensions) {
      fixed.forEach((label, dimension) => (label.hidden = !dimensions.includes(dimension)));
      return dimensions.reduce((left, dimension) => {
        if (!fixed.has(dimension)) choices.append(fixed.set(dimension, labelled(`${dimension} =`, select("held"))).get(dimension));
        const choice = fixed.get(dimension).lastChild;
        offer(choice, valuesOf(left, dimension));
        fixed.get(dimension).hidden = choice.length === 0;
        return left.filter((point) => !point.at.has(dimension) || String(point.at.get(dimension)) === choice.value);
      }, points);
    }

    function draw() {
      section.hidden = !run?.sweep;
      if (section.hidden) return;
      const { swept, outcomes } = run.sweep;
      const all = run.names.map((name, position) => ({ name, position, at: new Map([...Object.entries(swept[position]), [VARIANT, name.split("[")[0]]]) }));
      const unswept = all.filter((point) => point.at.size === 1);
      baselines = unswept.length > MOST_BASELINES ? [] : unswept;
      const count = (dimension, among = all) => valuesOf(among, dimension).length;
      const parameters = [...new Set(swept.flatMap(Object.keys))];
      offer(across, parameters, [...parameters].sort((a, b) => count(b) - count(a))[0]);
      const along = all.filter((point) => point.at.has(across.value));
      const others = [...parameters, VARIANT].filter((each) => each !== across.value && count(each, along) > 1);
      offer(by, others);
      const suitsMap = by.value !== VARIANT && Math.min(count(by.value), count(across.value)) >= FEWEST_FOR_A_MAP;
      offer(form, [["lines", "lines"], ...(others.length > 0 ? [["map", "heat map"]] : [])], suitsMap ? "map" : "lines");
      offer(outcome, [...(outcomes.length > 1 ? [["", outcomes.length > MOST_AT_ONCE ? `the first ${MOST_AT_ONCE}` : "all"]] : []), ...outcomes.map(({ name }) => name)]);
      formLabel.hidden = byLabel.hidden = others.length === 0;
      byLabel.firstChild.textContent = form.value === "map" ? "Up " : "A line for each ";

      const groups = groupsOf(hold(along, others.filter((each) => each !== by.value)), by.value);
      const chosen = outcomes.filter(({ name }) => !outcome.value || name === outcome.value).slice(0, MOST_AT_ONCE);
      if (form.value === "map") {
        const mark = (name) => ({ isCharted: overTime.isCharted(name), colour: colours.colour(name) });
        note.textContent = MAP;
        return showCharts(chosen.map((each) => ({ ...mapChart(each, groups, [across.value, by.value], mark), onPick: overTime.toggle })));
      }
      const lines = evenlySpaced(groups, MOST_LINES);
      const isOrdered = by.value && by.value !== VARIANT;
      lineColours = new Map(lines.map(({ name }, i) => [name, isOrdered ? hex(shade(0.35 + (0.65 * i) / (lines.length - 1 || 1))) : nthColour(i)]));
      note.textContent = LINES + (lines.length < groups.length ? ` These are ${lines.length} of ${groups.length} lines; the heat map has all.` : "");
      return showCharts(chosen.map((each) => lineChart(each, lines, across.value)));
    }

    container.append(section);
    onNewWidth(section, draw, signal);
    return (latest = run) => {
      run = latest;
      if (run) colours.setVariants(run);
      draw();
    };
  }

  Object.assign(window.epiloopCharts, { sweepIn });
})();
