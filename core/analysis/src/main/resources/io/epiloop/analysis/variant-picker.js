// Which variants are charted: a tick for each, and a list of the others where there are too many to chart at once.
(() => {
  const { element, checkbox, labelled, offer } = window.epiloopCharts;

  /** Keeps `view.hidden`, and calls `onTick` when that changes. `onChoose` gets the positions of the variants whose curves are needed. */
  function variantPicker(view, onTick, onChoose) {
    const ticks = element("span", { className: "ticks" });
    const others = element("select", { name: "variant" });
    const status = element("span", { role: "status" });
    const button = (text, onclick) => element("button", { type: "button", onclick }, text);
    const more = element("span", { className: "ticks", hidden: true }, labelled("Another variant", others), button("Add", () => add(others.value)), button("Untick all", clear), status);
    const listed = new Map();
    let run = null;

    function tick(name, isOn) {
      listed.get(name).firstChild.checked = isOn;
      view.hidden[isOn ? "delete" : "add"](name);
    }

    function list(name) {
      if (listed.has(name)) return;
      const swatch = element("span", { className: "swatch" });
      swatch.style.background = view.colour(name);
      listed.set(name, checkbox(true, (isOn) => onTick(tick(name, isOn)), swatch, name));
      view.hidden.delete(name);
      ticks.append(listed.get(name));
    }

    function clear() {
      listed.forEach((_, name) => tick(name, false));
      onTick();
    }

    const offerOthers = () => offer(others, run.available.filter((name) => !listed.has(name)));

    /** Unticked variants go back to the list, to make room. Returns what happened, in words. */
    function add(name) {
      const unticked = [...listed.keys()].filter((each) => view.hidden.has(each));
      if (!run.available.includes(name)) return `This report has no room for the curves of ${name}; series.csv has them.`;
      if (listed.size - unticked.length >= run.most_chosen) return (status.textContent = `Untick one first: a chart has ${run.most_chosen} variants at most.`);
      for (const each of unticked) {
        listed.get(each).remove();
        listed.delete(each);
      }
      status.textContent = "";
      list(name);
      offerOthers();
      onChoose([...listed.keys()].map((each) => run.names.indexOf(each)));
      onTick();
      return `${name} is now in the charts over time.`;
    }

    function toggle(name) {
      if (!listed.has(name)) return add(name);
      onTick(tick(name, view.hidden.has(name)));
      return `${name} is ${view.hidden.has(name) ? "no longer" : "now"} in the charts over time.`;
    }

    /** What VariantsView writes. `available` names those whose curves can be had, if not all can. */
    function setVariants(variants) {
      if (run?.names.join("\n") === variants.names.join("\n")) return;
      run = { available: variants.names, ...variants };
      listed.clear();
      ticks.replaceChildren();
      run.names.forEach((name) => view.hidden.add(name));
      run.standard.forEach((position) => list(run.names[position]));
      more.hidden = run.available.length === listed.size;
      offerOthers();
    }

    return { nodes: [ticks, more], setVariants, toggle, meet: (name) => run || list(name) };
  }

  Object.assign(window.epiloopCharts, { variantPicker });
})();
