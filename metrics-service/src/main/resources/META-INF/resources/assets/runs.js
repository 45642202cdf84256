// The list of runs.
import { call, poll } from "./api.js";

const { element } = window.epiloopCharts;

export const badge = (run) => element("span", { className: `state ${run.state}` }, run.state);

// A small share keeps two digits, so that a long run is seen to move. It stays below 100% until the results are stored.
function share(run) {
  if (run.state !== "running" || !(run.replicates_simulated > 0)) return "";
  const percent = Math.min(99, (100 * run.replicates_simulated) / run.replicates);
  return `, ${percent.toLocaleString("en", { maximumSignificantDigits: 2 })}% simulated`;
}

export const progress = (run) => [
  element("progress", { max: run.replicates, value: run.replicates_simulated ?? run.replicates_done, ariaLabel: "Replicates simulated" }),
  `${run.replicates_done.toLocaleString("en")} of ${run.replicates.toLocaleString("en")} replicates${share(run)}`,
];

export function showRuns(parts, signal) {
  // A row stays the same node, so that keyboard focus survives a refresh.
  const rows = new Map();
  const newRow = (run) => {
    const link = element("a", { href: `#/runs/${run.id}` }, run.name || run.id);
    const cells = [link, "", "", new Date(run.created_at).toLocaleString()];
    return element("tr", {}, ...cells.map((content) => element("td", {}, content)));
  };
  poll(signal, async () => {
    const runs = await call("runs?limit=200", { signal });
    parts.empty.hidden = runs.length > 0;
    parts.list.hidden = runs.length === 0;
    runs.forEach((run, position) => {
      const row = rows.get(run.id) ?? newRow(run);
      rows.set(run.id, row);
      row.cells[1].replaceChildren(badge(run));
      row.cells[2].replaceChildren(...progress(run));
      if (parts.rows.children[position] !== row) parts.rows.insertBefore(row, parts.rows.children[position] ?? null);
    });
    [...parts.rows.children].slice(runs.length).forEach((gone) => gone.remove());
  });
}
