/** @import * as Api from "../index.js" */

import { h } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { fromBaseUnits, toBaseUnits } from "../holdfast.js";
import { figure, money, titled } from "./format.js";
import { panel } from "./parts.js";

/** @type {Api.Balance[]} together they are all that was paid */
const BALANCES = [
  "held",
  "releasable",
  "disputed",
  "releasing",
  "released",
  "refunding",
  "refunded",
  "fees",
  "surplus",
  "blocked",
];

/** A bar of the balances and of what is still to be paid, and the same in words. @param {Api.Funds} funds */
export function fundsPicture(funds) {
  const { decimals } = funds.asset;
  const units = (/** @type {Api.Balance} */ name) => toBaseUnits(funds[name], decimals);
  const parts = [
    ...BALANCES.map((name) => ({ name, size: units(name) })),
    { name: "unpaid", size: units("expected") - units("paid") },
  ].filter(({ size }) => size > 0n);
  const total = parts.reduce((sum, { size }) => sum + size, 0n);
  const segments = parts.map(({ name, size }) => {
    const segment = h("span", { "data-balance": name });
    segment.style.flexGrow = `${(10_000n * size) / total}`;
    return segment;
  });
  const legend = parts.map(({ name, size }) =>
    h("li", { "data-balance": name }, `${titled(name)} `, h("b", {}, figure(fromBaseUnits(size, decimals)))),
  );
  return [h("div", { class: "bar", "aria-hidden": "true" }, segments), h("ul", { class: "legend" }, legend)];
}

/** @param {Api.Funds} funds */
export function fundsPanels(funds) {
  /** @type {[string, Api.Balance][]} */
  const figures = [
    ["Gross", "paid"],
    ["Fees", "fees"],
    ["Held", "held"],
    ["Releasable", "releasable"],
    ["Released", "released"],
    ["Refunded", "refunded"],
  ];
  const { token } = funds.asset;
  return [
    panel(
      "Funds",
      h("div", {}, fundsPicture(funds)),
      h(
        "dl",
        { class: "figures" },
        figures.map(([label, name]) => h("div", {}, h("dt", {}, label), h("dd", {}, figure(funds[name])))),
      ),
      funds.providerFee !== "0" &&
        h("p", { class: "muted" }, "Of the fees, ", money(funds.providerFee, token), " went to the provider."),
    ),
    funds.otherAssets?.map((other) =>
      panel(
        `Also received: ${other.asset.token} on ${networkName(other.asset.network)}`,
        h("div", {}, fundsPicture(other)),
      ),
    ),
  ];
}
