// The editor's list of data files: those that the scenario names and those that were uploaded, each with how it is read.
const { element } = window.epiloopCharts;

const button = (text, ariaLabel, onclick) => element("button", { type: "button", ariaLabel, onclick }, text);

function tableOf(path, { columns, rows }) {
  const head = columns.map(({ name, content }) => element("th", {}, name, element("small", {}, content)));
  const body = rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell))));
  const table = element("table", {}, element("thead", {}, element("tr", {}, ...head)), element("tbody", {}, ...body));
  return element("div", { className: "scroll", tabIndex: 0, role: "group", ariaLabel: `The start of ${path}` }, table);
}

function previewOf({ path, preview }) {
  if (!preview) return [element("p", { className: "missing" }, "The server does not have this file. Upload it.")];
  return [
    element("p", {}, `${preview.summary}.`),
    ...(preview.problem ? [element("p", { className: "missing" }, preview.problem)] : []),
    ...(preview.rows.length > 0 ? [tableOf(path, preview)] : []),
    element("ul", {}, ...preview.notes.map((note) => element("li", {}, note))),
  ];
}

/** Returns a function that takes the files of a preview. Each action takes one of those files. */
export function fileList(container, { choose, remove, insert }) {
  let shown = "";

  function item(file) {
    const { path, upload, key, line, preview } = file;
    const [verb, where] = [preview ? "Replace" : "Upload", key ? `${key}, line ${line}` : "not in the scenario yet"];
    const actions = [
      key ? button(verb, `${verb} ${path}`, () => choose(file)) : button("Insert its path", `Insert the path of ${path}`, () => insert(file)),
      ...(upload ? [button("Remove", `Remove ${path}`, () => remove(file))] : []),
    ];
    const head = element("div", { className: "bar" }, element("h3", {}, path), element("span", {}, where), ...actions);
    return element("section", { className: "data-file" }, head, ...previewOf(file));
  }

  return (files) => {
    if (JSON.stringify(files) === shown) return;
    shown = JSON.stringify(files);
    const focusable = () => [...container.querySelectorAll("button, [tabindex]")];
    const focused = focusable().indexOf(document.activeElement);
    container.replaceChildren(...files.map(item));
    if (focused >= 0) (focusable()[focused] ?? focusable().at(-1))?.focus();
  };
}
