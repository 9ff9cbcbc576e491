/** @import { Checkout } from "./types.js" */
/** @import { Holdfast } from "../holdfast.js" */

import { fill, h } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { notice } from "../common/widgets.js";
import { HoldfastError } from "../holdfast.js";
import { sentence, words } from "./language.js";

/** By network. It outlives the form, which is rebuilt when money arrives or the language changes. @type {Map<string, string>} */
const typed = new Map();

/**
 * The addresses that are set, and a form for one network that lacks one.
 * @param {Checkout} checkout
 * @param {Holdfast} api
 * @param {() => Promise<void>} refresh
 */
export function refundPanel(checkout, api, refresh) {
  const { paymentId, refundAddress, refundAddresses, refundAddressMissingOn, asset } = checkout;
  const stated = [...(refundAddress ? [{ network: asset.network, address: refundAddress }] : []), ...refundAddresses];
  const [missing] = refundAddressMissingOn;
  const network = missing ?? asset.network;
  /** @param {string} address */
  const save = (address) => api.setRefundAddress(paymentId, address, { network }).then(refresh);
  return [
    stated.map(({ network, address }) => [
      h("h2", { class: "label" }, sentence("refundAddressOn", { network: networkName(network) })),
      h("p", {}, h("bdi", { class: "mono" }, address)),
    ]),
    missing && refundAddress && notice("warn", sentence("addressUnusable", { network: networkName(missing) })),
    (missing || !refundAddress) &&
      h(
        "details",
        { open: Boolean(missing || typed.get(network)) },
        h("summary", {}, words("addRefundAddress")),
        addressForm(network, save),
      ),
  ];
}

/** @type {(networkId: string, save: (address: string) => Promise<void>) => HTMLElement} */
function addressForm(networkId, save) {
  const network = networkName(networkId);
  const problem = h("div", { role: "alert" });
  const input = h("input", {
    class: "mono",
    dir: "ltr",
    value: typed.get(networkId),
    required: true,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-label": words("refundAddress"),
    "aria-describedby": "refund-help",
    input: () => {
      typed.set(networkId, input.value);
    },
  });

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    fill(problem);
    try {
      await save(input.value.trim());
    } catch (error) {
      const status = error instanceof HoldfastError ? error.status : 0;
      const text = status === 400 ? "badAddress" : status === 403 ? "addressTaken" : "notSaved";
      fill(problem, notice("bad", sentence(text, { network })));
    }
  }

  return h(
    "form",
    { submit },
    h("p", { id: "refund-help", class: "hint" }, sentence("refundHelp", { network })),
    h("div", { class: "entry" }, input, h("button", { class: "button" }, words("save"))),
    problem,
  );
}
