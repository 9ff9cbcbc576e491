/** @import { Checkout } from "./types.js" */
/** @import { Text } from "./texts.js" */
/** @import { Holdfast } from "../holdfast.js" */
/** @import { Wallet } from "../common/wallets.js" */

import { h, update } from "../common/dom.js";
import { Memory } from "../common/fresh.js";
import { networkName, shortened } from "../common/names.js";
import { Signer, WalletError, watchWallets } from "../common/wallets.js";
import { icon, notice } from "../common/widgets.js";
import { fromBaseUnits, toBaseUnits } from "../holdfast.js";
import { language, sentence, words } from "./language.js";

/** @typedef {{ text: Text, values?: Record<string, string> }} Message */

/** Stands for the hash while the wallet has been asked to pay and has not answered. */
const ASKED = "asked";

/** Pays with a wallet in this browser, once. */
export class WalletPanel {
  #element;
  #api;
  #reread;
  /** The hash that the wallet gave, until the service shows it. It outlives a reload, which must not invite a repeat. */
  #sent;
  /** @type {Wallet[]} */
  #wallets = [];
  /** @type {Checkout | undefined} */
  #checkout;
  /** @type {Message | undefined} */
  #progress;
  /** @type {Message | undefined} */
  #problem;

  /**
   * @param {HTMLElement} element
   * @param {Holdfast} api
   * @param {string} paymentId
   * @param {() => Promise<Checkout | undefined>} reread undefined if the service cannot be reached
   */
  constructor(element, api, paymentId, reread) {
    this.#element = element;
    this.#api = api;
    this.#reread = reread;
    this.#sent = new Memory(`sent:${paymentId}`);
    watchWallets((wallets) => {
      this.#wallets = wallets;
      this.#render();
    });
  }

  /** @param {Checkout} checkout */
  show(checkout) {
    const sent = this.#sent.value?.toLowerCase();
    if (checkout.transfers.some((transfer) => transfer.transactionHash === sent)) this.#sent.value = null;
    this.#checkout = checkout;
    this.#render();
  }

  #render() {
    const checkout = this.#checkout;
    const offered = Boolean(checkout?.pay?.transactions.length);
    const sent = this.#sent.value;
    const inputs = [language, offered, sent, this.#progress, this.#problem, this.#wallets.length];
    update(this.#element, inputs, () => {
      if (!checkout || !offered) return [];
      if (sent && !(sent === ASKED && this.#progress)) return this.#sentNotice(sent);
      /** @param {Message} message */
      const say = ({ text, values }) => sentence(text, { network: networkName(checkout.asset.network), ...values });
      if (this.#progress)
        return h(
          "button",
          { type: "button", class: "button", disabled: true },
          icon("arc"),
          h("span", {}, say(this.#progress)),
        );
      return [
        this.#wallets.map((wallet) => this.#button(wallet)),
        this.#problem && h("div", { role: "alert" }, notice("bad", say(this.#problem))),
      ];
    });
  }

  /** @param {Wallet} wallet */
  #button(wallet) {
    return h(
      "button",
      { type: "button", class: "button primary", click: () => this.#pay(wallet) },
      wallet.icon ? h("img", { src: wallet.icon, alt: "", width: "22", height: "22" }) : icon("wallet"),
      h("span", {}, wallet.name ? sentence("payWith", { wallet: wallet.name }) : words("payWithWallet")),
    );
  }

  /** @param {string} hash */
  #sentNotice(hash) {
    const click = () => {
      this.#sent.value = null;
      this.#render();
    };
    const text = hash === ASKED ? words("unanswered") : sentence("sent", { hash: shortened(hash) });
    return [
      h("div", { class: "sent", role: "status" }, notice("info", text)),
      h("button", { type: "button", class: "plain", click }, words("sendAgain")),
    ];
  }

  /** @param {Wallet} wallet */
  async #pay(wallet) {
    if (!this.#checkout) return;
    this.#problem = undefined;
    try {
      this.#problem = await this.#send(wallet, this.#checkout);
    } catch (error) {
      if (this.#sent.value === ASKED) this.#sent.value = null;
      this.#problem = explain(/** @type {Error} */ (error));
    }
    this.#progress = undefined;
    this.#render();
  }

  /** @type {(wallet: Wallet, checkout: Checkout) => Promise<Message | undefined>} what stopped it, if anything */
  async #send(wallet, { asset, due, pay, paymentId }) {
    if (!pay || asset.chainId === null || asset.address === null) return { text: "changed" };
    this.#announce({ text: "confirmInWallet" });
    const signer = await Signer.connect(wallet, asset.chainId);
    const balance = await signer.balanceOf(asset.address);
    if (balance < toBaseUnits(due, asset.decimals) + toBaseUnits(pay.feeOnTop ?? "0", asset.decimals)) {
      return { text: "tooLittle", values: { amount: `${fromBaseUnits(balance, asset.decimals)} ${asset.token}` } };
    }
    const steps = pay.transactions.length;
    for (const [index, transaction] of pay.transactions.entries()) {
      // Unlocking a wallet or waiting for an approval can outlast the deadline, or a payment from another device.
      const fresh = await this.#reread();
      if (!fresh) return { text: "offline" };
      if (!fresh.pay || fresh.due !== due) return { text: "changed" };
      if (steps > 1) this.#announce({ text: "walletStep", values: { step: `${index + 1}`, steps: `${steps}` } });
      if (index === steps - 1) this.#sent.value = ASKED;
      const hash = await signer.send(transaction);
      if (index < steps - 1) await signer.mined(hash);
      else void this.#follow(signer, paymentId, hash);
    }
    return undefined;
  }

  /** @type {(signer: Signer, paymentId: string, hash: string) => Promise<void>} */
  async #follow(signer, paymentId, hash) {
    this.#sent.value = hash;
    try {
      await signer.mined(hash);
      await this.#api.reportTransaction(paymentId, hash);
      await this.#reread();
    } catch (error) {
      // Reporting only saves time: the service finds the transfer by itself.
      if (!(error instanceof WalletError && error.problem === "reverted")) return console.warn(error);
      this.#sent.value = null;
      this.#problem = explain(error);
      this.#render();
    }
  }

  /** @param {Message} progress */
  #announce(progress) {
    this.#progress = progress;
    this.#render();
  }
}

/** @type {(error: Error) => Message} */
function explain(error) {
  const problem = error instanceof WalletError ? error.problem : undefined;
  if (problem === "declined" || problem === "reverted") return { text: problem };
  return problem === "wrong_chain"
    ? { text: "wrongChain" }
    : { text: "walletFailed", values: { reason: error.message } };
}
