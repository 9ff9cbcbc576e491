/** @import { Checkout } from "./types.js" */
import { byId, h } from "../common/dom.js";
import { networkWithStandard } from "../common/names.js";
import { words } from "./language.js";

const HURRY_MS = 5 * 60_000;

/** What to pay, where, and by when. Amounts keep the digits and the point that a wallet expects, in any language. */
export function summary(/** @type {Checkout} */ { stage, pay, due, expected, asset }) {
  return [
    h("h2", { class: "label" }, words(stage === "short" ? "amountLeft" : pay ? "amountDue" : "amountTotal")),
    h("p", { class: "total" }, h("bdi", { dir: "ltr" }, pay ? due : expected, " ", h("span", {}, asset.token))),
    h(
      "p",
      { class: "network", "data-network": asset.network },
      h("span", { class: "muted" }, words("network")),
      h("bdi", {}, networkWithStandard(asset.network)),
    ),
    pay &&
      h(
        "div",
        { id: "countdown" },
        h("span", { class: "pulse" }, words(stage)),
        h("span", { id: "time-left", role: "timer", "aria-label": words("timeLeft"), dir: "ltr" }),
        h("span", { class: "track" }, h("span", { id: "time-bar" })),
      ),
  ];
}

/** @type {(checkout: Checkout, msLeft: number) => void} */
export function showTimeLeft({ createdAt, expiresAt }, msLeft) {
  const seconds = Math.max(0, Math.floor(msLeft / 1_000));
  const hours = Math.floor(seconds / 3_600);
  const rest = [Math.floor(seconds / 60) % 60, seconds % 60].map((part) => `${part}`.padStart(2, "0"));
  byId("time-left").textContent = (hours > 0 ? [hours, ...rest] : rest).join(":");
  byId("time-bar").style.width = `${(100 * msLeft) / (Date.parse(expiresAt) - Date.parse(createdAt))}%`;
  byId("countdown").classList.toggle("hurry", msLeft < HURRY_MS);
}
