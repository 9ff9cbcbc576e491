/** @import { Checkout, Qr } from "./types.js" */
/** @import { Child } from "../common/dom.js" */
import { fill, h, outLink, svg } from "../common/dom.js";
import { networkWithStandard } from "../common/names.js";
import { copyButton, notice } from "../common/widgets.js";
import { sentence, words } from "./language.js";

const QUIET_ZONE = 4;

/** Every way to pay but a wallet in this browser. @param {Checkout} checkout */
export function transferPanel({ pay, asset, due }) {
  if (!pay) return [];
  if (!pay.address || !pay.addressQr) {
    if (!pay.hostedUrl && pay.transactions.length === 0) return notice("warn", words("noWay"));
    const fee = pay.feeOnTop && pay.feeOnTop !== "0" && `${pay.feeOnTop} ${asset.token}`;
    return [
      pay.hostedUrl && outLink(pay.hostedUrl, { class: "button" }, words("hosted")),
      fee && h("p", { class: "hint" }, sentence("feeOnTop", { amount: fee })),
      notice("warn", words("noTransfer")),
    ];
  }
  return [
    h("p", { class: "or" }, words("orSend")),
    notice(
      "warn",
      sentence("onlyThis", { token: h("b", {}, asset.token), network: h("b", {}, networkWithStandard(asset.network)) }),
    ),
    qrCodes(pay.addressQr, pay.uriQr),
    h(
      "div",
      { class: "fields" },
      field(words("address"), emphasised(pay.address), copyButton(pay.address, words("copyAddress"), words("copied"))),
      field(words("amount"), due, copyButton(due, words("copyAmount"), words("copied"))),
    ),
    h("p", { class: "hint" }, words("exchangeFee")),
    pay.uri && h("a", { class: "button on-phones", href: pay.uri }, words("openWallet")),
  ];
}

/**
 * The bare address comes first: every app reads it, while some take an EIP-681 link's token contract for the recipient.
 * @type {(addressQr: Qr, uriQr: Qr | null) => Child}
 */
function qrCodes(addressQr, uriQr) {
  const frame = h("div", { class: "qr" }, picture(addressQr));
  /** @type {(label: string, qr: Qr) => HTMLElement} */
  const choice = (label, qr) =>
    h(
      "label",
      {},
      h("input", { type: "radio", name: "qr", checked: qr === addressQr, change: () => fill(frame, picture(qr)) }),
      label,
    );
  const choices = uriQr && [choice(words("addressOnly"), addressQr), choice(words("withAmount"), uriQr)];
  return h(
    "div",
    { class: "scan" },
    frame,
    choices && h("div", { class: "choices", role: "radiogroup", "aria-label": words("qrCode") }, choices),
  );
}

/** @param {Qr} qr */
function picture({ size, path }) {
  const side = size + 2 * QUIET_ZONE;
  const viewBox = `${-QUIET_ZONE} ${-QUIET_ZONE} ${side} ${side}`;
  return svg("svg", { viewBox, role: "img", "aria-label": words("qrCode") }, svg("path", { d: path }));
}

/** @type {(label: string, value: Child, button: HTMLElement) => HTMLElement} */
function field(label, value, button) {
  return h(
    "div",
    { class: "field" },
    h("span", { class: "label" }, label),
    h("span", { class: "mono", dir: "ltr", translate: "no" }, value),
    button,
  );
}

/** People compare an address by its ends. @param {string} address */
function emphasised(address) {
  return [h("b", {}, address.slice(0, 6)), address.slice(6, -6), h("b", {}, address.slice(-6))];
}
