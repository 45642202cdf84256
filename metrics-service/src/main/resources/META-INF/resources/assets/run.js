// One run, filling in as its batches arrive.
import { call, poll, report } from "./api.js";
import { showResults } from "./results.js";
import { badge, progress } from "./runs.js";

const { element } = window.epiloopCharts;

function note(run, underWay) {
  if (run.state === "completed") return "";
  if (run.stage) return `Now ${run.stage}.`;
  if (run.replicates_done === 0) return underWay ? "Waiting for the first results." : "No results were stored.";
  return underWay ? "These results are provisional, and fill in as the run goes on." : "These results are incomplete.";
}

export function showRun(parts, signal, query, id) {
  const updateResults = showResults(parts.results, signal, id);
  const link = (file) => element("a", { href: `api/v1/results/${id}/${file}`, download: file }, file);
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
    if (parts.notes.childElementCount !== run.notes.length) parts.notes.replaceChildren(...run.notes.map((text) => element("p", {}, text)));
    parts.files.replaceChildren(...(await updateResults(run)).map(link));
    return underWay;
  });
}
