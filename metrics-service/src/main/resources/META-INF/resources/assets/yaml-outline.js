// The mappings and lists of a YAML or JSON text, and which of them the cursor is in. A text that is being typed is rarely valid, so this
// never fails, and reads only as much of YAML as completion needs.
const CURSOR = "\0";
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'`;
const BLOCK_KEY = new RegExp(String.raw`^(${QUOTED}|[^\s"'{[#][^#{[]*?)\s*:(?=[\s\0]|$)`);
const FLOW_TOKEN = new RegExp(String.raw`\s+#.*|^#.*|[{}[\],:]|&\S+|${QUOTED}|[^\s{}[\],:](?:[^\s{}[\],:]|:(?![\s\0]|$)| +(?=[^\s#{}[\],:]))*`, "g");

const unquoted = (text) => text.replace(CURSOR, "").trim().replace(/^["']|["']$/g, "");

/**
 * A collection has its `parent`, the key under which it stands there as its `name`, and `entries`: each key with its value, if that is
 * a scalar. Returns all `collections`, and the one `around` the cursor. There the cursor `isInKey`, or else in the value of `key`.
 */
export function outline(text, offset) {
  const collections = [];
  const open = [];
  let cursor = {};

  function push(isList, indent) {
    const parent = open.at(-1);
    open.push({ parent, name: parent?.key, isList, indent, entries: new Map() });
    collections.push(open.at(-1));
  }

  function readKey(word) {
    const around = open.at(-1);
    around.key = unquoted(word);
    if (word.includes(CURSOR)) cursor = { around, isInKey: true };
    else around.entries.set(around.key, "");
  }

  function readValue(word) {
    const around = open.at(-1);
    if (word.includes(CURSOR)) cursor = { around, key: around?.key };
    else if (around && !around.isList) around.entries.set(around.key, unquoted(word));
  }

  const isInFlow = () => open.length > 0 && open.at(-1).indent === undefined;

  function readFlow(rest) {
    for (const [token] of rest.matchAll(FLOW_TOKEN)) {
      if (token === "{" || token === "[") push(token === "[");
      else if (!isInFlow() || /^(\s*#|&|:$)/.test(token)) continue;
      else if (token === "}" || token === "]") open.pop();
      else if (token === ",") open.at(-1).key = undefined;
      else if (!open.at(-1).isList && open.at(-1).key === undefined) readKey(token);
      else readValue(token);
    }
  }

  function readBlock(line) {
    let column = line.search(/\S/);
    const dash = () => /^-(\s+|$)/.exec(line.slice(column));
    const isClosed = ({ indent, isList }) => indent === undefined || indent > column || (indent === column && isList && !dash());
    const enter = (isList) => (open.at(-1)?.indent === column && open.at(-1).isList === isList) || push(isList, column);
    while (open.length > 0 && isClosed(open.at(-1))) open.pop();
    for (; dash(); column += dash()[0].length) enter(true);
    let rest = line.slice(column).replace(/^&\S+\s*/, "");
    const key = BLOCK_KEY.exec(rest);
    const isBareWord = !key && /^[\w.]*\0[\w.]*\s*(#.*)?$/.test(rest);
    if (key || isBareWord) {
      enter(false);
      readKey(key ? key[1] : rest);
      rest = key ? rest.slice(key[0].length) : "";
    }
    if (/^\s*(&\S+\s*)?[{[]/.test(rest)) readFlow(rest);
    else if (rest.trim()) readValue(rest.replace(/(^|\s)#.*/, ""));
  }

  for (const line of (text.slice(0, offset) + CURSOR + text.slice(offset)).split("\n").filter((each) => !/^\s*(#|---|$)/.test(each))) {
    // A bracket that is not closed yet ends where the block around it goes on.
    const block = open.findLast((each) => each.indent !== undefined);
    const goesOn = isInFlow() && (!block || line.search(/\S/) > block.indent || /^\s*[}\]]/.test(line));
    (goesOn ? readFlow : readBlock)(line);
  }
  return { collections, ...cursor };
}
