// Draws one chart that io.epiloop.analysis.Chart describes, with uPlot.
(() => {
  const { figures, timeAxis, overlays, paint } = window.epiloopCharts;
  const Y_AXIS = 58;
  /** A capacity or a threshold further above the curves than this would flatten them, so the axis does not reach for it. */
  const FURTHEST_LINE = 4;
  /** The median of random replicates is not known to more. */
  const RANDOM_DIGITS = 3;
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

  function tick(value) {
    if (value === null) return "";
    return value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(0) : compact.format(value);
  }

  // The library's own format has three decimals, which is too few for a small parameter.
  const plainTick = (value) => (value === null || Math.abs(value) < 1 ? tick(value) : value.toLocaleString("en"));

  function lookOf(curve, { kind }, colour) {
    const looks = {
      main: { stroke: colour, width: kind === "map" ? 0.5 : 2, points: { show: kind === "map" || kind === "sweep", size: 7, fill: colour } },
      truth: { stroke: colour, width: 2, dash: [6, 5], class: "edge" },
      data: { stroke: colour, paths: () => null, points: { show: kind !== "scatter", size: 4, fill: colour } },
      replicate: { stroke: colour + "70", width: 0.75, class: "edge" },
    };
    return { points: { show: false }, ...looks[curve.role], ...(kind === "scatter" && { paths: () => null }) };
  }

  /** A value in the legend has the digits that its bands support. */
  function describer(curve, chart) {
    const [lower, upper] = curve.bands;
    return (drawn, y, _, index) => {
      if (y === null || y === undefined) return "–";
      const x = drawn.data[0][index];
      const i = lower ? curve.x.indexOf(x) : -1;
      if (curve.texts) return curve.texts[i];
      const width = i < 0 ? 0 : upper[i] - lower[i];
      const digits = width > 0 ? Math.max(RANDOM_DIGITS, 2 + Math.ceil(Math.log10(Math.abs(y) / width))) : Infinity;
      return figures(y, Math.min(digits, curve.digits ?? chart.digits ?? 6));
    };
  }

  function scalesOf({ chart, curves, lines, view }) {
    // Room for the labels of the outermost points.
    const padded = (axis, edge) => () => {
      const all = curves.flatMap((curve) => [curve[axis], ...curve.bands.slice(edge, edge + 2)].flat()).filter((end) => end !== null);
      const [low, high] = [Math.min(...all), Math.max(...all)];
      return [low, high].map((end, i) => end + (i ? 0.2 : -0.06) * (high - low || Math.abs(high) || 1));
    };
    function withLines(_, least, most) {
      const near = lines.filter((line) => line.isAlwaysShown || line.value <= FURTHEST_LINE * most).map((line) => line.value);
      const ends = [least, most, ...near].filter((value) => value !== null && (!view.log || value > 0));
      const [low, high] = [Math.min(...ends), Math.max(...ends)];
      if (ends.length === 0) return [null, null];
      if (view.log) return uPlot.rangeLog(low, high, 10, false);
      if (chart.kind === "sweep") return uPlot.rangeNum(low, high, 0.08, true);
      return uPlot.rangeNum(Math.min(low, 0), high > low || high > 0 ? high : 1, 0.05, true);
    }
    if (chart.kind === "scatter") return { x: { time: false, range: padded("x", 0) }, y: { range: padded("y", 2) } };
    return { x: { time: false, distr: chart.kind === "map" || chart.isLogX ? 3 : 1 }, y: { distr: view.log ? 3 : 1, range: withLines } };
  }

  /** Records the ticks in `shown`, for plot-export.js. */
  function axesOf(chart, time, shown) {
    const font = "13px system-ui, sans-serif";
    const axis = { font, labelFont: font, stroke: "#4a5565", grid: { stroke: "#eef0f4" } };
    const dates = (drawn) => time.ticks(drawn.scales.x.min, drawn.scales.x.max, drawn.width - Y_AXIS);
    const recorded = (name, textsOf) => (drawn, values) => {
      const texts = textsOf(values, drawn);
      shown[name] = values.map((value, i) => ({ value, text: texts[i] })).filter(({ value }) => value !== null);
      return texts;
    };
    const x = chart.start_date
      ? { splits: (drawn) => dates(drawn).map((each) => each.day), values: recorded("x", (_, drawn) => dates(drawn).map((each) => each.text)) }
      : { label: chart.x_label, values: recorded("x", (values) => values.map(plainTick)) };
    return [
      { ...axis, size: 30, ...x },
      { ...axis, label: chart.y_label, size: Y_AXIS, values: recorded("y", (values) => values.map(tick)) },
    ];
  }

  /** The content is {chart, curves, lines, view}. Each series of the result has its `look`, and the result has its `ticks`. */
  function plot(holder, content, width, height, headroom = null) {
    const { chart, curves, view } = content;
    const visible = (values) => (view.log ? values.map((value) => (value > 0 ? value : null)) : values);
    const isScatter = chart.kind === "scatter";
    const time = timeAxis(chart.start_date);
    const describeX = chart.describeX ?? (chart.start_date ? time.describe : figures);
    const xLabel = chart.start_date ? "date" : chart.x_label;
    const series = [{ label: xLabel, value: (_, x) => (x === null ? "–" : describeX(x)) }];
    const [bands, ticks] = [[], { x: [], y: [] }];
    for (const curve of curves) {
      const colour = view.colour(curve.name);
      const look = lookOf(curve, chart, colour);
      series.push({ label: curve.name, value: describer(curve, chart), ...lookOf(curve, chart, colour), look, curve });
      (isScatter ? [] : curve.bands).forEach((_, edge) => {
        series.push({ class: "edge", stroke: "transparent", points: { show: false } });
        if (edge % 2 === 1) bands.push({ series: [series.length - 1, series.length - 2], fill: colour + "24", colour: colour + "24" });
      });
    }
    const tables = curves.map((curve) => [curve.x, ...[curve.y, ...(isScatter ? [] : curve.bands)].map(visible)]);
    const options = {
      width,
      height,
      padding: [headroom, chart.start_date ? 36 : null, null, null],
      series,
      bands,
      cursor: { show: !isScatter, points: { show: false } },
      legend: { show: !isScatter },
      hooks: { draw: [(drawn) => paint(drawn.ctx, overlays(drawn, content), uPlot.pxRatio)] },
      scales: scalesOf(content),
      axes: axesOf(chart, time, ticks),
    };
    const drawn = new uPlot(options, tables.length === 1 ? tables[0] : uPlot.join(tables), holder);
    Object.assign(drawn.ctx.canvas, { role: "img", ariaLabel: `${chart.y_label} against ${xLabel}` });
    return Object.assign(drawn, { ticks });
  }

  Object.assign(window.epiloopCharts, { plot });
})();
