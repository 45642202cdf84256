// Draws the charts that io.epiloop.analysis.Chart describes.
(() => {
  const { element, figures, timeAxis } = window.epiloopCharts;
  const HEIGHT = 280;
  const Y_AXIS = 58;
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

  const isMain = (curve) => curve.role === "main";

  function tick(value) {
    if (value === null) return "";
    return value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(0) : compact.format(value);
  }

  // The library's own format has three decimals, which is too few for a small parameter.
  const plainTick = (value) => (Math.abs(value) < 1 ? tick(value) : value.toLocaleString("en"));

  function label(drawn, curve, view) {
    const scale = window.devicePixelRatio;
    Object.assign(drawn.ctx, { font: `${11 * scale}px system-ui, sans-serif`, textAlign: "left" });
    drawn.ctx.fillStyle = view.colour(curve.name);
    curve.labels.forEach((text, i) => {
      const [x, y] = [drawn.valToPos(curve.x[i], "x", true), drawn.valToPos(curve.y[i], "y", true)];
      drawn.ctx.fillText(text, x + 4 * scale, y - 8 * scale);
    });
  }

  // Points may share an x, which uPlot's own series cannot show.
  function scatter(drawn, curve, view) {
    const [scale, { ctx }] = [window.devicePixelRatio, drawn];
    const at = (x, y) => [drawn.valToPos(x, "x", true), drawn.valToPos(y, "y", true)];
    const [left, right, lower, upper] = curve.bands;
    const path = (...points) => {
      ctx.beginPath();
      points.forEach((point) => ctx.lineTo(...at(...point)));
      ctx.stroke();
    };
    ctx.setLineDash([]);
    Object.assign(ctx, { strokeStyle: view.colour(curve.name), fillStyle: view.colour(curve.name), lineWidth: 1.5 * scale });
    const dot = (x, y, radius) => {
      ctx.beginPath();
      ctx.arc(...at(x, y), radius * scale, 0, 2 * Math.PI);
      ctx.fill();
    };
    if (curve.role === "data") return curve.x.forEach((x, i) => dot(x, curve.y[i], 1.2));
    if (!left) return path(...curve.x.map((x, i) => [x, curve.y[i]]));
    curve.x.forEach((x, i) => {
      const y = curve.y[i];
      path([left[i] ?? x, y], [right[i] ?? x, y]);
      path([x, lower[i] ?? y], [x, upper[i] ?? y]);
      dot(x, y, 3.5);
    });
  }

  function plot(figure, chart, curves, view) {
    const visible = (values) => (view.log ? values.map((value) => (value > 0 ? value : null)) : values);
    const [isMap, isScatter] = [chart.kind === "map", chart.kind === "scatter"];
    const time = timeAxis(chart.start_date);
    const describeX = chart.describeX ?? (chart.start_date ? time.describe : figures);
    const xLabel = chart.start_date ? "date" : chart.x_label;
    const series = [{ label: xLabel, value: (_, x) => (x === null ? "–" : describeX(x)) }];
    const bands = [];
    for (const curve of curves) {
      const colour = view.colour(curve.name);
      const value = (_, y) => figures(y, chart.digits);
      const points = { show: isMap, size: 7, fill: colour };
      const look = {
        main: { stroke: colour, width: isMap ? 0.5 : 2, ...(isScatter && { paths: () => null }) },
        truth: { stroke: colour, width: 2, dash: [6, 5], class: "edge" },
        data: { stroke: colour, paths: () => null, points: { show: !isScatter, size: 4, fill: colour } },
        replicate: { stroke: colour + "70", width: 0.75, class: "edge" },
      };
      series.push({ label: curve.name, points, value, ...look[curve.role] });
      (isScatter ? [] : curve.bands).forEach((_, edge) => {
        series.push({ class: "edge", stroke: "transparent", points: { show: false } });
        if (edge % 2 === 1) bands.push({ series: [series.length - 1, series.length - 2], fill: colour + "24" });
      });
    }
    const tables = curves.map((curve) => [curve.x, ...[curve.y, ...(isScatter ? [] : curve.bands)].map(visible)]);
    const data = tables.length === 1 ? tables[0] : uPlot.join(tables);
    // Room for the labels of the outermost points.
    const padded = (axis, edge) => () => {
      const all = curves.flatMap((curve) => [curve[axis], ...curve.bands.slice(edge, edge + 2)].flat()).filter((end) => end !== null);
      const [low, high] = [Math.min(...all), Math.max(...all)];
      return [low, high].map((end, i) => end + (i ? 0.2 : -0.06) * (high - low || Math.abs(high) || 1));
    };
    const annotate = (drawn, curve) => [isScatter && scatter, label].forEach((step) => step && step(drawn, curve, view));
    const fromZero = (_, low, high) => uPlot.rangeNum(Math.min(low, 0), high > low || high > 0 ? high : 1, 0.05, true);
    const font = "13px system-ui, sans-serif";
    const axis = { font, labelFont: font, stroke: "#4a5565", grid: { stroke: "#eef0f4" } };
    const dates = {
      splits: (drawn, _, low, high) => time.ticks(low, high, drawn.width - Y_AXIS).map((each) => each.day),
      values: (drawn) => time.ticks(drawn.scales.x.min, drawn.scales.x.max, drawn.width - Y_AXIS).map((each) => each.text),
    };
    const options = {
      width: figure.clientWidth,
      height: HEIGHT,
      ...(chart.start_date && { padding: [null, 36, null, null] }),
      series,
      bands,
      cursor: { show: !isScatter, points: { show: false } },
      legend: { show: !isScatter },
      hooks: { draw: [(drawn) => curves.forEach((curve) => annotate(drawn, curve))] },
      scales: {
        x: { time: false, distr: isMap ? 3 : 1, ...(isScatter && { range: padded("x", 0) }) },
        y: isScatter ? { range: padded("y", 2) } : view.log ? { distr: 3 } : { range: fromZero },
      },
      axes: [
        { ...axis, size: 30, ...(chart.start_date ? dates : { label: xLabel, values: (_, ticks) => ticks.map(plainTick) }) },
        { ...axis, label: chart.y_label, size: Y_AXIS, values: (_, ticks) => ticks.map(tick) },
      ],
    };
    const drawn = new uPlot(options, data, figure);
    Object.assign(drawn.ctx.canvas, { role: "img", ariaLabel: `${chart.y_label} against ${xLabel}` });
    return drawn;
  }

  // One bar per curve, darker where its value is higher.
  function timeline(chart, curves, view, width) {
    const levels = curves.flatMap((curve) => curve.y);
    const [low, high] = [Math.min(0, ...levels), Math.max(...levels)];
    const last = Math.max(...curves.map((curve) => curve.x.at(-1)));
    const strips = curves.map((curve) => {
      const stops = curve.y.map((y, i) => {
        const alpha = Math.round((255 * (y - low)) / (high - low || 1)).toString(16).padStart(2, "0");
        const [from, to] = [curve.x[i], curve.x[i + 1] ?? curve.x[i]].map((x) => (100 * x) / last);
        return `${view.colour(curve.name)}${alpha} ${from}% ${to}%`;
      });
      const bar = element("div");
      bar.style.background = `linear-gradient(to right, ${stops.join(",")}, transparent 0)`;
      return element("div", { className: "strip" }, curve.name, bar);
    });
    const caption = `${chart.title}: timeline, from white (${figures(low, chart.digits)}) to full colour (${compact.format(high)})`;
    return element("figure", {}, element("figcaption", {}, caption), ...strips, timeAxis(chart.start_date).ruler(last, width));
  }

  /** Returns a function that replaces the charts in a grid. The view holds the reader's choices. */
  function plotsIn(grid, view) {
    const isShown = (curve) => !view.hidden.has(curve.name) && (view.singles || curve.role !== "replicate");
    let plots = [];
    return (charts) => {
      // The page must not shrink, and so scroll, while the charts are replaced.
      grid.style.minHeight = `${grid.offsetHeight}px`;
      plots.forEach((old) => old.destroy());
      const panels = charts
        .map((chart) => ({ chart, curves: chart.curves.filter(isShown) }))
        .filter((panel) => panel.curves.length > 0)
        .map((panel) => ({ ...panel, figure: element("figure", {}, element("figcaption", {}, panel.chart.title)) }));
      grid.replaceChildren(...panels.map((panel) => panel.figure));
      for (const { chart, curves, figure } of panels.filter((panel) => panel.chart.kind === "timeline")) {
        figure.after(timeline(chart, curves.filter(isMain), view, figure.clientWidth));
      }
      plots = panels.map(({ chart, curves, figure }) => plot(figure, chart, curves, view));
      requestAnimationFrame(() => (grid.style.minHeight = ""));
    };
  }

  Object.assign(window.epiloopCharts, { plotsIn });
})();
