"use strict";
// Draws the charts that io.epiloop.analysis.Chart describes. Names reach the page as text nodes only.
(() => {
  // Okabe and Ito's palette, which people with any common colour blindness can tell apart.
  const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c8c00"];
  const HEIGHT = 280;
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
  const precise = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });

  const isMain = (curve) => curve.role === "main";

  function element(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  }

  function tick(value) {
    if (value === null) return "";
    return value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(0) : compact.format(value);
  }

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
    if (!left) return path(...curve.x.map((x, i) => [x, curve.y[i]]));
    curve.x.forEach((x, i) => {
      const y = curve.y[i];
      path([left[i] ?? x, y], [right[i] ?? x, y]);
      path([x, lower[i] ?? y], [x, upper[i] ?? y]);
      ctx.beginPath();
      ctx.arc(...at(x, y), 3.5 * scale, 0, 2 * Math.PI);
      ctx.fill();
    });
  }

  function plot(figure, chart, curves, view) {
    const visible = (values) => (view.log ? values.map((value) => (value > 0 ? value : null)) : values);
    const [isMap, isScatter] = [chart.kind === "map", chart.kind === "scatter"];
    const series = [{ label: chart.x_label }];
    const bands = [];
    for (const curve of curves) {
      const colour = view.colour(curve.name);
      const value = (_, y) => (y === null ? "–" : precise.format(y));
      const points = { show: isMap, size: 7, fill: colour };
      const look = {
        main: { stroke: colour, width: isMap ? 0.5 : 2, ...(isScatter && { paths: () => null }) },
        truth: { stroke: colour, width: 2, dash: [6, 5], class: "edge" },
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
    const options = {
      width: figure.clientWidth,
      height: HEIGHT,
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
        { ...axis, label: chart.x_label, size: 30 },
        { ...axis, label: chart.y_label, size: 58, values: (_, ticks) => ticks.map(tick) },
      ],
    };
    const drawn = new uPlot(options, data, figure);
    Object.assign(drawn.ctx.canvas, { role: "img", ariaLabel: `${chart.y_label} against ${chart.x_label}` });
    return drawn;
  }

  // One bar per curve, darker where its value is higher.
  function timeline(chart, curves, view) {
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
    const day = (share) => precise.format(last > 20 ? Math.round(share * last) : share * last);
    const days = [0, 0.25, 0.5, 0.75, 1].map((share) => element("span", {}, `day ${day(share)}`));
    const caption = `${chart.title}: timeline, from white (${precise.format(low)}) to full colour (${compact.format(high)})`;
    return element("figure", {}, element("figcaption", {}, caption), ...strips, element("div", { className: "strip-axis" }, ...days));
  }

  function checkbox(checked, onChange, ...label) {
    const box = element("input", { type: "checkbox", checked, onchange: () => onChange(box.checked) });
    return element("label", {}, box, ...label);
  }

  /** Returns a function that shows charts in the container. The reader's choices outlast each update. */
  function mount(container, { signal, controls = true } = {}) {
    const names = [];
    const colour = (name) => COLOURS[names.indexOf(name) % COLOURS.length];
    const view = { log: false, singles: true, hidden: new Set(), colour };
    const isShown = (curve) => !view.hidden.has(curve.name) && (view.singles || curve.role !== "replicate");
    const option = (key, text) => checkbox(view[key], (on) => draw((view[key] = on)), text);
    const [scale, singles] = [option("log", " log scale"), option("singles", " single replicates")];
    const grid = element("div", { className: "grid" });
    let charts = [];
    let plots = [];

    function draw() {
      // The page must not shrink, and so scroll, while the charts are replaced.
      grid.style.minHeight = `${grid.offsetHeight}px`;
      plots.forEach((old) => old.destroy());
      const panels = charts
        .map((chart) => ({ chart, curves: chart.curves.filter(isShown) }))
        .filter((panel) => panel.curves.length > 0)
        .map((panel) => ({ ...panel, figure: element("figure", {}, element("figcaption", {}, panel.chart.title)) }));
      const figures = ({ chart, curves, figure }) =>
        chart.kind === "timeline" ? [figure, timeline(chart, curves.filter(isMain), view)] : [figure];
      grid.replaceChildren(...panels.flatMap(figures));
      plots = panels.map(({ chart, curves, figure }) => plot(figure, chart, curves, view));
      requestAnimationFrame(() => (grid.style.minHeight = ""));
    }

    function addToggle(name) {
      names.push(name);
      const swatch = element("span", { className: "swatch" });
      swatch.style.background = colour(name);
      scale.before(checkbox(true, (on) => draw(view.hidden[on ? "delete" : "add"](name)), swatch, name));
    }

    const bar = element("div", { className: "controls" }, scale, singles);
    container.append(...(controls ? [bar] : []), grid);
    const resize = () => plots.forEach((each) => each.setSize({ width: each.root.parentNode.clientWidth, height: HEIGHT }));
    window.addEventListener("resize", resize, { signal });
    return (latest) => {
      charts = latest;
      const curves = charts.flatMap((chart) => chart.curves);
      curves.forEach((curve) => names.includes(curve.name) || addToggle(curve.name));
      singles.hidden = !curves.some((curve) => curve.role === "replicate");
      draw();
    };
  }

  window.epiloopCharts = { element, mount };
  for (const data of document.querySelectorAll("script.charts")) {
    const container = element("section");
    data.after(container);
    const charts = JSON.parse(data.textContent);
    mount(container, { controls: charts.some((chart) => chart.kind !== "scatter") })(charts);
  }
})();
