/** @import { Checkout } from "./types.js" */
/** @import { Text } from "./texts.js" */
import { h, outLink } from "../common/dom.js";
import { shortened } from "../common/names.js";
import { sentence, words } from "./language.js";

/** The order, how its price became this amount, and what has been sent. @param {Checkout} checkout */
export function details({ paymentRef, purchaseRequestId, price, asset, expected, received, transfers }) {
  /** @type {[Text, string | false][]} */
  const rows = [
    ["reference", paymentRef],
    ["order", purchaseRequestId],
    ["price", `${price.amount} ${price.currency}`],
    ["rate", !isOne(price.fxRate) && price.currency !== asset.token && `1 ${price.currency} = ${price.fxRate} USD`],
    ["rate", !isOne(price.tokenPriceUsd) && `1 ${asset.token} = ${price.tokenPriceUsd} USD`],
    ["fees", price.fees !== "0" && `${price.fees} ${asset.token}`],
    ["amountTotal", `${expected} ${asset.token}`],
    ["received", received !== "0" && `${received} ${asset.token}`],
  ];
  return [
    h(
      "dl",
      {},
      rows.map(
        ([label, value]) =>
          value && h("div", {}, h("dt", {}, words(label)), h("dd", {}, h("bdi", { dir: "ltr" }, value))),
      ),
    ),
    transfers.length > 0 &&
      h("div", {}, h("h2", { class: "label" }, words("transactions")), h("ul", {}, transfers.map(transfer))),
  ];
}

/** @param {Checkout["transfers"][number]} sent */
function transfer(sent) {
  return h(
    "li",
    {},
    outLink(sent.url, {}, h("bdi", { class: "mono", dir: "ltr" }, shortened(sent.transactionHash))),
    h("bdi", { dir: "ltr" }, `${sent.amount} ${sent.token}`),
    h(
      "small",
      { class: "muted" },
      sent.final ? words("final") : sentence("confirmations", { count: `${sent.confirmations}` }),
    ),
  );
}

/** @param {string} rate */
function isOne(rate) {
  return /^1(\.0*)?$/.test(rate);
}
