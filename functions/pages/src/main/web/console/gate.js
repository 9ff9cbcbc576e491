// What the service has found out about a payout, in words for the admin who approves or signs it.

/** @import * as Api from "../index.js" */
/** @import { Child } from "../common/dom.js" */
import { when } from "./format.js";

/** @type {Record<string, string>} */
const BLOCKERS = {
  not_backed: "The chain does not show this order's own money, so other orders would pay for it.",
  recipient_frozen: "The token's issuer has frozen the recipient, who must name another address.",
  destination_changing: "The recipient's address is being replaced, or has been.",
  refund_address_missing: "The buyer must give a refund address that works on this network.",
  conflict_of_interest: "Someone with a stake in this order had a say in the payout.",
  custodian_unavailable: "The provider that holds the money cannot send it at present.",
  asset_changed: "The settings now give this token's name to another contract or chain.",
  custody_moved: "It would be paid from a wallet that was given up.",
};

/** Why it cannot be paid now, followed by the service's details. @param {Api.Instruction} instruction */
export function blockerText({ blocker }) {
  return blocker ? `${BLOCKERS[blocker.code] ?? "It cannot be paid now."} ${blocker.message}` : false;
}

/** Who chose the recipient, how and when. @type {(instruction: Api.Instruction) => Child} */
export function chosenBy({ recipientProof }) {
  if (!recipientProof) return "Not recorded";
  const { method, by, at } = recipientProof;
  const how = {
    signature: `The seller ${by}, with the address's own signature`,
    attestation: `${by}, on their word alone: the address has signed nothing`,
    buyer: `The buyer ${by}, signed in`,
    link: "Whoever held the payment link, not signed in",
    setting: "The service's settings",
  }[method];
  return [how, at && [" · ", when(at)]];
}
