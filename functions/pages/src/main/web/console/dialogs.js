/** @import { Child } from "../common/dom.js" */

import { byId, fill, h } from "../common/dom.js";
import { notice } from "../common/widgets.js";
import { HoldfastError } from "../holdfast.js";
import { changed, post } from "./session.js";

const TOAST_MS = 6_000;

/** @type {(tone: "good" | "bad", text: string) => void} */
export function toast(tone, text) {
  const shown = notice(tone, text);
  fill(byId("toast"), shown);
  setTimeout(() => shown.remove(), TOAST_MS);
}

/** For work that a button starts and that has no form in which to show its failure. @param {() => Promise<unknown>} work */
export function attempt(work) {
  return work().catch((error) => toast("bad", error.message));
}

/**
 * @typedef {object} Form
 * @property {string} title
 * @property {Child} content
 * @property {string} [verb] on the button; without one, the dialog only shows something
 * @property {string | false} [blocked] why it cannot be submitted
 * @property {(values: Record<string, string>, send: typeof post) => Promise<string>} [submit] gives the words of success
 */

/** @param {Form} form */
export function openDialog({ title, content, verb, blocked, submit }) {
  const problem = h("div", { role: "alert" }, blocked && notice("bad", blocked));
  const button = h("button", { class: "button primary", disabled: Boolean(blocked) }, verb);
  const close = h("button", { type: "button", class: "button", click: () => dialog.close() }, "Close");
  const form = h(
    "form",
    { class: "stack", submit: onSubmit },
    h("h2", {}, title),
    content,
    problem,
    h("div", { class: "buttons" }, close, verb && button),
  );
  /** @type {HTMLDialogElement} */
  const dialog = h("dialog", { class: "card", "aria-label": title, close: () => dialog.remove() }, form);
  /** Kept while an outcome is unknown, so that pressing the button again cannot create a second payout. */
  let key = /** @type {string | undefined} */ (undefined);

  /** @param {Event} event */
  async function onSubmit(event) {
    event.preventDefault();
    if (!submit) return;
    const values = [...new FormData(form)]
      .map(([name, value]) => [name, `${value}`.trim()])
      .filter(([, value]) => value);
    button.disabled = true;
    fill(problem);
    try {
      toast("good", await submit(Object.fromEntries(values), (path, body) => post(path, body, key)));
      dialog.close();
    } catch (error) {
      if (error instanceof HoldfastError && (error.status === 0 || error.status >= 500)) key ??= error.idempotencyKey;
      const { message } = /** @type {Error} */ (error);
      if (dialog.open) fill(problem, notice("bad", message));
      else toast("bad", message);
    }
    button.disabled = false;
    changed();
  }

  document.body.append(dialog);
  dialog.showModal();
}

/** @type {(label: string, name: string, options?: { value?: string, optional?: boolean }) => HTMLElement} */
export function textField(label, name, { value, optional } = {}) {
  const input = h("input", { name, value, required: !optional, autocomplete: "off", dir: "auto" });
  return h("label", {}, label, optional && h("span", { class: "muted" }, " (optional)"), input);
}

/** @type {(label: string, name: string, choices: [value: string, label: string][]) => HTMLElement} */
export function choiceField(label, name, choices) {
  return h(
    "label",
    {},
    label,
    h(
      "select",
      { name },
      choices.map(([value, text]) => h("option", { value }, text)),
    ),
  );
}
