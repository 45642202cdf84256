// Turns a chart into a drawing of lines and text that stands on its own: with its title and legend, and of one size on any screen.
(() => {
  const { element, plot, geometry, overlays, shapes, textWidth, fitted } = window.epiloopCharts;
  const [WIDTH, HEIGHT] = [760, 400];
  const [MARGIN, LEGEND_ROW, KEY] = [12, 20, 26];
  const GREY = "#4a5565";

  /** The stretches over which all columns have values. As in uPlot, null is a gap and undefined is an x of another curve. */
  function stretches(xs, ...columns) {
    const all = [[]];
    xs.forEach((x, i) => {
      const ys = columns.map((column) => column[i]);
      if (ys.includes(null)) all.push([]);
      else if (!ys.includes(undefined)) all.at(-1).push([x, ...ys]);
    });
    return all.filter((stretch) => stretch.length > 0);
  }

  function curveMarks(drawn, { at }) {
    const [xs] = drawn.data;
    const bands = drawn.bands.flatMap(({ series, colour }) =>
      stretches(xs, ...series.map((i) => drawn.data[i])).map((rows) => {
        const outline = [...rows.map(([x, upper]) => at(x, upper)), ...rows.map(([x, , lower]) => at(x, lower)).reverse()];
        return { path: `${shapes.line(outline)}Z`, fill: colour };
      }),
    );
    const curves = drawn.series.flatMap(({ look }, i) => {
      if (!look) return [];
      const parts = stretches(xs, drawn.data[i]).map((rows) => rows.map((row) => at(...row)));
      const lines = look.paths ? [] : [{ path: parts.map(shapes.line).join(""), stroke: look.stroke, width: look.width, dash: look.dash }];
      const dots = parts.flat().map((point) => shapes.dot(...point, look.points.size / 2));
      return [...lines, ...(look.points.show ? [{ path: dots.join(""), fill: look.points.fill }] : [])];
    });
    return [...bands, ...curves];
  }

  function axisMarks(drawn, { left, top, right, bottom, at }, chart) {
    const grid = (...points) => ({ path: shapes.line(points), stroke: "#e2e6ec" });
    const xs = drawn.ticks.x.flatMap(({ value, text }) => {
      const [x] = at(value, drawn.scales.y.min);
      return [grid([x, top], [x, bottom + 5]), { text, at: [x, bottom + 20], anchor: "middle", fill: GREY }];
    });
    const ys = drawn.ticks.y.flatMap(({ value, text }) => {
      const [, y] = at(drawn.scales.x.min, value);
      return [grid([left - 5, y], [right, y]), { text, at: [left - 9, y + 4], anchor: "end", fill: GREY }];
    });
    const across = chart.start_date ? [] : [{ text: chart.x_label, at: [(left + right) / 2, bottom + 42], anchor: "middle" }];
    return [...xs, ...ys, ...across, { text: chart.y_label, at: [22, (top + bottom) / 2], anchor: "middle", isUpright: true }];
  }

  function legend({ chart, curves, view }, top) {
    const named = chart.kind === "scatter" ? [] : curves.filter(({ role }) => role === "main" || role === "data");
    let [x, y] = [MARGIN, top];
    const marks = named.flatMap(({ name }) => {
      const width = KEY + textWidth(name) + 18;
      if (x > MARGIN && x + width > WIDTH) [x, y] = [MARGIN, y + LEGEND_ROW];
      x += width;
      return [{ path: shapes.box(x - width, y - 6, KEY - 6, 4), fill: view.colour(name) }, { text: name, at: [x - width + KEY, y] }];
    });
    return { marks, bottom: y + MARGIN };
  }

  /** It keeps the zoom of the chart on the page, and leaves out the curves that were switched off in its legend. */
  async function plotDrawing(onPage, shown) {
    const off = new Set(onPage.series.filter((series) => !series.show).map((series) => series.curve?.name));
    const remaining = shown.curves.filter((curve) => !off.has(curve.name));
    const content = { ...shown, curves: remaining.length > 0 ? remaining : shown.curves };
    const drawn = plot(element("div"), content, WIDTH, HEIGHT, 40);
    // uPlot lays itself out in a microtask.
    await Promise.resolve();
    drawn.batch(() => drawn.setScale("x", { min: onPage.scales.x.min, max: onPage.scales.x.max }));
    await Promise.resolve();
    const { chart } = content;
    const area = geometry(drawn);
    const key = legend(content, HEIGHT + MARGIN);
    const marks = [
      { text: fitted(chart.title, WIDTH - 60, 15), at: [MARGIN, 22], size: 15, isBold: true },
      ...axisMarks(drawn, area, chart),
      { clip: shapes.box(area.left - 4, area.top - 4, area.right - area.left + 8, area.bottom - area.top + 8), marks: curveMarks(drawn, area) },
      ...overlays(drawn, content),
      ...key.marks,
    ];
    drawn.destroy();
    const name = chart.kind === "scatter" ? `${chart.y_label} against ${chart.x_label}` : chart.title;
    return { title: chart.title, name, width: WIDTH, height: key.bottom, marks };
  }

  Object.assign(window.epiloopCharts, { plotDrawing });
})();
