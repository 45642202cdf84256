// A heat map of one outcome over two dimensions of a sweep. It fills a figure of plots.js.
(() => {
  const { element, shapes, shade, hex, textWidth, fitted, svgOf } = window.epiloopCharts;
  const [RIGHT, BELOW, TALLEST_ROW, MOST_HEIGHT, SIZE] = [6, 70, 34, 400, 12];
  const SAVED_WIDTH = 760;
  const MOVES = { ArrowUp: [1, 0], ArrowDown: [-1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], Enter: [0, 0], " ": [0, 0] };

  /** The first row is at the bottom, as on any axis. */
  function layOut({ rows, columns }, width, top) {
    const left = 28 + Math.min(width / 3, Math.max(...rows.map((text) => textWidth(text, SIZE))));
    const [cellWidth, cellHeight] = [(width - left - RIGHT) / columns.length, Math.min(TALLEST_ROW, MOST_HEIGHT / rows.length)];
    const bottom = top + rows.length * cellHeight;
    return { width, left, top, bottom, cellWidth, cellHeight, corner: (row, column) => [left + column * cellWidth, bottom - (row + 1) * cellHeight] };
  }

  function axisMarks({ rows, columns, x_label, y_label }, { width, left, top, bottom, cellWidth, cellHeight, corner }) {
    const everyColumn = Math.ceil((10 + Math.max(...columns.map((text) => textWidth(text, SIZE)))) / cellWidth);
    const everyRow = Math.ceil((SIZE + 3) / cellHeight);
    const look = { size: SIZE, fill: "#4a5565" };
    return [
      ...columns.map((text, i) => ({ text, at: [corner(0, i + 0.5)[0], bottom + 16], anchor: "middle", ...look })).filter((_, i) => i % everyColumn === 0),
      ...rows.map((text, i) => ({ text: fitted(text, left - 27, SIZE), at: [left - 5, corner(i - 0.5, 0)[1] + 4], anchor: "end", ...look })).filter((_, i) => i % everyRow === 0),
      { text: x_label, at: [(left + width) / 2, bottom + 36], anchor: "middle" },
      { text: fitted(y_label, Math.max(60, bottom - top)), at: [13, (top + bottom) / 2], anchor: "middle", isUpright: true },
    ];
  }

  function drawingOf(chart, layout, isFramed) {
    const { cellWidth, cellHeight, corner } = layout;
    const known = chart.cells.filter((cell) => cell.mean !== null).sort((a, b) => a.mean - b.mean);
    const [lowest, highest] = [known[0], known.at(-1)];
    const hasRoom = cellHeight > SIZE + 2 && known.every((cell) => textWidth(cell.text, SIZE) < cellWidth - 6);
    const cells = chart.cells.flatMap(({ row, column, mean, text }) => {
      const [x, y] = corner(row, column);
      const level = mean === null ? null : (mean - lowest.mean) / (highest.mean - lowest.mean || 1);
      const fill = level === null ? "#bec4cd" : hex(shade(level));
      const figure = { text, at: [x + cellWidth / 2, y + cellHeight / 2 + 4], size: SIZE, anchor: "middle", fill: level > 0.6 ? "#fff" : undefined };
      return [{ path: shapes.box(x, y, cellWidth, cellHeight), fill, stroke: fill, width: 0.5 }, ...(hasRoom && level !== null ? [figure] : [])];
    });
    const frames = chart.cells.filter(isFramed).flatMap(({ row, column, colour }) => {
      const path = shapes.box(...corner(row, column).map((edge) => edge + 1.5), cellWidth - 3, cellHeight - 3);
      return [{ path, stroke: "#fff", width: 4 }, { path, stroke: colour, width: 2.5 }];
    });
    const outline = { path: shapes.box(layout.left, layout.top, chart.columns.length * cellWidth, layout.bottom - layout.top), stroke: "#c9cfd8" };
    const bar = lowest ? shapes.shadeBar([28, layout.bottom + 60], lowest.text, highest.text) : [];
    const marks = [...cells, outline, ...frames, ...axisMarks(chart, layout), ...bar];
    return { title: chart.title, width: layout.width, height: layout.bottom + BELOW, marks };
  }

  /** The chart has the texts of its `rows` and `columns`, its `cells`, and `onPick`, which takes a variant's name and returns words. */
  function renderSweepMap(holder, { chart }, cursor) {
    const layout = layOut(chart, Math.max(200, holder.clientWidth), 4);
    const picture = svgOf(drawingOf(chart, layout, (cell) => cell.isCharted));
    const pointer = element("div", { className: "pointer", hidden: true });
    const readOut = element("div", { className: "read-out" });
    const area = element("div", { className: "sweep-map" }, picture, pointer, readOut);
    holder.replaceChildren(area);

    function point(row, column) {
      const clamp = (index, texts) => Math.max(0, Math.min(texts.length - 1, Math.floor(index)));
      Object.assign(cursor, { row: clamp(row, chart.rows), column: clamp(column, chart.columns) });
      const [left, top] = layout.corner(cursor.row, cursor.column);
      Object.assign(pointer.style, { left: `${left}px`, top: `${top}px`, width: `${layout.cellWidth}px`, height: `${layout.cellHeight}px` });
      pointer.hidden = false;
      const cell = chart.cells.find((each) => each.row === cursor.row && each.column === cursor.column);
      readOut.textContent = cell ? `${cell.name}: ${cell.description}.` : "No variant has these values, or it has no results yet.";
      return cell;
    }

    // A pick draws the map again, so the read-out to add to is the new one.
    function pick(cell) {
      const words = cell ? chart.onPick(cell.name) : "";
      holder.querySelector(".read-out").append(` ${words}`);
    }

    function follow({ clientX, clientY }) {
      const box = picture.getBoundingClientRect();
      const [x, y] = [clientX - box.left, clientY - box.top];
      return x < layout.left || y > layout.bottom ? null : point((layout.bottom - y) / layout.cellHeight, (x - layout.left) / layout.cellWidth);
    }

    function onKey({ key }) {
      if (!(key in MOVES)) return "";
      const cell = "row" in cursor ? point(cursor.row + MOVES[key][0], cursor.column + MOVES[key][1]) : point(0, 0);
      if (key === "Enter" || key === " ") pick(cell);
      return holder.querySelector(".read-out").textContent;
    }

    picture.onpointermove = follow;
    picture.onclick = (event) => pick(follow(event));
    if ("row" in cursor) point(cursor.row, cursor.column);
    function drawing() {
      const saved = drawingOf(chart, layOut(chart, SAVED_WIDTH, 36), () => false);
      return { ...saved, marks: [...saved.marks, { text: chart.title, at: [12, 22], size: 15, isBold: true }] };
    }
    return { onKey, drawing, destroy: () => area.remove() };
  }

  Object.assign(window.epiloopCharts, { renderSweepMap });
})();
