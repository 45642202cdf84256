// One variant's heat map of stratum against day, and the colour bar that all variants share.
(() => {
  const { element, shade, shapes, textWidth, fitted } = window.epiloopCharts;
  const NO_VALUE = [190, 196, 205];
  const SHADES = Array.from({ length: 256 }, (_, i) => shade(i / 255));
  const MOST_HEIGHT = 420;
  const NAMED_ROW_HEIGHT = 14;
  const TALLEST_ROW = 24;

  /** How so many rows fit. If there are more than pixels, neighbours share a line. Expanded, each has a line and its name. */
  function rowLayout(rows, isExpanded) {
    const perLine = isExpanded ? 1 : Math.ceil(rows / MOST_HEIGHT);
    const lines = Math.ceil(rows / perLine);
    const height = Math.max(isExpanded ? NAMED_ROW_HEIGHT + 2 : 1, Math.min(TALLEST_ROW, Math.floor(MOST_HEIGHT / lines)));
    return { perLine, lines, height, hasNames: height >= NAMED_ROW_HEIGHT };
  }

  function colourBar(low, high) {
    const bar = element("span", { className: "shades" });
    bar.style.background = `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map((level) => `rgb(${shade(level)})`)})`;
    return element("span", { className: "colour-bar" }, low, bar, high);
  }

  /** The first cell that ends after the day. Past the last cell, their number. */
  function cellAt(cells, day) {
    const index = cells.findIndex((cell) => day <= cell.edge);
    return index < 0 ? cells.length : index;
  }

  // A pixel is the mean of all rows and cells under it, because the browser's own scaling would drop some of them.
  function paint(canvas, { rows, levelsOf, cells, lastDay }, layout, width) {
    Object.assign(canvas, { width, height: layout.lines });
    const context = canvas.getContext("2d");
    const image = context.createImageData(width, layout.lines);
    const firsts = Array.from({ length: width + 1 }, (_, x) => cellAt(cells, (x / width) * lastDay));
    for (let line = 0; line < layout.lines; line++) {
      const [sums, counts] = [new Float64Array(cells.length), new Uint32Array(cells.length)];
      for (const row of rows.slice(line * layout.perLine, (line + 1) * layout.perLine)) {
        levelsOf(row).forEach((level, cell) => {
          if (level === null) return;
          sums[cell] += level;
          counts[cell]++;
        });
      }
      for (let x = 0; x < width && firsts[x] < cells.length; x++) {
        let [sum, count] = [0, 0];
        for (let cell = firsts[x]; cell < Math.max(firsts[x] + 1, firsts[x + 1]); cell++) {
          sum += sums[cell];
          count += counts[cell];
        }
        const colour = count === 0 ? NO_VALUE : SHADES[Math.max(0, Math.min(255, Math.round((255 * sum) / count)))];
        const at = 4 * (line * width + x);
        for (let channel = 0; channel < 3; channel++) image.data[at + channel] = colour[channel];
        image.data[at + 3] = 255;
      }
    }
    context.putImageData(image, 0, 0);
  }

  /** The map with its title, axes and colour bar, to be saved. Its `ends` are the words at the ends of that bar. */
  function heatMapDrawing(map, layout) {
    const [width, top, height] = [760, 36, layout.lines * layout.height];
    const names = layout.hasNames ? map.rows.map((row) => fitted(map.names[row], 200, 12)) : [];
    const left = 18 + names.reduce((most, name) => Math.max(most, textWidth(name, 12)), 0);
    const across = Math.floor(width - left - 40);
    const canvas = element("canvas");
    paint(canvas, map, layout, across);
    const ticks = map.time.ticks(0, map.lastDay, across).flatMap(({ day, text }) => {
      const x = left + (across * day) / map.lastDay;
      const mark = { path: shapes.line([[x, top + height], [x, top + height + 5]]), stroke: "#8a94a3" };
      return [mark, { text, at: [x, top + height + 19], anchor: day > 0 ? "middle" : "start" }];
    });
    const marks = [
      { text: map.title, at: [12, 22], size: 15, isBold: true },
      { image: canvas.toDataURL(), box: [left, top, across, height] },
      { path: shapes.box(left, top, across, height), stroke: "#c9cfd8" },
      ...names.map((text, i) => ({ text, at: [left - 6, top + (i + 0.5) * layout.height + 4], size: 12, anchor: "end" })),
      ...ticks,
      ...shapes.shadeBar([left, top + height + 44], ...map.ends),
    ];
    return { title: map.title, width, height: top + height + 56, marks };
  }

  /**
   * Fills a figure that is on the page, and returns a function that marks the picked row.
   *
   * The map has `rows` from top to bottom, their `names`, `cells` with the day of each one's right `edge`, and `levelsOf(row)`,
   * which gives a level from 0 to 1 for each cell. `describe(row, cell)` words the read-out, and `onPick(row)` hears of a choice.
   */
  function heatMap(figure, map, layout) {
    const { rows, names, cells, lastDay } = map;
    const height = layout.lines * layout.height;
    const rowHeight = layout.height / layout.perLine;
    const canvas = element("canvas", { role: "img", ariaLabel: map.title });
    const [picked, pointer] = ["picked", "pointer"].map((className) => element("div", { className, hidden: true }));
    const ariaLabel = `${map.title}. Arrow keys move, and Enter picks the stratum.`;
    const area = element("div", { className: "area", tabIndex: 0, role: "application", ariaLabel }, canvas, picked, pointer);
    const list = element("div", { className: "names", hidden: !layout.hasNames }, layout.hasNames ? rows.map((row) => names[row]).join("\n") : "");
    const frame = element("div", { className: "frame" }, list, area);
    const readOut = element("div", { className: "read-out", role: "status" });
    list.style.lineHeight = `${layout.height}px`;
    list.style.height = area.style.height = `${height}px`;
    figure.append(frame);
    const width = Math.max(1, area.clientWidth);
    const ruler = map.time.ruler(lastDay, width);
    Object.assign(ruler.style, { marginLeft: `${list.offsetWidth}px`, width: `${width}px` });
    figure.append(ruler, readOut);
    paint(canvas, map, layout, width);

    const clamp = (index, count) => Math.max(0, Math.min(count - 1, Math.floor(index)));
    let [place, cell] = [0, 0];

    function cover(marker, at) {
      marker.hidden = at < 0;
      Object.assign(marker.style, { top: `${at * rowHeight}px`, height: `${Math.max(1, rowHeight)}px` });
    }

    function reveal(at) {
      const top = at * rowHeight;
      if (top < frame.scrollTop || top + rowHeight > frame.scrollTop + frame.clientHeight) frame.scrollTop = top - frame.clientHeight / 2;
    }

    function point(newPlace, newCell) {
      [place, cell] = [clamp(newPlace, rows.length), clamp(newCell, cells.length)];
      const [from, to] = [cells[cell - 1]?.edge ?? 0, cells[cell].edge].map((day) => (100 * day) / lastDay);
      cover(pointer, place);
      Object.assign(pointer.style, { left: `${from}%`, width: `${to - from}%` });
      readOut.textContent = map.describe(rows[place], cell);
    }

    function follow(event) {
      const box = area.getBoundingClientRect();
      point((event.clientY - box.top) / rowHeight, cellAt(cells, ((event.clientX - box.left) / box.width) * lastDay));
    }

    area.onpointermove = follow;
    area.onclick = list.onclick = (event) => {
      follow(event);
      map.onPick(rows[place]);
    };
    area.onkeydown = (event) => {
      const page = Math.ceil(rows.length / 10);
      const stride = event.shiftKey ? Math.ceil(cells.length / 10) : 1;
      const moves = {
        ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -stride], ArrowRight: [0, stride],
        PageUp: [-page, 0], PageDown: [page, 0], Home: [-rows.length, 0], End: [rows.length, 0],
        Enter: [0, 0], " ": [0, 0],
      };
      const move = moves[event.key];
      if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      point(place + move[0], cell + move[1]);
      reveal(place);
      if (event.key === "Enter" || event.key === " ") map.onPick(rows[place]);
    };
    return (row) => {
      const at = rows.indexOf(row);
      cover(picked, at);
      if (at < 0) return;
      place = at;
      reveal(at);
    };
  }

  Object.assign(window.epiloopCharts, { heatMap, heatMapDrawing, rowLayout, colourBar });
})();
