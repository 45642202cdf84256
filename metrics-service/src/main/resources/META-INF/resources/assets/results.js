// The tables and charts of one run, filling in as its batches arrive.
import { call, poll, report } from "./api.js";
import { fromTemplate } from "./template.js";

const { element, mount, costMapIn, sweepIn } = window.epiloopCharts;

function fill(table, headings, rows) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  table.replaceChildren(element("thead", {}, row("th", headings)), element("tbody", {}, ...rows.map((cells) => row("td", cells))));
  return table;
}

function exhibit({ title, note, headings, rows }) {
  const table = fill(element("table"), headings, rows);
  const frame = element("div", { className: "scroll outcomes", tabIndex: 0, role: "region", ariaLabel: title }, table);
  return element("section", {}, element("h2", {}, title), element("p", {}, note), frame);
}

/** Returns a function that takes the results so far. */
function costMap(parts, signal, id) {
  const chartsOf = (across, up) => call(`results/${id}/cost-map?${new URLSearchParams({ across, up })}`, { signal });
  const show = costMapIn(parts.map, chartsOf, { signal, onFailure: report });
  return async ({ outcomes, axes, variants }) => {
    const names = [...new Set(outcomes.map((row) => row.outcome))];
    const totals = names.filter((name) => !name.includes("."));
    parts["trade-off"].hidden = names.length < 2 || new Set(outcomes.map((row) => row.variant)).size < 2;
    if (!parts["trade-off"].hidden) await show(names, axes.length === 0 && totals.length > 1 ? [totals[0], totals.at(-1)] : axes, variants);
  };
}

const isEmpty = ({ breakdowns, tables, omissions }) => breakdowns.length + tables.length + omissions.length === 0;

/** Fills the container. Returns a function that takes the run's latest status, and gives the names of its files once it has results. */
export function showResults(container, signal, id) {
  const parts = fromTemplate("results", container);
  const showCharts = mount(parts.charts, { signal, onChoose, onTick: () => showSweep() });
  const showSweep = sweepIn(parts.sweep, showCharts, { signal });
  const showMap = costMap(parts, signal, id);
  let shown = 0;
  let hasEnded = false;
  let files = [];
  let chosen = "";

  /** Asks again if the reader has chosen other variants meanwhile. */
  async function read(part) {
    const asked = chosen;
    const reply = await call(`results/${id}/${part}${asked}`, { signal });
    return asked === chosen ? reply : read(part);
  }

  async function drawTotals() {
    const view = await read("view");
    parts.summary.hidden = view.outcomes.length === 0;
    parts["over-time"].hidden &&= view.charts.length === 0;
    parts.caption.textContent = view.caption;
    files = view.files;
    parts["outcomes-note"].textContent = view.table.note;
    fill(parts.outcomes, view.table.headings, view.table.rows);
    parts.exhibits.replaceChildren(...view.exhibits.map(exhibit));
    showCharts.variants(view.variants);
    showCharts(view.charts);
    showSweep(view.variants);
    return showMap(view);
  }

  async function drawStrata() {
    const strata = await read("strata");
    if (isEmpty(strata)) return;
    parts["over-time"].hidden = false;
    showCharts.byStratum(strata);
  }

  function onChoose(positions) {
    chosen = `?${positions.map((position) => `variant=${position}`).join("&")}`;
    drawTotals().then(drawStrata).catch((failure) => signal.aborted || report(failure));
  }

  async function update(run) {
    if (run.replicates_done > shown || run.state === "completed") {
      await drawTotals();
      shown = run.replicates_done;
      if (parts.fit.hidden && files.includes("fit.json")) {
        const charts = await call(`results/${id}/fit-charts`, { signal });
        parts.fit.hidden = charts.length === 0;
        if (!parts.fit.hidden) mount(parts["fit-charts"], { signal })(charts);
      }
    }
    hasEnded = run.state !== "queued" && run.state !== "running";
    return files;
  }

  // Thousands of strata are slow to read, so they keep their own pace and hold nothing else up.
  let shownByStratum = 0;
  poll(signal, async () => {
    const [replicates, isLast] = [shown, hasEnded];
    if (replicates > shownByStratum || (isLast && replicates > 0)) {
      await drawStrata();
      shownByStratum = replicates;
    }
    return !isLast;
  }, { background: true });
  return update;
}
