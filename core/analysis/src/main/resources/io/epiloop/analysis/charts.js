// Puts charts on a page, under the controls that they share.
(() => {
  const { element, checkbox, plotsIn, strataIn } = window.epiloopCharts;
  // Okabe and Ito's palette, which people with any common colour blindness can tell apart.
  const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c8c00"];

  /**
   * Returns a function that shows charts in the container. Its `byStratum` shows a StrataView below them. The reader's choices
   * outlast each update.
   */
  function mount(container, { signal, controls = true } = {}) {
    const names = [];
    const colour = (name) => COLOURS[names.indexOf(name) % COLOURS.length];
    const view = { log: false, singles: true, hidden: new Set(), colour };
    const option = (key, text) => checkbox(view[key], (on) => draw((view[key] = on)), text);
    const [scale, singles] = [option("log", " log scale"), option("singles", " single replicates")];
    const grid = element("div", { className: "grid" });
    const showCharts = plotsIn(grid, view);
    let charts = [];
    let strata = null;
    let showStrata = null;
    let width = 0;

    function drawTotals() {
      const all = [...(strata?.averages ?? []), ...charts];
      const curves = all.flatMap((chart) => chart.curves);
      [...curves, ...(strata?.variants ?? [])].forEach(({ name }) => names.includes(name) || addToggle(name));
      singles.hidden = !curves.some((curve) => curve.role === "replicate") && !strata?.breakdowns.some((each) => each.replicates);
      width = container.clientWidth;
      showCharts(all.sort((a, b) => (b.kind === "timeline") - (a.kind === "timeline")));
    }

    function draw() {
      drawTotals();
      if (strata) (showStrata ??= strataIn(container, view))(strata);
    }

    function addToggle(name) {
      names.push(name);
      const swatch = element("span", { className: "swatch" });
      swatch.style.background = colour(name);
      scale.before(checkbox(true, (on) => draw(view.hidden[on ? "delete" : "add"](name)), swatch, name));
    }

    const bar = element("div", { className: "controls" }, scale, singles);
    container.append(...(controls ? [bar] : []), grid);
    // A phone also reports a resize when its address bar or keyboard moves.
    window.addEventListener("resize", () => container.clientWidth === width || draw(), { signal });
    const show = (latest) => drawTotals((charts = latest));
    show.byStratum = (latest) => draw((strata = latest));
    return show;
  }

  Object.assign(window.epiloopCharts, { mount });
  for (const data of document.querySelectorAll("script.charts")) {
    const strata = data.nextElementSibling?.matches("script.strata") ? data.nextElementSibling : null;
    const container = element("section");
    data.after(container);
    const charts = JSON.parse(data.textContent);
    const show = mount(container, { controls: strata !== null || charts.some((chart) => chart.kind !== "scatter") });
    show(charts);
    if (strata) show.byStratum(JSON.parse(strata.textContent));
  }
})();
