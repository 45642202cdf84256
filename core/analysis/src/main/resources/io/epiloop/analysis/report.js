// Draws the JSON that Page has put into a report, each where it stands.
(() => {
  const { element, mount, costMapIn, sweepIn, flowDiagram, unpack } = window.epiloopCharts;
  // As SpareVariants packs them.
  const [DIGITS, DIGITS_OF_DAYS] = [4, 9];

  const read = (script) => script && JSON.parse(script.textContent);
  const sectionAfter = (script) => script.insertAdjacentElement("afterend", element("section"));
  const variantsScript = document.querySelector("script.variants");
  const variants = read(variantsScript);

  /** The charts with the curves of some more variants. */
  function withSpares(charts, positions) {
    const chosen = (variants.spares ?? []).filter(({ name }) => positions.includes(variants.names.indexOf(name)));
    return charts.map((chart) => {
      const added = chosen.filter(({ series }) => Object.hasOwn(series, chart.title)).map(({ name, days, series }) => {
        const [y, ...bands] = series[chart.title].split(" ").map((text) => unpack(text, DIGITS));
        return { name, role: "main", x: unpack(days, DIGITS_OF_DAYS), y, bands, labels: [], digits: DIGITS };
      });
      return { ...chart, curves: [...chart.curves, ...added] };
    });
  }

  function showOverTime(script) {
    const charts = read(script);
    const show = mount(sectionAfter(script), { onChoose: (positions) => show(withSpares(charts, positions)), onTick: () => showSweep() });
    const showSweep = sweepIn(sectionAfter(variantsScript), show);
    const carried = new Set([...variants.standard.map((position) => variants.names[position]), ...(variants.spares ?? []).map(({ name }) => name)]);
    show.variants({ ...variants, available: variants.names.filter((name) => carried.has(name)) });
    show(charts);
    showSweep(variants);
    const strata = read(document.querySelector("script.strata"));
    if (strata) show.byStratum(strata);
  }

  for (const script of document.querySelectorAll("script.charts")) {
    const charts = read(script);
    mount(sectionAfter(script), { controls: charts.some((chart) => chart.kind !== "scatter") })(charts);
  }
  for (const script of document.querySelectorAll("script.cost-maps")) {
    const { outcomes, axes, charts } = read(script);
    const chartsOf = (across, up) => charts.filter((chart) => chart.x_label === across && chart.y_label === up);
    costMapIn(sectionAfter(script), chartsOf)(outcomes, axes, variants);
  }
  document.querySelectorAll("script.over-time").forEach(showOverTime);
  document.querySelectorAll("script.diagram").forEach((script) => script.after(flowDiagram(read(script))));

  const headings = variants ? [...document.querySelectorAll("h2:not(.picked-name)")].filter((heading) => heading.offsetParent) : [];
  const links = headings.map((heading, i) => element("a", { href: `#${(heading.id = `part-${i + 1}`)}` }, heading.textContent));
  if (links.length > 0) document.querySelector("h1 + p").after(element("nav", { className: "contents", ariaLabel: "Contents" }, ...links));
})();
