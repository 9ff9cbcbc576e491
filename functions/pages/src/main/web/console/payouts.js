/** @import { Action } from "./parts.js" */
/** @import { Instruction, Page, View } from "./types.js" */
import { h } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { notice } from "../common/widgets.js";
import { attempt, openDialog, textField } from "./dialogs.js";
import { badge, copyable, money, paymentLink, railName, titled, transactionLink, when } from "./format.js";
import { blockerText, chosenBy } from "./gate.js";
import { actionButton, facts, heading, nothing, pager, tabs } from "./parts.js";
import { hasPassed, list, settings } from "./session.js";
import { batchActions, sign } from "./signing.js";

/** @type {View} */
export async function payouts(place) {
  const state = place.query.get("state") ?? "open";
  /** @type {() => Promise<Page<Instruction>>} */
  const load = () => list("/instructions", { state, limit: 50, cursor: place.query.get("cursor") });
  const page = await load();
  const draw = () => [
    heading("Payouts", batchActions(page.data, async () => (await load()).data).map(actionButton)),
    tabs("payouts", "state", state, [
      ["open", "Open"],
      ["awaiting_approval", "To approve"],
      ["ready", "To sign"],
      ["settled", "Settled"],
      ["cancelled,failed", "Cancelled or failed"],
    ]),
    page.data.length > 0
      ? page.data.map((instruction) => payoutCard(instruction, page.data))
      : h("div", { class: "card" }, nothing("No payouts here. Create one on a payment's page.")),
    pager("payouts", place, page),
  ];
  return { data: page, draw };
}

/** Whether its amount is still reserved. @param {Instruction} instruction */
export function isOpen({ state }) {
  return !["settled", "cancelled", "failed"].includes(state);
}

/** @param {Instruction} instruction @param {Instruction[]} listed all on the page, which may hold its replacement */
export function payoutCard(instruction, listed) {
  const { id, kind, asset, netAmount, fee, txHash, reason, trail } = instruction;
  const steps = trail.map((step) =>
    h(
      "li",
      {},
      when(step.at),
      ` · ${titled(step.state)} · ${step.actor}`,
      step.reason && h("q", { dir: "auto" }, step.reason),
    ),
  );
  return h(
    "article",
    { class: "card panel payout" },
    h("h2", {}, `${titled(kind)} of `, money(netAmount, asset.token), " ", badge(instruction.state)),
    instruction.blocker && notice("bad", blockerText(instruction)),
    facts([
      ["Recipient", copyable(instruction.recipient, "recipient")],
      ["Chosen by", chosenBy(instruction)],
      ["Payment", [paymentLink(instruction.paymentId), ` · ${instruction.purchaseRequestId}`]],
      ["Method", `${railName(instruction.method)} on ${networkName(asset.network)}`],
      ["Platform fee", fee !== "0" && money(fee, asset.token)],
      ["Created by", [instruction.createdBy, instruction.approvedBy && `, approved by ${instruction.approvedBy}`]],
      ["Deadline", isOpen(instruction) && when(instruction.deadline)],
      ["Transaction", txHash && transactionLink(txHash, asset.network)],
      ["Reason", reason],
    ]),
    h("details", { id: `trail-${id}` }, h("summary", {}, "History"), h("ol", {}, steps)),
    h("div", { class: "buttons" }, actions(instruction, listed).map(actionButton)),
  );
}

/** @type {(instruction: Instruction, listed: Instruction[]) => Action[]} */
function actions(instruction, listed) {
  const { state, method, deadline, kind, recipientProof } = instruction;
  const stopped = Boolean(instruction.blocker) && "It cannot be paid now.";
  const byCustodian = method === "shkeeper";
  const run = () => attempt(() => sign(instruction.id));
  const cancel = { label: "Cancel", run: () => change(instruction, "cancel") };
  const retry = { label: "Retry", run: () => change(instruction, "retry") };
  const override = { label: "Override", run: () => change(instruction, "override") };
  const recordHash = kind === "fee" ? [] : [{ label: "Enter hash", run: () => enterHash(instruction) }];
  switch (state) {
    case "awaiting_approval": {
      const attested = recipientProof?.method === "attestation" && recipientProof.by === settings.adminId;
      const blocked =
        (instruction.createdBy === settings.adminId && "You created it, so another admin must approve.") ||
        (attested && "You chose its recipient, so another admin must approve.") ||
        stopped;
      return [{ label: "Approve", primary: true, blocked, run: () => change(instruction, "approve") }, cancel];
    }
    case "ready": {
      const overdue = method === "teller" && deadline !== null && hasPassed(deadline) && "Its deadline has passed.";
      const blocked = byCustodian ? "The provider sends it; there is nothing to sign." : overdue || stopped;
      return [{ label: "Sign", primary: true, blocked, run }, ...(byCustodian ? [] : recordHash), cancel];
    }
    case "submitted":
      return [{ ...retry, blocked: byCustodian && "The provider could pay it a second time." }, cancel];
    case "cancelling": {
      const voiding = instruction.transactions.length > 0 ? [{ label: "Sign cancellation", primary: true, run }] : [];
      return method === "teller" ? voiding : [...voiding, cancel, override];
    }
    case "unknown":
      return [{ ...retry, blocked: "It may have been paid." }, ...recordHash, cancel, override];
    case "cancelled":
    case "failed": {
      const isReplaced = listed.some(({ retryOf }) => retryOf === instruction.id);
      return [{ ...retry, blocked: isReplaced && "A newer payout has replaced it." }];
    }
    case "settled":
      return [];
  }
}

const EFFECTS = {
  approve: "Once you approve, it can be sent.",
  cancel:
    "Once its transactions have been handed out, the money stays reserved until the chain shows that they can no longer pay.",
  retry: "One that can still pay is offered for signing again. One that cannot is replaced, once, by a new one.",
  override:
    "This frees the money without proof from the chain, so a transaction that is already signed could still pay. Another admin must have cancelled it first.",
};

/** @type {(instruction: Instruction, verb: keyof typeof EFFECTS) => void} */
function change(instruction, verb) {
  const { id, kind, netAmount, asset, recipient } = instruction;
  const override = verb === "override";
  openDialog({
    title: `${titled(verb)} this ${kind}`,
    verb: `${titled(verb)} ${kind}`,
    content: [
      h("p", {}, EFFECTS[verb]),
      facts([
        ["Amount", [money(netAmount, asset.token), ` on ${networkName(asset.network)}`]],
        ["Recipient", copyable(recipient, "recipient")],
        ["Chosen by", verb === "approve" && chosenBy(instruction)],
      ]),
      (override || verb === "cancel") && textField("Reason", "reason", { optional: !override }),
    ],
    async submit(values, send) {
      const after = await (override
        ? send(`/instructions/${id}/cancel`, { ...values, override })
        : send(`/instructions/${id}/${verb}`, values));
      return `The ${kind} is ${titled(after.state).toLowerCase()}.`;
    },
  });
}

/** @param {Instruction} instruction */
function enterHash({ paymentId, kind }) {
  openDialog({
    title: "Report a transaction",
    verb: "Check it",
    content: [
      h("p", {}, "For a payout that was signed elsewhere. The chain must show that it matches."),
      textField("Transaction hash", "txHash"),
    ],
    submit: async (values, send) => `The ${kind} is ${(await send(`/${paymentId}/${kind}/confirm`, values)).state}.`,
  });
}
