/** @import { Tone } from "../common/widgets.js" */
/** @import { Payment } from "./types.js" */
import { h, outLink } from "../common/dom.js";
import { shortened } from "../common/names.js";
import { copyButton } from "../common/widgets.js";
import { network } from "./session.js";

/** @type {Record<string, string>} */
const RAILS = {
  "amn.scanner": "Deposit address",
  "request.network": "Request Network",
  shkeeper: "SHKeeper",
  admin_wallet: "Plain transfer",
  manual: "Direct transfer",
  teller: "Teller",
};

/** @type {[Tone, string][]} */
const TONES = [
  ["good", "funded releasable released completed settled processed delivered"],
  ["info", "processing releasing ready submitted refunded partially_refunded"],
  [
    "warn",
    "partial held_back awaiting_approval cancelling surplus waiting queued unproven unmatched unclaimed_transfer",
  ],
  ["bad", "disputed dispute failed unknown blocked_money paid_during_dispute unknown_payout shortfall"],
  ["bad", "not_backed payout_refused unproven_payout"],
  ["bad", "unexplained_outflow missing_transfer unbooked_transfer unread_transaction broken_journal"],
];

const TIME = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** @param {string} name such as `awaiting_approval` */
export function titled(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

/** @param {string} id of a provider or a payout method */
export function railName(id) {
  return RAILS[id] ?? id;
}

/** Groups the digits, and never rounds. @param {string} amount */
export function figure(amount) {
  const [whole = "", fraction = ""] = amount.split(".");
  return `${whole.replace(/\B(?=(\d{3})+$)/g, ",")}.${fraction.padEnd(2, "0")}`;
}

/** @type {(amount: string, token: string) => HTMLElement} */
export function money(amount, token) {
  return h("span", { class: "money" }, figure(amount), " ", h("span", { class: "muted" }, token));
}

/** @param {string | null | undefined} time */
export function when(time) {
  return time && h("time", { datetime: time, title: time }, TIME.format(new Date(time)));
}

/** @type {(name: string, tone?: Tone) => HTMLElement} */
export function badge(name, tone = TONES.find(([, names]) => names.split(" ").includes(name))?.[0] ?? "neutral") {
  return h("span", { class: `badge ${tone}` }, titled(name));
}

/** @param {Payment} payment */
export function paymentBadges({ direction, status, escrowState, metadata }) {
  /** @type {Record<string, string>} */
  const unfunded = { processing: "processing", confirmed: "held_back", failed: "expired", cancelled: "cancelled" };
  return h(
    "span",
    { class: "badges" },
    badge(direction === "in" ? (unfunded[status] ?? escrowState) : status),
    metadata.legacyProvider && badge("legacy"),
    metadata.priceVerified === false && badge("price_not_verified", "warn"),
  );
}

/** In full, since look-alike addresses are made to share their ends. @type {(text: string, what: string) => HTMLElement} */
export function copyable(text, what) {
  return h(
    "span",
    { class: "copyable" },
    h("span", { class: "mono" }, text),
    copyButton(text, `Copy the ${what}`, "Copied"),
  );
}

/** @type {(hash: string, networkName: string) => HTMLElement} */
export function transactionLink(hash, networkName) {
  const explorer = network(networkName)?.explorerTxUrl;
  const link = outLink(
    explorer && explorer + hash,
    {},
    h("span", { class: "mono whole", title: hash }, shortened(hash)),
  );
  return h("span", { class: "copyable" }, link, copyButton(hash, "Copy the hash", "Copied"));
}

/** @param {string} id */
export function paymentLink(id) {
  return h("a", { class: "ref", href: `#/payments/${id}` }, `PAY-${id.slice(-8).toUpperCase()}`);
}
