/** @import * as Api from "../index.js" */
/** @import { Child } from "../common/dom.js" */
/** @import { Debug, Entry, Instruction, Payment, Reconciler, View } from "./types.js" */
import { h, outLink } from "../common/dom.js";
import { networkName, networkWithStandard } from "../common/names.js";
import { notice } from "../common/widgets.js";
import { escrowActions, otherRefundAddresses } from "./escrow.js";
import { badge, copyable, money, paymentBadges, railName, titled, transactionLink, when } from "./format.js";
import { fundsPanels } from "./funds.js";
import { actionButton, facts, heading, nothing, panel, table } from "./parts.js";
import { payoutCard } from "./payouts.js";
import { get, settings } from "./session.js";
import { deliveryTable } from "./webhooks.js";

/** @type {Record<string, { key: string, labels: Record<string, string> }>} */
const PROVIDERS = {
  "request.network": {
    key: "requestNetwork",
    labels: {
      requestId: "Request id",
      paymentReference: "Payment reference",
      feeOnTop: "Fee on top",
      status: "Provider's status",
      lastFailure: "Last failure",
    },
  },
  shkeeper: {
    key: "shkeeper",
    labels: {
      invoiceId: "Invoice id",
      cryptoName: "Coin",
      exchangeRate: "Provider's rate",
      status: "Provider's status",
      balanceCrypto: "Provider's balance",
    },
  },
};

/** The service's own metadata, which is shown in its proper places. */
const SERVICE_KEY =
  /^(createdVia|priceVerified|derivedDestination|transactionSafety|lastWebhookAt|error|failedAt|legacyProvider|providers|walletAddress|cryptoName|balance(Fiat|Crypto)|shkeeper(InvoiceId|Status|TaskId)|requestNetwork(RequestId|PaymentReference|SecurePaymentUrl))$/;

/** @type {View} */
export async function payment(place) {
  /** @type {Debug} */
  const debug = await get(`/${place.id}/debug`);
  const { payment: record, funds } = debug;
  if (record.direction !== "in") return payment({ ...place, id: `${record.metadata.paymentId}` });
  dispatchEvent(new CustomEvent("holdfast:follow", { detail: record.purchaseRequestId }));
  /** @type {[{ entries: Entry[] }, Api.Destination[], Instruction[], Reconciler | false]} */
  const more = await Promise.all([
    get(`/${record.id}/ledger`),
    get("/destinations", { sellerId: record.sellerId }),
    Promise.all(debug.instructions.map(({ id }) => get(`/instructions/${id}`))),
    record.provider in PROVIDERS && get("/shkeeper/auto-webhook/status"),
  ]);
  const [{ entries }, destinations, instructions, reconciler] = more;
  const destination = destinations.find(
    ({ network, status }) => network === funds.asset.network && status === "active",
  );
  const { dispute, amount } = record;

  const draw = () => [
    h("p", { class: "muted" }, h("a", { href: "#/payments" }, "Payments"), ` / ${record.paymentRef}`),
    heading([money(amount.amount, amount.currency), paymentBadges(record)]),
    [record.buyerId, record.sellerId].includes(settings.adminId) &&
      notice("warn", "You are this order's buyer or seller, so another admin must act on it."),
    dispute &&
      notice(
        "bad",
        h("b", {}, `Disputed by ${dispute.openedBy}, `, when(dispute.openedAt), ": "),
        h("bdi", {}, dispute.reason),
      ),
    h(
      "div",
      { class: "columns" },
      h(
        "div",
        { class: "stack" },
        fundsPanels(funds),
        panel(
          "Actions",
          h(
            "div",
            { class: "actions" },
            escrowActions({ payment: record, funds, instructions, destination }).map(actionButton),
          ),
        ),
        instructions.toReversed().map((instruction) => payoutCard(instruction, instructions)),
        panel("Transactions in", transfers(record)),
        panel(
          "Ledger",
          entries.length > 0
            ? h(
                "ol",
                { class: "timeline" },
                entries.toReversed().map((posting) => entry(posting, debug)),
              )
            : nothing("No money has moved."),
        ),
        reconciler && panel("Provider's webhooks", deliveryTable(debug.deliveries ?? [], "None has come.")),
      ),
      h("div", { class: "stack" }, about(record, destination), rail(debug, reconciler), metadata(record)),
    ),
  ];
  return { data: [record, funds, debug.deliveries, debug.watch, more], draw };
}

/** @param {Payment} payment */
function transfers({ transfers, blockchain, status }) {
  const { transactionHash: seen, network, confirmations } = blockchain;
  return [
    status === "processing" &&
      seen &&
      notice("info", transactionLink(seen, network), ` is not final yet. Confirmations: ${confirmations}.`),
    table(
      transfers,
      [
        ["Transaction", (row) => transactionLink(row.transactionHash, row.network)],
        [
          "From",
          (row) => [h("span", { class: "mono" }, row.sender), row.blockerReason && notice("bad", row.blockerReason)],
          "prose",
        ],
        [
          "Amount",
          (row) => [money(row.amount, row.token), row.network !== network && ` on ${networkName(row.network)}`],
          "number",
        ],
      ],
      "No final transfer has arrived.",
    ),
  ];
}

/** @type {(posting: Entry, debug: Debug) => Child} */
function entry({ version, type, from, to, amount, asset, at, actor, reason: note }, { journal }) {
  // The reasons for a dispute and its resolution are in the commit alone.
  const reason =
    note ?? journal.find((commit) => commit.version === version)?.facts.find((fact) => fact.reason)?.reason;
  return h(
    "li",
    { "data-balance": to.endsWith("fee") ? "fees" : to },
    h("div", {}, h("b", {}, titled(type)), h("span", { class: "muted" }, ` ${titled(from)} → ${titled(to)}`)),
    money(amount, asset.token),
    h("small", { class: "muted" }, when(at), ` · ${actor}`),
    reason && h("q", { dir: "auto" }, reason),
  );
}

/** @type {(payment: Payment, destination?: Api.Destination) => Child} */
function about(payment, destination) {
  const { quote } = payment;
  return panel(
    "Details",
    facts([
      ["Payment id", copyable(payment.id, "id")],
      ["Order", payment.purchaseRequestId],
      ["Buyer", payment.buyerId],
      ["Seller", payment.sellerId],
      ["Price", quote && money(quote.offerAmount, quote.pricingCurrency)],
      ["Rate", quote && quote.pricingCurrency !== "USD" && `1 ${quote.pricingCurrency} = ${quote.fxRate} USD`],
      ["Created", when(payment.createdAt)],
      payment.completedAt ? ["Funded", when(payment.completedAt)] : ["Deadline", when(payment.expiresAt)],
      ["Payout to", destination ? copyable(destination.address, "payout address") : badge("not_verified")],
      ["Refund to", payment.refundAddress ? copyable(payment.refundAddress, "refund address") : badge("not_given")],
      ...otherRefundAddresses(payment),
      ["Notes", payment.notes && h("span", { class: "lines" }, payment.notes)],
    ]),
  );
}

/** @type {(debug: Debug, reconciler: Reconciler | false) => Child} */
function rail({ payment, watch }, reconciler) {
  const provider = PROVIDERS[payment.provider];
  const details = (provider && payment.metadata.providers?.[provider.key]) ?? {};
  const run = reconciler ? reconciler.providers.find((line) => line.provider === payment.provider) : undefined;
  return panel(
    "Provider",
    facts([
      ["Provider", railName(payment.provider)],
      ["Imported from", payment.metadata.legacyProvider && railName(payment.metadata.legacyProvider)],
      ["Network", networkWithStandard(payment.blockchain.network)],
      ["Receiver", copyable(payment.blockchain.receiver, "address")],
      ...Object.entries(provider?.labels ?? {}).map(
        ([key, label]) => /** @type {[string, Child]} */ ([label, details[key]]),
      ),
      ["Hosted link", details.securePaymentUrl && outLink(details.securePaymentUrl, {}, "Open the payment page")],
      ["Watched until", watch.watched && when(watch.until)],
      ["Chain read to", when(watch.cursorTime)],
      ["Last webhook", reconciler && (when(payment.metadata.lastWebhookAt) ?? "None")],
      ["Reconciler ran", reconciler && (when(run?.lastRunAt) ?? "Not yet")],
    ]),
    run?.problems.map((problem) => notice("warn", problem)),
  );
}

/** @param {Payment} payment */
function metadata(payment) {
  const own = Object.entries(payment.metadata).filter(([key]) => !SERVICE_KEY.test(key));
  return (
    own.length > 0 &&
    panel(
      "Metadata",
      facts(own.map(([key, value]) => [key, typeof value === "string" ? value : JSON.stringify(value)])),
    )
  );
}
