// The pieces by which the list, a run's page and a comparison show a run.
const { element } = window.epiloopCharts;

export const isUnderWay = (run) => run.state === "queued" || run.state === "running";

export const shortId = (run) => run.id.slice(0, 8);

export const title = (run) => run.name || "Unnamed scenario";

export const link = (run) => [element("a", { href: `#/runs/${run.id}` }, title(run)), " ", element("span", { className: "short-id" }, shortId(run))];

export const submittedAt = (run) => new Date(run.created_at).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

export const changes = (run) => Object.entries(run.changed).map(([name, value]) => `${name} = ${value}`);

/** The note, and the tags as links to the list. `tagAddress` gives the address for a tag. */
export const labels = (run, tagAddress = (tag) => `#/?${new URLSearchParams({ tag })}`) => [
  element("p", { className: "own-note" }, run.note),
  element("div", { className: "tags" }, ...run.tags.map((tag) => element("a", { className: "tag", href: tagAddress(tag) }, tag))),
];

const shownIn = new WeakMap();

/** Fills a node only if the values have changed since the last time, so that a refresh keeps the focus and any selected text. */
export function refresh(node, values, content) {
  const key = JSON.stringify(values);
  if (shownIn.get(node) !== key) node.replaceChildren(...content());
  shownIn.set(node, key);
}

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
