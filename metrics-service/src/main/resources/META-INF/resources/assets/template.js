// Copies the templates of index.html into the page.

/** Replaces the container's content with a template, and returns the nodes that have a `data-part`, by that name. */
export function fromTemplate(id, container) {
  container.replaceChildren(document.getElementById(id).content.cloneNode(true));
  return Object.fromEntries([...container.querySelectorAll("[data-part]")].map((node) => [node.dataset.part, node]));
}
