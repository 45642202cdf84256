// Lays out a directed graph from top to bottom, in the manner of Sugiyama et al. (1981): ranks, then an order in each, then places.
(() => {
  const [GAP, RANK_GAP, MARGIN, SWEEPS] = [16, 18, 10, 24];

  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

  /** The nodes in an order in which only the edges that close a cycle point backwards. */
  function downstream(nodes, edges) {
    const [seen, order] = [new Set(), []];
    function visit(node) {
      if (seen.has(node)) return;
      seen.add(node);
      edges.filter((edge) => edge.from === node).forEach((edge) => visit(edge.to));
      order.unshift(node);
    }
    nodes.forEach(visit);
    return order;
  }

  /** Nodes get even ranks, so that each edge has an odd one for its label. A node with no way in stands just above its first way out. */
  function rank(order, links) {
    order.forEach((node) => (node.rank = Math.max(0, ...links.filter((link) => link.lower === node).map((link) => link.upper.rank + 2))));
    for (const node of order.filter((each) => each.rank === 0)) {
      const below = links.filter((link) => link.upper === node).map((link) => link.lower.rank - 2);
      node.rank = below.length === 0 ? 0 : Math.min(...below);
    }
  }

  /** Moves a row's nodes as near to their wishes as their order and widths allow: the pool-adjacent-violators algorithm. */
  function place(row, wishOf) {
    const offsets = [];
    row.forEach((node, i) => offsets.push(i === 0 ? 0 : offsets[i - 1] + (row[i - 1].width + node.width) / 2 + GAP));
    const pools = [];
    row.forEach((node, i) => {
      pools.push([wishOf(node) - offsets[i]]);
      while (pools.length > 1 && mean(pools.at(-2)) > mean(pools.at(-1))) pools.at(-2).push(...pools.pop());
    });
    pools.flatMap((pool) => pool.map(() => mean(pool))).forEach((start, i) => (row[i].x = start + offsets[i]));
  }

  /**
   * Nodes have a `width` and a `height`, and get the `x` and `y` of their centres. An edge has `from`, `to` and a `label`, which is
   * placed like a node. It gets a `route` of nodes from top to bottom, and `isUpward`. Returns the size of the whole.
   */
  function flowLayout(nodes, edges) {
    const order = downstream(nodes, edges);
    const links = edges.map((edge) => {
      edge.isUpward = order.indexOf(edge.from) > order.indexOf(edge.to);
      return { edge, upper: edge.isUpward ? edge.to : edge.from, lower: edge.isUpward ? edge.from : edge.to };
    });
    rank(order, links);
    for (const { edge, upper, lower } of links) {
      const bends = Array.from({ length: lower.rank - upper.rank - 1 }, (_, i) => Object.assign(i ? { width: 0, height: 0 } : edge.label, { rank: upper.rank + 1 + i }));
      edge.route = [upper, ...bends, lower];
    }
    const all = [...new Set([...nodes, ...edges.flatMap((edge) => edge.route)])];
    all.forEach((node) => Object.assign(node, { above: [], below: [], x: 0 }));
    edges.forEach(({ route }) => route.slice(1).forEach((node, i) => node.above.push(route[i]) && route[i].below.push(node)));
    const rows = Array.from({ length: 1 + Math.max(...all.map((node) => node.rank)) }, (_, i) => all.filter((node) => node.rank === i));
    rows.forEach((row) => place(row, () => 0));
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      const [isDown, isOrdering] = [sweep % 2 === 0, sweep < SWEEPS / 3];
      for (const row of isDown ? rows : [...rows].reverse()) {
        const guides = (node) => (isOrdering ? node[isDown ? "above" : "below"] : [...node.above, ...node.below]);
        const wishes = new Map(row.map((node) => [node, guides(node).length === 0 ? node.x : mean(guides(node).map((other) => other.x))]));
        if (isOrdering) row.sort((a, b) => wishes.get(a) - wishes.get(b));
        place(row, (node) => wishes.get(node));
      }
    }
    const left = Math.min(...all.map((node) => node.x - node.width / 2));
    let top = MARGIN;
    for (const row of rows) {
      const rowHeight = Math.max(0, ...row.map((node) => node.height));
      row.forEach((node) => Object.assign(node, { x: node.x - left + MARGIN, y: top + rowHeight / 2, rowHeight }));
      top += rowHeight + RANK_GAP;
    }
    return { width: Math.ceil(Math.max(...all.map((node) => node.x + node.width / 2)) + MARGIN), height: top - RANK_GAP + MARGIN };
  }

  Object.assign(window.epiloopCharts, { flowLayout });
})();
