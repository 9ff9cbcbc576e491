/** @import { Child } from "./dom.js" */
import { fill, h, svg } from "./dom.js";

const RING = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z";
const ICONS = {
  alert: "M12 4 2.8 19.5h18.4zM12 10v4m0 2.8v.1",
  arc: "M12 3a9 9 0 1 1-9 9",
  back: "M9 14 4 9l5-5M4 9h10a6 6 0 0 1 0 12h-3",
  check: "m5 12.5 4.5 4.5L19 7.5",
  clock: `${RING}m0 4.5V12l3 2`,
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  cross: "m6 6 12 12M18 6 6 18",
  info: `${RING}m0 8v5m0-8v.1`,
  lock: "M5 11h14v9H5zm3 0V8a4 4 0 0 1 8 0v3",
  wallet: "M4 7v12h16V8H5.5a1.5 1.5 0 0 1 0-3H17m-1 8.5h.1",
};
const COPIED_MS = 1_500;

/** @typedef {keyof typeof ICONS} Icon */
/** @typedef {"good" | "warn" | "bad" | "info" | "neutral"} Tone */

/** @param {Icon} name */
export function icon(name) {
  const attributes = { class: `icon icon-${name}`, viewBox: "0 0 24 24", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: ICONS[name] }));
}

/** @type {(tone: Tone, ...text: Child[]) => HTMLElement} */
export function notice(tone, ...text) {
  const symbol = tone === "good" ? "check" : tone === "warn" || tone === "bad" ? "alert" : "info";
  return h("p", { class: `notice ${tone}` }, icon(symbol), h("span", {}, text));
}

/**
 * Where the clipboard is closed to pages, as in some wallets' browsers, it selects the text before it instead.
 * @type {(text: string, label: string, done: string) => HTMLElement}
 */
export function copyButton(text, label, done) {
  const button = h("button", { type: "button", class: "copy", title: label, "aria-live": "polite", click: copy });
  /** @type {(symbol: Icon, words: string) => void} */
  const show = (symbol, words) => fill(button, icon(symbol), h("span", { class: "unseen" }, words));
  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      show("check", done);
      setTimeout(() => show("copy", label), COPIED_MS);
    } catch {
      getSelection()?.selectAllChildren(button.previousElementSibling ?? button);
    }
  }
  show("copy", label);
  return button;
}
