// Shows what StrataView writes: heat maps of one series, the charts of one picked stratum, and the tables by stratum.
(() => {
  const { element, checkbox, labelled, figures, timeAxis, plotsIn, unpackMean, unpackCurves } = window.epiloopCharts;
  const { heatMap, heatMapDrawing, saveButtons, captionOf, rowLayout, colourBar, longTable, shortTable } = window.epiloopCharts;
  const SCALES = { own: "share of each stratum's own peak", linear: "one scale for all strata", log: "one logarithmic scale" };
  const ORDERS = { listed: "as listed", day: "earliest peak first", height: "highest peak first" };
  const CAPTION =
    "A row is a stratum, and its colour is the mean over the replicates. All variants share the colours. " +
    "Point at a row to read it, and click it to see its charts below.";
  const LOG_RANGE = 1e5;
  const MOST_SUGGESTIONS = 50;
  // Browsers refuse a canvas that is much taller.
  const MOST_EXPANDED = 30000;

  const options = (texts) => Object.entries(texts).map(([value, text]) => element("option", { value }, text));
  const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
  const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);

  /** The first and last day of each cell, and the day halfway to the next. */
  function cellsOf(days, { rows_per_cell: size }) {
    return Array.from({ length: Math.ceil(days.length / size) }, (_, cell) => {
      const end = Math.min(days.length, (cell + 1) * size);
      const [from, to] = [days[cell * size], days[end - 1]];
      return { from, to, middle: (from + to) / 2, edge: (to + (days[end] ?? to)) / 2 };
    });
  }

  /** A family's means by variant and stratum, and each stratum's range over all variants, so that they share their colours. */
  function unpackFamily(family, breakdown) {
    const series = family.series.map((texts) => texts.map((text) => unpackMean(text, breakdown)));
    const ranges = breakdown.strata.map((_, stratum) => {
      const all = series.map((each) => each[stratum]).filter((each) => each && each.peak !== null);
      return { low: least([0, ...all.map((each) => each.lowest)]), high: most(all.map((each) => each.peak)) };
    });
    return { family, series, ranges, low: least(ranges.map((each) => each.low)), high: most(ranges.map((each) => each.high)) };
  }

  /** The words at the ends of the colour bar, and a function from a value and its stratum to a level between 0 and 1. */
  function colourScale(kind, { ranges, low, high }, digits) {
    const share = (value, range) => (value - range.low) / (range.high - range.low || 1);
    if (kind === "own") {
      return { ends: [low < 0 ? "its lowest, or 0" : "0", "its peak in any variant"], level: (value, stratum) => share(value, ranges[stratum]) };
    }
    if (kind === "log" && high > 0) {
      const floor = high / LOG_RANGE;
      const level = (value) => Math.log(Math.max(1, value / floor)) / Math.log(LOG_RANGE);
      return { ends: [`${figures(floor, digits)} or less`, figures(high, digits)], level };
    }
    return { ends: [figures(low, digits), figures(high, digits)], level: (value) => share(value, { low, high }) };
  }

  /** Strata that never leave 0 come last. Those that peak on the same day go by when their weight lies. */
  function ordered(kind, series) {
    const rows = [...series.keys()];
    if (kind === "listed") return rows;
    const keys = series.map((each) => {
      if (!each || (!each.peak && !each.lowest)) return [Infinity, 0];
      const weights = each.mean.map(Math.abs);
      const centre = weights.reduce((sum, weight, cell) => sum + weight * cell, 0) / weights.reduce((sum, weight) => sum + weight);
      return [kind === "day" ? each.peakDay : -each.peak, centre];
    });
    return rows.sort((a, b) => keys[a][0] - keys[b][0] || keys[a][1] - keys[b][1] || 0);
  }

  /** The day after which each stratum stays within 1% of its range from its last value, with some room. */
  function settledDay({ series }, data, breakdown) {
    const days = series.map((strata, v) => {
      const cells = cellsOf(data.variants[v].days, breakdown);
      const lastMoves = strata.map((each) => each?.mean.findLastIndex((value) => Math.abs(value - each.mean.at(-1)) > (each.peak - each.lowest) / 100) ?? 0);
      return cells[Math.min(cells.length - 1, Math.ceil(1.2 * Math.max(0, most(lastMoves))) + 1)].to;
    });
    return most(days);
  }

  /** A chart of one family in one stratum, in the form of io.epiloop.analysis.Chart. */
  function chartOf(data, breakdown, family, stratum) {
    const time = timeAxis(data.start_date);
    const spans = new Map();
    const curves = data.variants.flatMap(({ name, days }, v) => {
      if (!family.series[v][stratum]) return [];
      const cells = cellsOf(days, breakdown);
      cells.forEach((cell) => spans.set(cell.middle, cell));
      const x = cells.map((cell) => cell.middle);
      const curve = (role, y, bands = []) => ({ name, role, x, y, bands, labels: [] });
      const { centre, bands, truth, replicates } = unpackCurves(family.series[v][stratum], breakdown, family.lever);
      return [curve("main", centre, bands), ...replicates.map((y) => curve("replicate", y)), ...(truth ? [curve("truth", truth)] : [])];
    });
    const label = breakdown.strata[stratum];
    const quantity = family.name.includes(".") ? family.name.split(".")[0] : label;
    return {
      title: family.name.includes(".") ? `${family.name} in ${label}` : label,
      series: family.name.includes(".") ? `${quantity}.${label}` : label,
      x_label: "day",
      y_label: quantity,
      kind: family.lever ? "timeline" : "curves",
      start_date: data.start_date,
      digits: breakdown.digits,
      describeX: (x) => time.describe(spans.get(x).from, spans.get(x).to).replace(/^days? /, ""),
      curves,
    };
  }

  /** The infectious if there are any, or else the first series that is no lever; in one dimension, with the most strata. */
  function firstToShow(families) {
    const merit = ({ breakdown, family }) =>
      [!family.lever, !breakdown.dimensions.includes(" "), breakdown.strata.length, /^(I|infectious)\./.test(family.name)].map(Number);
    const compare = (a, b) => merit(b).map((each, i) => each - merit(a)[i]).find((difference) => difference !== 0) ?? 0;
    return [...families].sort(compare)[0];
  }

  /** Returns a function that shows the latest data in the container. The reader's choices outlast each update. */
  function strataIn(container, view) {
    const select = (name, texts, onchange) => element("select", { name, onchange }, ...options(texts));
    const seriesChoice = select("series", {}, () => chooseSeries());
    const scaleChoice = select("colour", SCALES, () => drawMaps((chosen.scale = scaleChoice.value)));
    const orderChoice = select("order", ORDERS, () => drawMaps((chosen.order = orderChoice.value)));
    const expandChoice = checkbox(false, (on) => drawMaps((chosen.isExpanded = on)), " name every row");
    const daysChoice = checkbox(false, (on) => drawMaps((chosen.hasAllDays = on)), " all days");
    const suggestions = element("datalist", { id: "strata-names" });
    const search = element("input", { type: "search", name: "stratum", autocomplete: "off", oninput: onSearch, onkeydown: onSearchKey });
    search.setAttribute("list", suggestions.id);
    const found = element("span", { role: "status" });
    const [thinned, omissions] = [element("p", { className: "thinned" }), element("p", { className: "thinned" })];
    const [legend, ownTables, tablesNode] = [element("div", { className: "choices" }), element("div"), element("div")];
    const [mapGrid, chartGrid] = [element("div", { className: "grid heat-maps" }), element("div", { className: "grid" })];
    const heading = element("h2", { className: "picked-name" });
    const choices = [labelled("Series", seriesChoice), labelled("Colour", scaleChoice), labelled("Order", orderChoice), expandChoice, daysChoice];
    const maps = element(
      "div",
      {},
      element("h2", {}, "By stratum"),
      element("p", {}, CAPTION),
      thinned,
      element("div", { className: "choices" }, ...choices),
      legend,
      mapGrid,
      heading,
      element("div", { className: "choices" }, labelled("Find a stratum", search), suggestions, found),
      ownTables,
      chartGrid,
    );
    container.append(element("section", { className: "strata" }, maps, omissions, tablesNode));
    const showCharts = plotsIn(chartGrid, view);
    const tables = new Map();
    const chosen = { scale: null, order: null, isExpanded: false, hasAllDays: false, stratum: null };
    let data, families, names, unpacked;
    let marks = [];

    const current = () => families.find(({ family }) => family.name === seriesChoice.value);

    function drawMaps() {
      const { breakdown, family } = current();
      const { strata, digits } = breakdown;
      const shown = [...data.variants.keys()].filter((v) => !view.hidden.has(data.variants[v].name) && family.series[v].some(Boolean));
      const fitted = rowLayout(strata.length, false);
      expandChoice.hidden = fitted.hasNames || strata.length > MOST_EXPANDED;
      const layout = expandChoice.hidden ? fitted : rowLayout(strata.length, chosen.isExpanded);
      scaleChoice.value = chosen.scale ?? (family.lever ? "linear" : "own");
      orderChoice.value = chosen.order ?? (fitted.hasNames ? "listed" : "day");
      const scale = colourScale(scaleChoice.value, unpacked, digits);
      const rows = ordered(orderChoice.value, unpacked.series[shown[0] ?? 0]);
      const time = timeAxis(data.start_date);
      // An epidemic may fill only the start of a long run.
      const end = most(data.variants.map(({ days }) => days.at(-1))) || 1;
      const settled = settledDay(unpacked, data, breakdown);
      daysChoice.hidden = !(settled > end / 200 && settled < end / 3);
      const lastDay = daysChoice.hidden || chosen.hasAllDays ? end : settled;
      const remarks = [
        `${strata.length.toLocaleString("en")} strata`,
        layout.perLine > 1 && `each line blends ${layout.perLine} of them`,
        lastDay < end && `until day ${figures(lastDay)} of ${figures(end)}, after which each changes by under 1% of its range`,
        shown.length > 1 && orderChoice.value !== "listed" && `in the order of ${data.variants[shown[0]].name}`,
      ];
      legend.replaceChildren(colourBar(...scale.ends), element("span", {}, remarks.filter(Boolean).join("; ")));

      const title = (v) => (data.variants.length > 1 ? `${family.name}: ${data.variants[v].name}` : family.name);
      const panels = shown.map(() => element("figure"));
      const focused = [...mapGrid.querySelectorAll(".area, button")].indexOf(document.activeElement);
      mapGrid.style.minHeight = `${mapGrid.offsetHeight}px`;
      mapGrid.replaceChildren(...panels);
      marks = shown.map((v, i) => {
        const series = unpacked.series[v];
        const cells = cellsOf(data.variants[v].days, breakdown).filter((cell) => cell.from <= lastDay);
        const levelsOf = (row) => series[row]?.mean.slice(0, cells.length).map((value) => (value === null ? null : scale.level(value, row))) ?? [];
        function describe(row, cell) {
          if (!series[row]) return `${strata[row]} is not in this variant.`;
          const { mean, peak, peakDay } = series[row];
          const when = time.describe(cells[cell].from, cells[cell].to);
          return `${strata[row]}, ${when}: ${figures(mean[cell], digits)}. Peak ${figures(peak, digits)} on ${time.describe(peakDay)}.`;
        }
        const onPick = (row) => pick(strata[row]);
        const map = { title: title(v), rows, names: strata, cells, lastDay, time, ends: scale.ends, levelsOf, describe, onPick };
        panels[i].append(captionOf(map.title, ...saveButtons(map.title, () => heatMapDrawing(map, layout))));
        return heatMap(panels[i], map, layout);
      });
      const frames = [...mapGrid.querySelectorAll(".frame")];
      frames.forEach((frame) => (frame.onscroll = () => frames.forEach((other) => other === frame || (other.scrollTop = frame.scrollTop))));
      mapGrid.querySelectorAll(".area, button")[focused]?.focus({ preventScroll: true });
      mapGrid.style.minHeight = "";
      marks.forEach((mark) => mark(strata.indexOf(chosen.stratum)));
    }

    function drawStratum() {
      const { breakdown } = current();
      const stratum = breakdown.strata.indexOf(chosen.stratum);
      heading.textContent = chosen.stratum;
      marks.forEach((mark) => mark(stratum));
      ownTables.replaceChildren(
        ...data.tables.flatMap(({ title, headings, rows, strata }) => {
          const own = rows.filter((_, i) => strata[i] === chosen.stratum);
          return own.length === 0 ? [] : [element("h3", {}, title), shortTable(headings, own)];
        }),
      );
      const leversFirst = [...breakdown.families].sort((a, b) => b.lever - a.lever);
      showCharts(leversFirst.map((family) => chartOf(data, breakdown, family, stratum)));
    }

    /** Until the reader picks one of this series' strata, the one with the highest peak is shown. */
    function chooseSeries() {
      const { breakdown, family } = current();
      if (unpacked?.family !== family) unpacked = unpackFamily(family, breakdown);
      if (!breakdown.strata.includes(chosen.stratum)) {
        chosen.stratum = breakdown.strata[unpacked.ranges.findIndex((range) => range.high === unpacked.high)];
      }
      thinned.textContent = breakdown.note;
      drawMaps();
      drawStratum();
    }

    /** A stratum of other dimensions brings up their heat map, of the same quantity if possible. */
    function pick(stratum) {
      chosen.stratum = stratum;
      if (current().breakdown.strata.includes(stratum)) return drawStratum();
      const quantity = seriesChoice.value.split(".")[0];
      const others = families.filter(({ breakdown }) => breakdown.strata.includes(stratum));
      seriesChoice.value = (others.find(({ family }) => family.name.startsWith(`${quantity}.`)) ?? others[0]).family.name;
      chooseSeries();
    }

    /** The names that hold every word typed, shortest first, so that a whole name leads. Labels may come in any order. */
    function matches() {
      const words = search.value.toLowerCase().split(/[\s.,]+/).filter(Boolean);
      const all = [...names].filter((name) => words.every((word) => name.toLowerCase().includes(word)));
      return words.length === 0 ? all : all.sort((a, b) => a.length - b.length);
    }

    function suggest() {
      const all = matches();
      suggestions.replaceChildren(...all.slice(0, MOST_SUGGESTIONS).map((value) => element("option", { value })));
      found.textContent = all.length === 0 ? "No stratum has that name." : "";
    }

    function onSearch() {
      suggest();
      if (names.has(search.value.trim())) pick(search.value.trim());
    }

    function onSearchKey(event) {
      if (event.key !== "Enter" || !search.value.trim() || names.has(search.value.trim())) return;
      const [best] = matches();
      if (best) pick((search.value = best));
    }

    function showTable(table) {
      if (!tables.has(table.title)) {
        const show = (stratum) => {
          pick(stratum);
          heading.scrollIntoView();
        };
        tables.set(table.title, longTable(table, (stratum) => names.has(stratum), show));
        tablesNode.append(tables.get(table.title).node);
      }
      tables.get(table.title).update(table);
    }

    return (latest) => {
      if (latest !== data) {
        data = latest;
        families = data.breakdowns.flatMap((breakdown) => breakdown.families.map((family) => ({ breakdown, family })));
        names = new Set(data.breakdowns.flatMap((breakdown) => breakdown.strata));
        maps.hidden = families.length === 0;
        omissions.textContent = data.omissions.join(" ");
        data.tables.forEach(showTable);
        const before = current();
        seriesChoice.replaceChildren(...families.map(({ family }) => element("option", {}, family.name)));
        seriesChoice.value = (before ?? firstToShow(families))?.family.name;
        suggest();
      }
      if (!maps.hidden) chooseSeries();
    };
  }

  Object.assign(window.epiloopCharts, { strataIn });
})();
