/** @import { Checkout } from "./types.js" */
/** @import { Text } from "./texts.js" */
/** @import { Holdfast } from "../holdfast.js" */
/** @import { Wallet } from "../common/wallets.js" */

import { h, update } from "../common/dom.js";
import { SharedMemory } from "../common/fresh.js";
import { networkName, shortened } from "../common/names.js";
import { Signer, WalletError, watchWallets } from "../common/wallets.js";
import { icon, notice } from "../common/widgets.js";
import { fromBaseUnits, toBaseUnits } from "../holdfast.js";
import { language, sentence, words } from "./language.js";

/** @typedef {{ text: Text, values?: Record<string, string> }} Message */

/** Begins the mark that stands for the hash while a wallet has been asked to pay and has not answered. */
const ASKED = "asked";

/** Pays with a wallet in this browser, once. */
export class WalletPanel {
  #element;
  #api;
  #reread;
  /** The latest attempt of any tab: its mark, then its hash. Neither a reload nor another tab must invite a repeat. */
  #attempt;
  /** Tells this page's attempts from those of other tabs, and from its own before a reload. */
  #ownMark = `${ASKED}:${Math.random()}`;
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
    this.#attempt = new SharedMemory(`sent:${paymentId}`, () => this.#render());
    watchWallets((wallets) => {
      this.#wallets = wallets;
      this.#render();
    });
  }

  /** @param {Checkout} checkout */
  show(checkout) {
    this.#checkout = checkout;
    this.#render();
  }

  /** A hash that the service shows is passed over, not erased: another tab may still have the older checkout. */
  #unseenAttempt() {
    const attempt = this.#attempt.value;
    const isSeen = this.#checkout?.transfers.some(({ transactionHash }) => transactionHash === attempt?.toLowerCase());
    return isSeen ? null : attempt;
  }

  /** Leaves alone what another tab has begun since. @param {string} attempt */
  #forget(attempt) {
    if (this.#attempt.value === attempt) this.#attempt.value = null;
  }

  #render() {
    const checkout = this.#checkout;
    const offered = Boolean(checkout?.pay?.transactions.length);
    const attempt = this.#unseenAttempt();
    const inputs = [language, offered, attempt, this.#progress, this.#problem, this.#wallets.length];
    update(this.#element, inputs, () => {
      if (!checkout || !offered) return [];
      if (attempt && attempt !== this.#ownMark) return this.#attemptNotice(attempt);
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

  /** @param {string} attempt */
  #attemptNotice(attempt) {
    const click = () => {
      this.#forget(attempt);
      this.#render();
    };
    const isUnanswered = attempt.startsWith(ASKED);
    const text = isUnanswered ? words("unanswered") : sentence("sent", { hash: shortened(attempt) });
    return [
      h("div", { class: "sent", role: "status" }, notice("info", text)),
      h("button", { type: "button", class: "plain", click }, words(isUnanswered ? "nothingSent" : "sendAgain")),
    ];
  }

  /** @param {Wallet} wallet */
  async #pay(wallet) {
    if (!this.#checkout || this.#unseenAttempt()) return this.#render();
    // Marked before the wallet is unlocked, which would wake every tab that waits for it at the same moment.
    this.#attempt.value = this.#ownMark;
    this.#problem = undefined;
    try {
      this.#problem = await this.#send(wallet, this.#checkout);
    } catch (error) {
      this.#problem = explain(/** @type {Error} */ (error));
    }
    this.#forget(this.#ownMark);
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
      // The buyer may have given this attempt up in another tab, and paid there.
      if (this.#attempt.value !== this.#ownMark) return { text: "changed" };
      if (steps > 1) this.#announce({ text: "walletStep", values: { step: `${index + 1}`, steps: `${steps}` } });
      const hash = await signer.send(transaction);
      if (index < steps - 1) await signer.mined(hash);
      else void this.#follow(signer, paymentId, hash);
    }
    return undefined;
  }

  /** @type {(signer: Signer, paymentId: string, hash: string) => Promise<void>} */
  async #follow(signer, paymentId, hash) {
    this.#attempt.value = hash;
    try {
      await signer.mined(hash);
      await this.#api.reportTransaction(paymentId, hash);
      await this.#reread();
    } catch (error) {
      // Reporting only saves time: the service finds the transfer by itself.
      if (!(error instanceof WalletError && error.problem === "reverted")) return console.warn(error);
      this.#forget(hash);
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
