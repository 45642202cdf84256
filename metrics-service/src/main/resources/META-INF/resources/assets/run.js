// One run, filling in as its batches arrive.
import { call, poll, report } from "./api.js";
import { badge, progress } from "./runs.js";

const { element, mount } = window.epiloopCharts;
const FILES = ["report.html", "outcomes.csv", "series.csv", "run.json"];
const MOST_LABELS = 30;

function showTable(table, view) {
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  table.replaceChildren(
    element("thead", {}, row("th", view.headings)),
    element("tbody", {}, ...view.table.map((cells) => row("td", cells))),
  );
}

/** Returns a function that takes the outcomes so far. */
function costMap(parts, signal) {
  const update = mount(parts.map, { signal, controls: false });
  let outcomes = [];

  function draw() {
    const means = (name) =>
      new Map(outcomes.filter((row) => row.outcome === name && Number.isFinite(row.mean)).map((row) => [row.variant, row.mean]));
    const [across, up] = [means(parts.across.value), means(parts.up.value)];
    const names = [...across.keys()].filter((name) => up.has(name)).sort((a, b) => across.get(a) - across.get(b));
    const [x, y] = [across, up].map((axis) => names.map((name) => axis.get(name)));
    const curves = [{ name: "mean", role: "main", x, y, bands: [], labels: names.length > MOST_LABELS ? [] : names }];
    const chart = { title: "Means by variant", kind: "scatter", x_label: parts.across.value, y_label: parts.up.value, curves };
    update(names.length > 0 ? [chart] : []);
  }

  parts.across.onchange = parts.up.onchange = draw;
  return (rows) => {
    outcomes = rows;
    const names = [...new Set(rows.map((row) => row.outcome))];
    parts["trade-off"].hidden = names.length < 2 || new Set(rows.map((row) => row.variant)).size < 2;
    [parts.across, parts.up].forEach((select, i) => {
      if (select.length === names.length) return;
      select.replaceChildren(...names.map((name) => element("option", {}, name)));
      select.selectedIndex = i * (names.length - 1);
    });
    if (!parts["trade-off"].hidden) draw();
  };
}

function note(run, underWay) {
  if (run.state === "completed") return "";
  if (run.replicates_done === 0) return underWay ? "Waiting for the first results." : "No results were stored.";
  return underWay ? "These results are provisional, and fill in as the run goes on." : "These results are incomplete.";
}

export function showRun(parts, signal, id) {
  const showCharts = mount(parts.charts, { signal });
  const showMap = costMap(parts, signal);
  let shown = 0;
  parts.files.append(...FILES.map((file) => element("a", { href: `api/v1/results/${id}/${file}`, download: file }, file)));
  parts.cancel.onclick = () => call(`runs/${id}/cancel`, { method: "POST" }).catch(report);

  poll(signal, async () => {
    const run = await call(`runs/${id}`, { signal });
    const underWay = run.state === "queued" || run.state === "running";
    parts.name.textContent = run.name;
    if (parts.state.textContent !== run.state) parts.state.replaceChildren(badge(run));
    parts.progress.replaceChildren(...progress(run));
    parts.cancel.hidden = !underWay;
    parts.files.hidden = run.state !== "completed";
    parts.error.hidden = !run.error;
    parts.error.textContent = run.error ?? "";
    parts.note.textContent = note(run, underWay);
    if (run.replicates_done > shown) {
      const view = await call(`results/${id}/view`, { signal });
      shown = run.replicates_done;
      parts.summary.hidden = view.outcomes.length === 0;
      parts["over-time"].hidden = view.charts.length === 0;
      parts.caption.textContent = view.caption;
      showTable(parts.outcomes, view);
      showMap(view.outcomes);
      showCharts(view.charts);
    }
    return underWay;
  });
}
