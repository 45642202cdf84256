// Shows the view that the address names. Whatever comes from a server or a user reaches the page as text nodes only.
import { showEditor } from "./editor.js";
import { showRun } from "./run.js";
import { showRuns } from "./runs.js";
import { fromTemplate } from "./template.js";

let current = new AbortController();

function route() {
  current.abort();
  current = new AbortController();
  const [path, query] = location.hash.split(/\?(.*)/s);
  const id = path.match(/^#\/runs\/([\w-]+)$/)?.[1];
  const [template, show] = id ? ["run", showRun] : path === "#/new" ? ["editor", showEditor] : ["runs", showRuns];
  const view = document.getElementById("view");
  const parts = fromTemplate(template, view);
  document.getElementById("trouble").hidden = true;
  view.querySelector("h1").focus();
  show(parts, current.signal, new URLSearchParams(query), id);
}

document.getElementById("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  const token = event.target.elements.token.value.trim().replace(/[^\w.~+/=-]/g, "");
  document.cookie = `epiloop_token=${token}; SameSite=Strict${location.protocol === "https:" ? "; Secure" : ""}`;
  event.target.reset();
  route();
});
window.addEventListener("hashchange", route);
route();
