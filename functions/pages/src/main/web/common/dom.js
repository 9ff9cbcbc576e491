// Pages are built from nodes, never from markup, so nobody's text can become an element.

/** @typedef {Node | string | false | null | undefined} Leaf */
/** @typedef {Leaf | readonly Child[]} Child */
/** @typedef {Record<string, string | boolean | null | undefined | ((event: Event) => unknown)>} Attributes */

/**
 * A function among the attributes listens for the event of that name.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value === true) element.setAttribute(name, "");
    else if (typeof value === "string") element.setAttribute(name, value);
  }
  fill(element, children);
  return element;
}

/** @type {(tag: string, attributes: Record<string, string>, ...children: Node[]) => SVGElement} */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @type {(element: Element, ...children: Child[]) => void} */
export function fill(element, ...children) {
  element.replaceChildren(...leaves(children));
}

/** @type {(child: Child) => (Node | string)[]} */
function leaves(child) {
  if (!child) return [];
  return typeof child === "string" || child instanceof Node ? [child] : child.flatMap(leaves);
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Rebuilds an element only if what it shows has changed, so that a refresh keeps focus, selection and typed text.
 * @type {(element: Element, inputs: unknown, build: () => Child) => void}
 */
export function update(element, inputs, build) {
  const key = JSON.stringify(inputs);
  if (shown.get(element) === key) return;
  fill(element, build());
  shown.set(element, key);
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element #${id}`);
  return element;
}

/**
 * A link to another site, or only its label if the address is not a web address.
 * @type {(url: string | null | undefined, attributes: Attributes, ...label: Child[]) => HTMLElement}
 */
export function outLink(url, attributes, ...label) {
  if (!url || !/^https?:\/\//i.test(url)) return h("span", {}, label);
  return h("a", { target: "_blank", rel: "noreferrer", ...attributes, href: url }, label);
}
