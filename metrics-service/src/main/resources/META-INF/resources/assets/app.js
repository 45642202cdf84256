// Shows the view that the address names. Whatever comes from a server or a user reaches the page as text nodes only.
import { poll } from "./api.js";
import { showComparison } from "./compare.js";
import { showEditor } from "./editor.js";
import { showRun } from "./run.js";
import { showRuns } from "./runs.js";
import { identify, watchSession } from "./session.js";
import { fromTemplate } from "./template.js";

// Each has the pattern of its address, its template, and the function that fills that. The first that matches is shown.
const VIEWS = [
  [/^#\/runs\/([\w-]+)$/, "run", showRun],
  [/^#\/new$/, "editor", showEditor],
  [/^#\/compare$/, "compare", showComparison],
  [/^/, "runs", showRuns],
];

let current = new AbortController();

function route() {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  const view = document.getElementById("view");
  view.replaceChildren();
  poll(signal, async () => {
    const caller = await identify(signal);
    const [path, query] = location.hash.split(/\?(.*)/s);
    const [pattern, template, show] = VIEWS.find(([each]) => each.test(path));
    const parts = fromTemplate(template, view);
    document.title = `${view.querySelector("h1").textContent} – epiloop`;
    view.querySelector("h1").focus();
    show(parts, signal, new URLSearchParams(query), path.match(pattern)[1], caller);
    return false;
  });
}

watchSession(route);
window.addEventListener("hashchange", route);
route();
