// Writes, checks and submits a scenario. The draft and its uploads last as long as the tab.
import { call, callText, report } from "./api.js";
import { codeEditor } from "./code-editor.js";
import { fileList } from "./data-files.js";

const { element, flowDiagram } = window.epiloopCharts;
const PAUSE_MS = 400;

async function example(path) {
  const reply = await fetch(`examples/${path}`);
  if (!reply.ok) throw Object.assign(new Error(), { status: reply.status });
  return reply;
}

// The server words these causes for a client that sends hashes itself.
const forThePage = (problem) => ({
  ...problem,
  cause: problem.cause.replace(/(a server opens no paths|the server has no dataset with this hash);.*?(?= \(in variant |$)/, "upload this file under Data files"),
});

async function edit(parts, signal, query) {
  /** The hash of each upload, by its name. */
  const uploads = new Map(JSON.parse(sessionStorage.getItem("uploads") ?? "[]"));
  const editor = await codeEditor(parts.text, { onChange: changed, signal });
  const showFiles = fileList(parts.files, { choose, remove, insert: ({ path }) => editor.insert(`{path: ${/^\w[\w .-]*$/.test(path) ? path : JSON.stringify(path)}}`) });
  let timer, diagram;
  let edits = 0;

  const attempt = (action) => action().catch((failure) => signal.aborted || report(failure));

  function showVerdict(verdict, problems = [], notes = []) {
    const item = (problem) => {
      const words = [problem.line > 0 && `line ${problem.line}`, problem.key, problem.cause].filter(Boolean).join(": ");
      return element("li", {}, element("button", { onclick: () => editor.goTo(problem) }, words));
    };
    parts.verdict.textContent = verdict;
    parts.problems.replaceChildren(...problems.map(item));
    parts.notes.replaceChildren(...notes.map((note) => element("li", {}, note)));
    editor.showProblems(problems);
  }

  function preview(scenario) {
    const body = JSON.stringify({ scenario, uploads: Object.fromEntries(uploads) });
    return call("runs/preview", { method: "POST", headers: { "Content-Type": "application/json" }, body, signal });
  }

  function showPreview(latest) {
    showFiles(latest.files);
    if (JSON.stringify(latest.diagram) !== diagram) parts.diagram.replaceChildren(flowDiagram(latest.diagram));
    diagram = JSON.stringify(latest.diagram);
  }

  /** Sends the draft with the hashes of its files. Gives the reply, or nothing if there is a problem. What is about an older draft is not shown. */
  async function send(path, isWanted = () => true) {
    const sent = edits;
    try {
      const previewed = await preview(editor.text());
      if (sent === edits) showPreview(previewed);
      if (!isWanted()) return undefined;
      const reply = await call(path, { method: "POST", body: previewed.scenario, signal });
      report();
      return reply;
    } catch (failure) {
      if (!failure.problems?.length) throw failure;
      report();
      if (sent === edits) showVerdict("This scenario cannot run yet.", failure.problems.map(forThePage));
      return undefined;
    }
  }

  async function check() {
    const checked = edits;
    const reply = await send("runs/validate", () => checked === edits);
    if (!reply || checked !== edits) return;
    showVerdict(`Ready to run. Variants: ${reply.variants.toLocaleString("en")}. Replicates in all: ${reply.replicates.toLocaleString("en")}.`, [], reply.notes);
  }

  function changed() {
    edits++;
    sessionStorage.setItem("draft", editor.text());
    sessionStorage.setItem("uploads", JSON.stringify([...uploads]));
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || attempt(check), PAUSE_MS);
  }

  async function submit() {
    if (parts.submit.ariaDisabled) return;
    const tags = parts.tags.value.split(",").map((tag) => ["tag", tag.trim()]);
    const labels = new URLSearchParams([["note", parts.note.value.trim()], ...tags].filter(([, text]) => text));
    parts.submit.ariaDisabled = true;
    const run = await send(`runs?${labels}`).finally(() => (parts.submit.ariaDisabled = null));
    if (!run) return parts.verdict.scrollIntoView({ block: "nearest" });
    sessionStorage.setItem("loaded", editor.text());
    location.hash = `#/runs/${run.id}`;
  }

  async function upload(name, content) {
    parts.uploading.textContent = `Uploading ${name}…`;
    try {
      if (content.size === 0) throw Object.assign(new Error("it is empty"), { status: 400 });
      uploads.set(name, (await call("datasets", { method: "POST", body: content.slice(), signal })).sha256);
      parts.uploading.textContent = "";
      changed();
      return true;
    } catch (failure) {
      parts.uploading.textContent = `${name} was not uploaded: ${failure.status ? failure.message : "the server did not take it; it may be too large"}.`;
      return false;
    }
  }

  async function uploadAll(files) {
    for (const file of files) if (!(await upload(file.name, file))) return;
  }

  /** A file that is chosen for a path serves for it, whatever its own name, and in place of any hash in the text. */
  function choose({ path, upload: name, sha256 }) {
    parts.replacement.value = "";
    parts.replacement.onchange = async () => {
      if (!(await upload(name ?? path, parts.replacement.files[0])) || name || !sha256) return;
      editor.setText(editor.text().replaceAll(new RegExp(`#sha256=${sha256}(&stream=[\\w-]*)?`, "g"), (pin, _, at, text) => (text.endsWith(path, at) ? "" : pin)));
    };
    parts.replacement.click();
  }

  function remove({ upload: name }) {
    uploads.delete(name);
    parts.upload.focus();
    changed();
  }

  const mayReplace = (what) => editor.text() === "" || editor.text() === sessionStorage.getItem("loaded") || confirm(`Replace your edits with ${what}?`);

  function start(text) {
    editor.setText(text);
    sessionStorage.setItem("loaded", editor.text());
    changed();
  }

  async function loadExample() {
    if (!mayReplace("the example")) return;
    const [scenario, ...files] = parts.example.value.split(" ");
    const text = await (await example(scenario)).text();
    uploads.clear();
    start(text.replace(/^# yaml-language-server.*\n/, ""));
    for (const file of files) await upload(file.replace(/^[^/]*\//, ""), await (await example(file)).blob());
  }

  /** The hashes move from the text to the uploads. One stays if it names a random stream, or if its path has another too. */
  async function loadRun(id) {
    const [source, run] = await Promise.all([callText(`runs/${id}/scenario?format=source`, { signal }), call(`runs/${id}`, { signal })]);
    const { files } = await preview(source);
    history.replaceState(null, "", "#/new");
    if (!mayReplace("that run's scenario")) return;
    uploads.clear();
    let text = source;
    for (const { path, sha256 } of files.filter((file) => file.sha256 && files.filter((other) => other.path === file.path).length === 1)) {
      const pin = `${path}#sha256=${sha256}`;
      if (text.split(pin).slice(1).some((after) => /^&stream=\w/.test(after))) continue;
      uploads.set(path, sha256);
      text = text.split(`${pin}&stream=`).join(path).split(pin).join(path);
    }
    parts.tags.value = (run.tags ?? []).join(", ");
    start(text);
  }

  async function listExamples() {
    const [plain, withData] = await Promise.all(["index.txt", "with-data.txt"].map(async (file) => (await (await example(file)).text()).trim()));
    const lines = [...plain.split(/\s+/).map((name) => `${name}.yaml`), ...withData.split(/\r?\n/)];
    parts.example.replaceChildren(...lines.map((line) => new Option(/([^/ ]+)\.yaml/.exec(line)[1], line)));
  }

  if (signal.aborted) return;
  parts.load.onclick = () => attempt(loadExample);
  parts.submit.onclick = () => attempt(submit);
  document.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && attempt(submit), { signal });
  parts.upload.onchange = () => uploadAll([...parts.upload.files]).then(() => (parts.upload.value = ""));
  const onDrag = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (event.type === "drop") uploadAll([...event.dataTransfer.files]);
  };
  ["dragover", "drop"].forEach((type) => document.addEventListener(type, onDrag, { signal, capture: true }));
  editor.setText(sessionStorage.getItem("draft") ?? "");
  await listExamples();
  if (query.has("from")) await loadRun(encodeURIComponent(query.get("from")));
  else if (editor.text() === "") await loadExample();
}

export function showEditor(parts, signal, query, _, caller) {
  if (caller.role === "reader") {
    parts.submit.disabled = parts.upload.disabled = true;
    parts.submit.after("Your token is read-only: it can check a scenario, but not run it or upload files.");
  }
  edit(parts, signal, query).catch((failure) => signal.aborted || report(failure));
}
