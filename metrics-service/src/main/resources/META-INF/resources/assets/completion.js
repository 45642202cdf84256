// What may be typed at a place in a scenario: the keys and choices of its JSON Schema, and the names that the scenario itself defines.
import { outline } from "./yaml-outline.js";

/** The sections in which the user chooses the names, and what each name then is. */
const KINDS = new Map(Object.entries({
  parameters: "parameter", compartments: "compartment", levers: "lever", helpers: "helper", tables: "table", processes: "process",
  variables: "variable", transitions: "transition", observables: "observable", signals: "signal", outcomes: "outcome",
  strata: "dimension", variants: "variant", groups: "group", layers: "layer",
}));
/** The keys and sections that take only one kind of name. */
const WANTED = new Map(Object.entries({
  lever: "lever", baseline: "variant", variant: "variant", cost_map: "outcome", higher_is_better: "outcome", regret: "outcome",
  outcome: "outcome", who: "group", sweep: "parameter", stages: "compartment", subject_to: "outcome",
}));
const NOT_EXPRESSIONS = new Set(["name", "path", "column", "sheet", "time", "type", "version"]);

/** The plain schemas that a schema stands for. */
function alternatives(root, schema) {
  if (typeof schema !== "object") return [];
  if (schema.$ref) return alternatives(root, root.$defs[schema.$ref.split("/").at(-1)]);
  const choices = schema.anyOf ?? schema.oneOf;
  return choices ? choices.flatMap((each) => alternatives(root, { description: schema.description, ...each })) : [schema];
}

function within(root, schemas, { isList }, key) {
  const ownOf = ({ properties = {} }) => (Object.hasOwn(properties, key) ? properties[key] : undefined);
  return schemas.flatMap((schema) => alternatives(root, isList ? schema.items : (ownOf(schema) ?? schema.additionalProperties)));
}

/** Of a policy's alternatives, only that of its `type` is left, once it has one. */
function schemasOf(root, collection) {
  const { parent, name, entries } = collection;
  const all = parent ? within(root, schemasOf(root, parent), parent, name) : [root];
  const typed = all.filter((schema) => entries.has("type") && schema.properties?.type?.const === entries.get("type"));
  return typed.length > 0 ? typed : all;
}

/** Where types share a schema, a description starts with the types that have the key, as in "For gamma, normal: …". */
function keysOf(root, schemas, { entries }) {
  return schemas.flatMap(({ properties = {}, required = [] }) => {
    const type = entries.get("type") || properties.type?.default;
    const needsType = properties.type?.const && schemas.length > 1;
    return Object.entries(properties).flatMap(([word, schema]) => {
      const descriptions = alternatives(root, schema).map((each) => each.description ?? "");
      const help = descriptions.find((text) => !type || (/^For ([\w, ]+):/.exec(text)?.[1].split(", ").includes(type) ?? true));
      const isOffered = help !== undefined && !entries.has(word) && (!needsType || word === "type");
      return isOffered ? [{ word, isKey: true, kind: required.includes(word) ? "required" : "key", help: needsType ? "" : help }] : [];
    });
  });
}

function choicesOf(schema) {
  if (schema.const) return [schema.const];
  return schema.enum?.filter((each) => each !== null) ?? ([schema.type].flat().includes("boolean") ? ["true", "false"] : []);
}

function namesIn(collections, wanted) {
  return collections
    .filter(({ name, parent }) => KINDS.has(name) && !KINDS.has(parent.name === "variants" ? "" : parent.name))
    .flatMap(({ name, entries }) => [...entries].map(([word, help]) => ({ word, kind: KINDS.get(name), help })))
    .filter(({ kind }) => (wanted ? kind === wanted : kind !== "variant"));
}

function candidates(root, { collections, around, isInKey, key }) {
  const schemas = schemasOf(root, around);
  if (isInKey) {
    const isPatch = around.name === "parameters" && around.parent.parent;
    const wanted = isPatch ? "parameter" : WANTED.get(around.name);
    const names = wanted ? namesIn(collections, wanted).filter(({ word }) => !around.entries.has(word)) : [];
    const keys = keysOf(root, schemas, around);
    // A word after a dash may be an item, and not the first key of one.
    if (keys.length === 0 && around.parent?.isList) return candidates(root, { collections, around: around.parent });
    return [...keys, ...names.map((name) => ({ ...name, isKey: true }))];
  }
  const values = within(root, schemas, around, key);
  const choices = values.flatMap((schema) => choicesOf(schema).map((word) => ({ word, kind: "choice", help: schema.description })));
  if (choices.length > 0 || NOT_EXPRESSIONS.has(key)) return choices;
  return namesIn(collections, WANTED.get(around.isList ? around.name : key));
}

/** Each has its `word`, its `kind`, perhaps some `help`, and `isKey` if a colon is to follow. */
export function completions(schema, text, offset) {
  const place = outline(text, offset);
  const all = place.around ? candidates(schema, place) : [];
  return all.filter((each, i) => all.findIndex(({ word }) => word === each.word) === i);
}
