// A table of thousands of rows about single strata. It shows a few at a time, and can be filtered and sorted.
(() => {
  const { element } = window.epiloopCharts;
  const FIRST_ROWS = 12;
  const MORE_ROWS = 200;
  const collator = new Intl.Collator("en", { numeric: true });

  const scrolling = (...parts) => element("div", { className: "scroll", tabIndex: 0 }, element("table", {}, ...parts));
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));

  function shortTable(headings, rows) {
    return scrolling(element("thead", {}, row("th", headings)), element("tbody", {}, ...rows.map((cells) => row("td", cells))));
  }

  /** Returns the table's node, and a function that gives it rows. The reader's filter and order outlast new rows. */
  function longTable({ title, headings }, canPick, onPick) {
    const nameColumn = headings.indexOf("outcome");
    const filter = element("input", { type: "search", oninput: () => draw(FIRST_ROWS) });
    const count = element("span", { role: "status" });
    const more = element("button", { onclick: () => draw(shown + MORE_ROWS) }, "Show more");
    const note = element("p");
    const body = element("tbody");
    const head = row("th", headings.map((text, column) => element("button", { className: "link", onclick: () => sortBy(column) }, text)));
    let table;
    let shown = FIRST_ROWS;
    let order = null;

    // The columns after the name hold figures, of which the highest come first. A range sorts by its lower end.
    function sortBy(column) {
      order = { column, sign: order?.column === column ? -order.sign : column > nameColumn ? -1 : 1 };
      [...head.children].forEach((cell, i) => (cell.ariaSort = i !== column ? null : order.sign > 0 ? "ascending" : "descending"));
      draw(shown);
    }

    function sort(indices) {
      const { column, sign } = order;
      if (column <= nameColumn) return indices.sort((a, b) => sign * collator.compare(table.rows[a][column], table.rows[b][column]));
      const keys = table.rows.map((cells) => parseFloat(cells[column].replaceAll(",", "").replace("Inf", "Infinity")));
      return indices.sort((a, b) => Number.isNaN(keys[a]) - Number.isNaN(keys[b]) || sign * (keys[a] - keys[b]) || 0);
    }

    function cellsOf(index) {
      const stratum = table.strata[index];
      const link = (name) => element("button", { className: "link", onclick: () => onPick(stratum) }, name);
      return table.rows[index].map((cell, column) => (column === nameColumn && canPick(stratum) ? link(cell) : cell));
    }

    function draw(rows) {
      shown = rows;
      const words = filter.value.toLowerCase().split(/\s+/);
      const matches = [...table.rows.keys()].filter((index) => {
        const names = table.rows[index].slice(0, nameColumn + 1).join(" ").toLowerCase();
        return words.every((word) => names.includes(word));
      });
      const visible = (order ? sort(matches) : matches).slice(0, shown);
      body.replaceChildren(...visible.map((index) => row("td", cellsOf(index))));
      count.textContent = `${visible.length.toLocaleString("en")} of ${matches.length.toLocaleString("en")} rows`;
      more.hidden = visible.length === matches.length;
    }

    const node = element(
      "section",
      { className: "long-table" },
      element("h2", {}, `${title}, by stratum`),
      note,
      element("div", { className: "choices" }, element("label", {}, "Filter ", filter), count),
      scrolling(element("thead", {}, head), body),
      more,
    );
    function update(latest) {
      table = latest;
      note.textContent = `Click a heading to sort. ${table.note}`;
      draw(shown);
    }
    return { node, update };
  }

  Object.assign(window.epiloopCharts, { longTable, shortTable });
})();
