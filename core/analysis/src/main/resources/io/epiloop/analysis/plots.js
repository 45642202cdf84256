// A grid of charts, each in a figure with its tools. A figure outlasts an update, and with it the focus and what the reader typed.
(() => {
  const { element, figures, timeAxis, plot, plotDrawing, saveButtons, captionOf } = window.epiloopCharts;
  const HEIGHT = 280;
  const MOST_LINES = 8;
  const STEPS = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

  const isMain = (curve) => curve.role === "main";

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
    const caption = `${chart.title}: timeline, from white (${figures(low, chart.digits)}) to full colour (${figures(high, 4)})`;
    return element("figure", {}, element("figcaption", {}, caption), ...strips, timeAxis(chart.start_date).ruler(last, width));
  }

  /** The usual way to fill a figure; a chart may bring its own as `render`. The cursor is where the keys have led. */
  function renderPlot(holder, content, cursor) {
    const drawn = plot(holder, content, holder.clientWidth, HEIGHT);
    const [xs] = drawn.data;
    const showCursor = () => drawn.setCursor({ left: Math.max(0, drawn.valToPos(xs[cursor.column], "x")), top: 0 });
    // uPlot lays itself out in a microtask.
    if (holder === document.activeElement && cursor.column < xs.length) queueMicrotask(showCursor);
    function onKey({ key, shiftKey }) {
      if (!(key in STEPS) || content.chart.kind === "scatter") return "";
      cursor.column = Math.max(0, Math.min(xs.length - 1, (cursor.column ?? -1) + STEPS[key] * (shiftKey ? 10 : 1)));
      showCursor();
      const read = (series, i) => `${series.label} ${series.value(drawn, drawn.data[i][cursor.column], i, cursor.column)}`;
      return drawn.series.flatMap((series, i) => (series.class === "edge" ? [] : [read(series, i)])).join("; ");
    }
    return { onKey, drawing: () => plotDrawing(drawn, content), destroy: () => drawn.destroy() };
  }

  function panelFor({ title, kind }, view) {
    const holder = element("div", { className: "plot", tabIndex: kind === "scatter" ? -1 : 0, role: "group" });
    const spoken = element("span", { className: "spoken", role: "status" });
    const key = element("p", { className: "levels" });
    const level = element("input", { type: "number", step: "any", hidden: true, placeholder: "at", ariaLabel: `Level of the line on ${title}` });
    const addLine = element("button", { type: "button", ariaLabel: `Draw a capacity line on ${title}`, title: "Draw a capacity line" }, "Line");
    const hasLevels = kind !== "scatter" && kind !== "grid";
    const tools = [...(hasLevels ? [level, addLine] : []), ...saveButtons(title, () => rendered.drawing())];
    const figure = element("figure", {}, captionOf(title, ...tools), holder, key, spoken);
    const cursor = {};
    let latest, rendered;

    function draw(chart, curves) {
      latest = [chart, curves];
      const value = level.valueAsNumber;
      const typed = level.hidden || Number.isNaN(value) ? [] : [{ kind: "capacity", value, text: figures(value), colour: "#1c2430", isAlwaysShown: true }];
      const all = hasLevels ? view.linesOf(chart, curves) : [];
      const kept = all.length > MOST_LINES ? all.filter((line) => line.kind === "capacity").slice(0, MOST_LINES) : all;
      const lines = [...typed, ...kept];
      key.textContent = [
        lines.length > 0 && `Dashed: ${lines.map(({ text, whose = "" }) => text + whose).join("; ")}.`,
        kept.length < all.length && `${all.length - kept.length} more lines would hide the curves; untick some variants to see them.`,
      ].filter(Boolean).join(" ");
      holder.ariaLabel = `${title}. Arrow keys read its values.`;
      // The page must not shrink, and so scroll, while the chart is replaced.
      holder.style.minHeight = `${holder.offsetHeight}px`;
      rendered?.destroy();
      rendered = (chart.render ?? renderPlot)(holder, { chart, curves, lines, view }, cursor);
      requestAnimationFrame(() => (holder.style.minHeight = ""));
    }

    level.oninput = () => draw(...latest);
    addLine.ariaExpanded = false;
    addLine.onclick = () => {
      addLine.ariaExpanded = level.hidden;
      level.hidden = !level.hidden;
      level.focus();
      draw(...latest);
    };
    holder.onkeydown = (event) => {
      const text = event.altKey || event.ctrlKey || event.metaKey ? "" : rendered.onKey(event);
      if (!text) return;
      event.preventDefault();
      spoken.textContent = text;
    };
    return { figure, draw, destroy: () => rendered?.destroy() };
  }

  /** Returns a function that replaces the charts in a grid. The view holds the reader's choices. */
  function plotsIn(grid, view) {
    const isShown = (curve) => !view.hidden.has(curve.name) && (view.singles || curve.role !== "replicate");
    let panels = new Map();
    return (charts) => {
      const old = panels;
      panels = new Map();
      const shown = charts
        .map((chart) => ({ chart, curves: chart.curves.filter(isShown) }))
        .filter(({ chart, curves }) => chart.render || curves.length > 0)
        .map(({ chart, curves }) => {
          let id = `${chart.kind} ${chart.title}`;
          while (panels.has(id)) id += "+";
          panels.set(id, old.get(id) ?? panelFor(chart, view));
          return { chart, curves, panel: panels.get(id), strips: chart.kind === "timeline" ? [element("figure")] : [] };
        });
      old.forEach((panel, id) => panels.has(id) || panel.destroy());
      const nodes = shown.flatMap(({ panel, strips }) => [panel.figure, ...strips]);
      [...grid.children].filter((node) => !nodes.includes(node)).forEach((node) => node.remove());
      nodes.forEach((node, i) => grid.children[i] === node || grid.insertBefore(node, grid.children[i] ?? null));
      for (const { chart, curves, panel, strips } of shown) {
        strips.forEach((place) => place.replaceWith(timeline(chart, curves.filter(isMain), view, place.clientWidth)));
        panel.draw(chart, curves);
      }
    };
  }

  Object.assign(window.epiloopCharts, { plotsIn });
})();
