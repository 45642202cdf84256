// A cost map whose reader chooses the two outcomes.
(() => {
  const { element, labelled, offer, mount } = window.epiloopCharts;

  /**
   * Returns a function that takes the outcomes' names, the first axes, and what VariantsView writes. `chartsOf(across, up)` gives
   * the chart in a list, or a promise of it. `onFailure` hears if that fails after a choice.
   */
  function costMapIn(container, chartsOf, { signal, onFailure } = {}) {
    const [across, up] = ["across", "up"].map((name) => element("select", { name }));
    const holder = element("div", { className: "cost-map" });
    container.append(element("div", { className: "choices" }, labelled("Across", across), labelled("Up", up)), holder);
    const show = mount(holder, { signal, controls: false });
    let axes = [];

    async function draw() {
      const asked = (axes = [across.value, up.value]);
      const charts = await chartsOf(...asked);
      if (asked === axes) show(charts);
    }

    // An outcome against itself says nothing, so choosing the other axis's outcome swaps the two.
    [across, up].forEach((select, i) => {
      select.onchange = () => {
        if (across.value === up.value) [up, across][i].value = axes[i];
        draw().catch(onFailure);
      };
    });
    return (outcomes, first, variants) => {
      offer(across, outcomes, first[0]);
      offer(up, outcomes, first[1] ?? outcomes.at(-1));
      show.variants(variants);
      return draw();
    };
  }

  Object.assign(window.epiloopCharts, { costMapIn });
})();
