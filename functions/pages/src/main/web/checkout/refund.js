/** @import { Checkout } from "./types.js" */
/** @import { Holdfast } from "../holdfast.js" */

import { fill, h } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { notice } from "../common/widgets.js";
import { HoldfastError } from "../holdfast.js";
import { sentence, words } from "./language.js";

/** Outlives the form, which is rebuilt when money arrives or the language changes. */
let typed = "";

/**
 * @param {Checkout} checkout
 * @param {Holdfast} api
 * @param {() => Promise<void>} refresh
 */
export function refundAddress({ paymentId, refundAddress, owedBack, asset }, api, refresh) {
  if (refundAddress) {
    return [
      h("h2", { class: "label" }, words("refundAddress")),
      h("p", {}, h("bdi", { class: "mono" }, refundAddress)),
    ];
  }
  const network = networkName(owedBack[0]?.network ?? asset.network);
  const problem = h("div", { role: "alert" });
  const input = h("input", {
    class: "mono",
    dir: "ltr",
    value: typed,
    required: true,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-label": words("refundAddress"),
    "aria-describedby": "refund-help",
    input: () => {
      typed = input.value;
    },
  });

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    fill(problem);
    try {
      await api.setRefundAddress(paymentId, input.value.trim());
      await refresh();
    } catch (error) {
      const status = error instanceof HoldfastError ? error.status : 0;
      const text = status === 400 ? "badAddress" : status === 403 ? "addressTaken" : "notSaved";
      fill(problem, notice("bad", sentence(text, { network })));
    }
  }

  return h(
    "details",
    { open: owedBack.length > 0 || typed !== "" },
    h("summary", {}, words("addRefundAddress")),
    h(
      "form",
      { submit },
      h("p", { id: "refund-help", class: "hint" }, sentence("refundHelp", { network })),
      h("div", { class: "entry" }, input, h("button", { class: "button" }, words("save"))),
      problem,
    ),
  );
}
