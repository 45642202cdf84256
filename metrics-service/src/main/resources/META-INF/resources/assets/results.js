// The tables and charts of one run, filling in as its batches arrive.
import { call, poll, report } from "./api.js";
import { fromTemplate } from "./template.js";

const { element, mount } = window.epiloopCharts;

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
  const update = mount(parts.map, { signal, controls: false });

  async function draw() {
    const axes = () => new URLSearchParams({ across: parts.across.value, up: parts.up.value }).toString();
    const asked = axes();
    const charts = await call(`results/${id}/cost-map?${asked}`, { signal });
    if (asked === axes()) update(charts);
  }

  parts.across.onchange = parts.up.onchange = () => draw().catch(report);
  return async ({ outcomes, axes }) => {
    const names = [...new Set(outcomes.map((row) => row.outcome))];
    parts["trade-off"].hidden = names.length < 2 || new Set(outcomes.map((row) => row.variant)).size < 2;
    [parts.across, parts.up].forEach((select, i) => {
      if (select.length === names.length) return;
      select.replaceChildren(...names.map((name) => element("option", {}, name)));
      select.selectedIndex = names.includes(axes[i]) ? names.indexOf(axes[i]) : i * (names.length - 1);
    });
    if (!parts["trade-off"].hidden) await draw();
  };
}

const isEmpty = ({ breakdowns, tables, omissions }) => breakdowns.length + tables.length + omissions.length === 0;

/** Fills the container. Returns a function that takes the run's latest status, and gives the names of its files once it has results. */
export function showResults(container, signal, id) {
  const parts = fromTemplate("results", container);
  const showCharts = mount(parts.charts, { signal });
  const showMap = costMap(parts, signal, id);
  let shown = 0;
  let hasEnded = false;
  let files = [];

  async function update(run) {
    if (run.replicates_done > shown || run.state === "completed") {
      const view = await call(`results/${id}/view`, { signal });
      shown = run.replicates_done;
      parts.summary.hidden = view.outcomes.length === 0;
      parts["over-time"].hidden &&= view.charts.length === 0;
      parts.caption.textContent = view.caption;
      files = view.files;
      parts["outcomes-note"].textContent = view.table.note;
      fill(parts.outcomes, view.table.headings, view.table.rows);
      parts.exhibits.replaceChildren(...view.exhibits.map(exhibit));
      showCharts(view.charts);
      await showMap(view);
      if (parts.fit.hidden && view.files.includes("fit.json")) {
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
      const strata = await call(`results/${id}/strata`, { signal });
      shownByStratum = replicates;
      if (!isEmpty(strata)) {
        parts["over-time"].hidden = false;
        showCharts.byStratum(strata);
      }
    }
    return !isLast;
  }, { background: true });
  return update;
}
