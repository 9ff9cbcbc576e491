/** @import { Child } from "../common/dom.js" */
/** @import { Page, Place } from "./types.js" */
import { h } from "../common/dom.js";
import { notice } from "../common/widgets.js";

/** @type {(title: Child, ...beside: Child[]) => HTMLElement} */
export function heading(title, ...beside) {
  return h("div", { class: "heading" }, h("h1", {}, title), h("div", { class: "buttons" }, beside));
}

/** @type {(title: string, ...content: Child[]) => HTMLElement} */
export function panel(title, ...content) {
  return h("section", { class: "card panel" }, h("h2", {}, title), content);
}

/** @param {string} text */
export function nothing(text) {
  return h("p", { class: "nothing" }, text);
}

/** Rows without a value are left out. @param {[string, Child][]} rows */
export function facts(rows) {
  return h(
    "dl",
    { class: "facts" },
    rows.map(([label, value]) => value && h("div", {}, h("dt", {}, label), h("dd", {}, value))),
  );
}

/**
 * @template Row
 * @param {Row[]} rows
 * @param {[title: string, cell: (row: Row) => Child, look?: "number" | "prose"][]} columns
 * @param {string} ifEmpty
 */
export function table(rows, columns, ifEmpty) {
  if (rows.length === 0) return nothing(ifEmpty);
  const head = h(
    "tr",
    {},
    columns.map(([title, , look]) => h("th", { scope: "col", class: look }, title)),
  );
  const body = rows.map((row) =>
    h(
      "tr",
      {},
      columns.map(([, cell, look]) => h("td", { class: look }, cell(row))),
    ),
  );
  return h("div", { class: "scroller", tabindex: "0" }, h("table", {}, h("thead", {}, head), h("tbody", {}, body)));
}

/** @type {(section: string, parameter: string, chosen: string, choices: [value: string, label: string][]) => HTMLElement} */
export function tabs(section, parameter, chosen, choices) {
  const links = choices.map(([value, label]) =>
    h("a", { href: `#/${section}?${parameter}=${value}`, "aria-current": value === chosen && "true" }, label),
  );
  return h("nav", { class: "tabs", "aria-label": "Filter" }, links);
}

/** @type {(section: string, place: Place, page: Page<unknown>) => Child} */
export function pager(section, { query }, { nextCursor, unreadable = [] }) {
  /** @type {(label: string, cursor?: string) => HTMLElement} */
  function link(label, cursor) {
    const next = new URLSearchParams(query);
    if (cursor) next.set("cursor", cursor);
    else next.delete("cursor");
    return h("a", { class: "button", href: `#/${section}?${next}` }, label);
  }
  return [
    unreadable.length > 0 && notice("bad", `Left out, because their journals are broken: ${unreadable.join(", ")}`),
    h(
      "div",
      { class: "buttons" },
      query.has("cursor") && link("First page"),
      nextCursor && link("Next page", nextCursor),
    ),
  ];
}

/**
 * @typedef {object} Action
 * @property {string} label
 * @property {() => unknown} run
 * @property {string | false} [blocked] why it cannot be done now
 * @property {boolean} [primary]
 */

/** A blocked action stays in view, disabled, with its reason beside it. @param {Action} action */
export function actionButton({ label, run, blocked, primary }) {
  const look = primary ? "button primary" : "button";
  return h(
    "div",
    { class: "action" },
    h("button", { type: "button", class: look, disabled: Boolean(blocked), click: run }, label),
    blocked && h("small", { class: "muted" }, blocked),
  );
}
