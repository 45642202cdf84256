// The list of runs. Its search, order and page stand in the address, so that it can be shared and returned to.
import { poll, request } from "./api.js";
import { choiceIn } from "./choice.js";
import { badge, changes, isUnderWay, labels, link, progress, refresh, shortId, submittedAt, title } from "./run-facts.js";

const { element } = window.epiloopCharts;
const PAGE_SIZE = 25;
const MOST_CHANGES = 4;
const TYPING_PAUSE_MS = 250;

const count = (number) => number.toLocaleString("en");

function someChanges(run) {
  const all = changes(run);
  const shown = all.length > MOST_CHANGES ? [...all.slice(0, MOST_CHANGES - 1), `and ${all.length - MOST_CHANGES + 1} more`] : all;
  return shown.map((text) => element("div", { className: "changed" }, text));
}

/** Returns a function that shows runs. A row stays the same node, so that keyboard focus survives a refresh. */
function rowsIn(parts, tagAddress) {
  const checkbox = choiceIn(parts);
  let rows = new Map();

  function newRow(run) {
    const box = checkbox(run.id, `Choose ${title(run)} ${shortId(run)}`);
    const cells = [[box], [...link(run), element("div")], someChanges(run), [], [], [run.submitted_by ?? ""], [submittedAt(run)]];
    return element("tr", {}, ...cells.map((content) => element("td", {}, ...content)));
  }

  return (runs) => {
    const before = rows;
    rows = new Map(runs.map((run) => [run.id, before.get(run.id) ?? newRow(run)]));
    before.forEach((row, id) => rows.has(id) || row.remove());
    runs.forEach((run, position) => {
      const row = rows.get(run.id);
      const done = run.state === "completed" ? count(run.replicates) : `${count(run.replicates_done)} of ${count(run.replicates)}`;
      refresh(row.cells[1].lastChild, [run.note, run.tags.map(tagAddress)], () => labels(run, tagAddress));
      row.cells[3].replaceChildren(badge(run));
      row.cells[4].replaceChildren(element("span", { className: "count" }, done), ...(isUnderWay(run) ? [progress(run)[0]] : []));
      if (parts.rows.children[position] !== row) parts.rows.insertBefore(row, parts.rows.children[position] ?? null);
    });
  };
}

export function showRuns(parts, signal, query) {
  const headings = [...parts.list.querySelectorAll("[data-sort]")];
  const page = () => Math.max(1, Math.min(1e6, Math.floor(query.get("page")) || 1));
  const sort = () => query.get("sort") ?? "created_at";
  const isDescending = () => (query.get("order") ?? (sort() === "created_at" ? "desc" : "asc")) === "desc";
  const showRows = rowsIn(parts, (tag) => addressWithTags([...new Set([...query.getAll("tag"), tag])]));
  let loading = new AbortController();
  let typing;

  function addressWithTags(tags) {
    const others = [...query].filter(([name]) => name !== "tag" && name !== "page");
    return `#/?${new URLSearchParams([...others, ...tags.map((tag) => ["tag", tag])])}`;
  }

  /** Any change but that of the page goes back to the first page. */
  function change(values) {
    Object.entries({ page: "", ...values }).forEach(([name, value]) => (value === "" ? query.delete(name) : query.set(name, value)));
    history.replaceState(null, "", `#/?${query}`);
    load();
  }

  function showPage(runs, total) {
    const first = (page() - 1) * PAGE_SIZE;
    const isEmpty = total === 0 && !["search", "state", "tag", "submitted_by"].some((name) => query.has(name));
    const range = `${count(first + 1)} to ${count(first + runs.length)} of ${count(total)}`;
    parts.empty.hidden = !isEmpty;
    parts.filters.hidden = parts.compare.parentNode.hidden = isEmpty;
    parts.list.hidden = total === 0;
    parts.previous.hidden = parts.next.hidden = total <= PAGE_SIZE;
    parts.previous.ariaDisabled = `${first === 0}`;
    parts.next.ariaDisabled = `${first + PAGE_SIZE >= total}`;
    refresh(parts.range, [range, isEmpty], () => [total > 0 ? range : isEmpty ? "" : "No run matches."]);
    headings.forEach((each) => (each.ariaSort = each.dataset.sort !== sort() ? null : isDescending() ? "descending" : "ascending"));
    showRows(runs);
  }

  function load() {
    loading.abort();
    loading = new AbortController();
    const latest = loading.signal;
    const tags = query.getAll("tag");
    const chip = (tag) => {
      const href = addressWithTags(tags.filter((each) => each !== tag));
      return element("a", { className: "tag", href, ariaLabel: `Stop asking for the tag ${tag}` }, `${tag} ×`);
    };
    parts.chips.replaceChildren(...tags.map(chip));
    poll(latest, async () => {
      const asked = new URLSearchParams([...query, ["limit", PAGE_SIZE], ["offset", (page() - 1) * PAGE_SIZE]]);
      const reply = await request(`runs?${asked}`, { signal: latest });
      const [runs, total] = [await reply.json(), Number(reply.headers.get("X-Total-Count"))];
      if (latest.aborted) return;
      if (runs.length === 0 && page() > 1) change({ page: Math.max(1, Math.ceil(total / PAGE_SIZE)) });
      else showPage(runs, total);
    });
  }

  function search() {
    clearTimeout(typing);
    change({ search: parts.search.value.trim(), state: parts.state.value });
  }

  function turn(button, step) {
    if (button.ariaDisabled === "true") return;
    change({ page: page() + step });
    window.scrollTo(0, 0);
  }

  parts.search.value = query.get("search") ?? "";
  parts.state.value = query.get("state") ?? "";
  parts.search.oninput = () => {
    clearTimeout(typing);
    typing = setTimeout(search, TYPING_PAUSE_MS);
  };
  parts.state.onchange = search;
  parts.filters.onsubmit = (event) => {
    event.preventDefault();
    search();
  };
  parts.previous.onclick = () => turn(parts.previous, -1);
  parts.next.onclick = () => turn(parts.next, 1);
  for (const { dataset, firstElementChild: button } of headings) {
    button.onclick = () => change({ sort: dataset.sort, order: dataset.sort !== sort() ? "" : isDescending() ? "asc" : "desc" });
  }
  signal.addEventListener("abort", () => {
    clearTimeout(typing);
    loading.abort();
  });
  load();
}
