// What an admin can do to a payment. The service decides again; the reasons here only say beforehand what it would.

/** @import * as Api from "../index.js" */
/** @import { Action } from "./parts.js" */
/** @import { Instruction, Payment } from "./types.js" */
import { h } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { choiceField, openDialog, textField } from "./dialogs.js";
import { copyable, figure, money, railName, titled } from "./format.js";
import { facts } from "./parts.js";
import { isOpen } from "./payouts.js";

/** @typedef {{ payment: Payment, funds: Api.Funds, instructions: Instruction[], destination?: Api.Destination }} Escrow */

/** @type {(escrow: Escrow) => Action[]} */
export function escrowActions(escrow) {
  const { payment, funds, instructions, destination } = escrow;
  const unfunded = !payment.completedAt && "The payment is not paid in full.";
  const disputed = payment.dispute !== null && "A dispute is open.";
  const payingOut = instructions.some((instruction) => isOpen(instruction) && instruction.source === "escrow");
  const empty = funds.available === "0" && (payingOut ? "All of it is reserved for a payout." : "The escrow is empty.");
  const undelivered = funds.held !== "0" && "Delivery has not been confirmed.";

  /** @type {(Action | false)[]} */
  const actions = [
    {
      label: "Release",
      primary: true,
      blocked:
        unfunded ||
        disputed ||
        empty ||
        undelivered ||
        (!destination && "The seller has no verified address on this network."),
      run: () => release(escrow),
    },
    {
      label: "Refund",
      blocked:
        disputed ||
        (refundable(escrow).length === 0 && (unfunded || empty)) ||
        (!payment.refundAddress && payment.refundAddresses.length === 0 && "The buyer has not given a refund address."),
      run: () => refund(escrow),
    },
    undelivered && { label: "Confirm delivery", blocked: unfunded || disputed, run: () => deliver(payment) },
    payment.dispute
      ? {
          label: "Resolve dispute",
          primary: true,
          blocked: payingOut && "A cancelled payout could still pay. Void it, or wait for its deadline.",
          run: () => resolve(escrow),
        }
      : { label: "Open dispute", blocked: unfunded || (!payingOut && empty), run: () => dispute(payment) },
    unfunded &&
      funds.paid !== "0" &&
      payment.status !== "refunded" && { label: "Accept as paid", run: () => accept(escrow) },
    funds.blocked !== "0" && { label: "Unblock for refund", run: () => unblock(escrow) },
  ];
  return actions.filter((action) => action !== false);
}

/** @param {Payment} payment */
function methodField({ provider }) {
  // Money in a provider's custody can leave only through that provider.
  const methods = provider === "shkeeper" ? [provider] : ["teller", "admin_wallet", "request.network"];
  return choiceField(
    "Method",
    "method",
    methods.map((method) => [method, railName(method)]),
  );
}

/** @param {Instruction} instruction */
function created({ kind, state }) {
  return `The ${kind} is ${titled(state).toLowerCase()}.`;
}

/** @param {Escrow} escrow */
function release({ payment, funds, destination }) {
  openDialog({
    title: "Release to the seller",
    verb: "Create release",
    content: [
      facts([["Recipient", destination && copyable(destination.address, "address")]]),
      textField(`Amount in ${funds.asset.token}, before the fee`, "amount", { value: funds.releasable }),
      methodField(payment),
      textField("Reason", "reason", { optional: true }),
    ],
    submit: async (values, send) => created(await send(`/${payment.id}/release`, values)),
  });
}

/** What is owed to the buyer comes first. @param {Escrow} escrow */
function refundable({ payment, funds }) {
  const surplus = [funds, ...(funds.otherAssets ?? [])].map(({ surplus, asset }) => ({
    source: "surplus",
    most: surplus,
    asset,
  }));
  const escrow = { source: "escrow", most: payment.completedAt ? funds.available : "0", asset: funds.asset };
  return [...surplus, escrow].filter(({ most }) => most !== "0");
}

/** @type {(payment: Payment) => [string, HTMLElement][]} */
export function otherRefundAddresses({ refundAddresses }) {
  return refundAddresses.map(({ network, address }) => [
    `Refund on ${networkName(network)} to`,
    copyable(address, "refund address"),
  ]);
}

/** @param {Escrow} escrow */
function refund(escrow) {
  const { payment } = escrow;
  const pots = refundable(escrow);
  openDialog({
    title: "Refund the buyer",
    verb: "Create refund",
    content: [
      facts([
        ["Recipient", payment.refundAddress && copyable(payment.refundAddress, "address")],
        ...otherRefundAddresses(payment),
      ]),
      choiceField(
        "From",
        "pot",
        pots.map(({ source, most, asset }, index) => [
          `${index}`,
          `${titled(source)}: ${figure(most)} ${asset.token} on ${networkName(asset.network)}`,
        ]),
      ),
      textField("Amount, if not all of it", "amount", { optional: true }),
      methodField(payment),
      textField("Reason", "reason", { optional: true }),
    ],
    async submit({ pot, ...values }, send) {
      const { source, asset } = pots[Number(pot)] ?? {};
      return created(
        await send(`/${payment.id}/refund`, { ...values, source, network: asset?.network, token: asset?.token }),
      );
    },
  });
}

/** @param {Payment} payment */
function deliver({ id }) {
  openDialog({
    title: "Confirm delivery",
    verb: "Confirm delivery",
    content: h(
      "p",
      {},
      "This does for the buyer what they would do on receiving the goods: the money becomes releasable.",
    ),
    submit: (_, send) => send(`/${id}/deliver`).then(() => "The money is releasable."),
  });
}

/** @param {Payment} payment */
function dispute({ id }) {
  openDialog({
    title: "Open a dispute",
    verb: "Open dispute",
    content: [
      h("p", {}, "Nothing can be paid out until it is resolved, and open payouts are cancelled."),
      textField("Reason", "reason"),
    ],
    submit: (values, send) => send(`/${id}/dispute`, values).then(() => "The dispute is open."),
  });
}

/** @param {Escrow} escrow */
function resolve({ payment, funds }) {
  openDialog({
    title: "Resolve the dispute",
    verb: "Resolve",
    content: [
      h(
        "p",
        {},
        "The two shares must add up to ",
        money(funds.disputed, funds.asset.token),
        ". Each is then paid by a release or a refund.",
      ),
      textField("To the seller", "sellerAmount"),
      textField("To the buyer", "buyerAmount"),
      textField("Reason", "reason"),
    ],
    submit: (values, send) => send(`/${payment.id}/dispute/resolve`, values).then(() => "The dispute is resolved."),
  });
}

/** @param {Escrow} escrow */
function accept({ payment, funds }) {
  const { token } = funds.asset;
  openDialog({
    title: "Accept as paid",
    verb: "Accept",
    content: [
      h("p", {}, "This funds the escrow from money that was late, short or held back."),
      facts([
        ["Asked for", money(funds.expected, token)],
        ["Received", money(funds.paid, token)],
      ]),
      textField("Reason", "reason"),
    ],
    submit: (values, send) =>
      send(`/${payment.id}/accept`, values).then(({ pending }) =>
        pending ? "Noted. A second admin must accept it too, within a day." : "The escrow is funded.",
      ),
  });
}

/** @param {Escrow} escrow */
function unblock({ payment, funds }) {
  const move = { from: "blocked", to: "surplus", amount: funds.blocked };
  openDialog({
    title: "Unblock for a refund",
    verb: "Unblock",
    content: [
      h(
        "p",
        {},
        "A safety check objected to ",
        money(funds.blocked, funds.asset.token),
        ". This makes it owed to the buyer.",
      ),
      textField("Reason", "reason"),
    ],
    submit: (values, send) =>
      send(`/${payment.id}/adjustments`, { ...values, ...move }).then(() => "The money can now be refunded."),
  });
}
