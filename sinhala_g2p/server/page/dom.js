// Finds and makes the page's elements. Text enters the page only as text nodes, never as HTML.

export function byId(id) {
  return document.getElementById(id);
}

/** Return a new element. Each child is a node or a string, and the class may be empty. */
export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}
