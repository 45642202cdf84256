// One run: its state, note and tags, its scenario, what its owner can do with it, and below those its results.
import { callExactly, callText, poll, Refusal, report, request } from "./api.js";
import { unchoose } from "./choice.js";
import { showResults } from "./results.js";
import { badge, changes, isUnderWay, labels, progress, refresh, shortId, submittedAt, title } from "./run-facts.js";
import { mayChange } from "./session.js";

const { element } = window.epiloopCharts;

function note(run, underWay) {
  if (run.state === "completed") return "";
  if (run.stage) return `Now ${run.stage}.`;
  if (run.replicates_done === 0) return underWay ? "Waiting for the first results." : "No results were stored.";
  return underWay ? "These results are provisional, and fill in as the run goes on." : "These results are incomplete.";
}

function facts(run) {
  const all = [["Id", run.id], ["Submitted", submittedAt(run)], ["By", run.submitted_by], ["Seed", run.seed], ["Changed", changes(run).join(", ")]];
  return all
    .filter(([, value]) => value !== null && value !== "")
    .map(([name, value]) => element("div", {}, element("dt", {}, name), " ", element("dd", {}, `${value}`)));
}

function showHeading(parts, run, caller) {
  const isOwn = mayChange(caller, run);
  document.title = `${title(run)} – epiloop`;
  refresh(parts.name, run.name, () => [title(run)]);
  refresh(parts.state, run.state, () => [badge(run)]);
  refresh(parts.facts, run.id, () => facts(run));
  refresh(parts.labels, [run.note, run.tags], () => labels(run));
  refresh(parts.error, run.error, () => [run.error ? `The run failed: ${run.error}` : ""]);
  refresh(parts.notes, run.notes, () => run.notes.map((text) => element("p", {}, text)));
  parts.progress.replaceChildren(...progress(run));
  parts.note.textContent = note(run, isUnderWay(run));
  parts.again.href = `#/new?from=${run.id}`;
  parts.again.hidden = caller.role === "reader";
  parts.label.hidden = parts.delete.hidden = !isOwn;
  parts.cancel.hidden = !isOwn || !isUnderWay(run);
  parts.files.hidden = run.state !== "completed";
  parts.error.hidden = !run.error;
}

/** Works the owner's buttons. `latest` gives the run as it is shown, and `show` takes a newer one. */
function offerActions(parts, signal, latest, show) {
  // A refusal has a place of its own, because the next refresh clears the page's.
  async function attempt(action) {
    parts.refusal.hidden = true;
    try {
      await action(`runs/${latest().id}`);
    } catch (failure) {
      if (failure.status === 401) report(failure);
      parts.refusal.textContent = failure instanceof Refusal ? failure.message : "The server does not answer. Try again.";
      parts.refusal.hidden = false;
    }
  }

  function openForm(isOpen) {
    parts["label-form"].hidden = !isOpen;
    parts.labels.hidden = parts.label.parentNode.hidden = isOpen;
    parts.refusal.hidden = true;
    parts["note-field"].value = latest().note;
    parts["tags-field"].value = latest().tags.join(", ");
    (isOpen ? parts["note-field"] : parts.label).focus();
  }

  parts.label.onclick = () => openForm(true);
  parts.discard.onclick = () => openForm(false);
  parts["label-form"].onsubmit = (event) => {
    event.preventDefault();
    const tags = parts["tags-field"].value.split(",").filter((tag) => tag.trim() !== "");
    const body = JSON.stringify({ note: parts["note-field"].value, tags });
    attempt(async (path) => {
      show(await callExactly(path, { method: "PATCH", body }));
      openForm(false);
    });
  };
  parts.cancel.onclick = () =>
    attempt(async (path) => {
      show(await callExactly(`${path}/cancel`, { method: "POST" }));
      parts.name.focus();
    });
  parts.delete.onclick = () =>
    attempt(async (path) => {
      const run = latest();
      if (!confirm(`Delete "${title(run)}" (${shortId(run)}) and its results? This cannot be undone.`)) return;
      await request(path, { method: "DELETE" });
      unchoose(run.id);
      if (!signal.aborted) location.replace("#/");
    });
}

/** The id may be a prefix. */
export function showRun(parts, signal, query, id, caller) {
  let run;
  let updateResults;
  const show = (latest) => signal.aborted || showHeading(parts, (run = latest), caller);
  const download = (file) => element("a", { href: `api/v1/results/${run.id}/${file}`, download: file }, file);
  offerActions(parts, signal, () => run, show);

  poll(signal, async () => {
    const latest = await callExactly(`runs/${run?.id ?? id}`, { signal });
    const hasJustFailed = latest.state === "failed" && run?.state !== "failed";
    show(latest);
    parts["scenario-box"].open ||= hasJustFailed;
    if (!updateResults) {
      parts.scenario.textContent = await callText(`runs/${latest.id}/scenario?format=yaml`, { signal });
      parts["scenario-box"].hidden = false;
      updateResults = showResults(parts.results, signal, latest.id);
    }
    const files = await updateResults(latest);
    refresh(parts.files, files, () => files.map(download));
    return isUnderWay(latest);
  });
}
