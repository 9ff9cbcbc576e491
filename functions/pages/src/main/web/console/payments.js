/** @import { Page, Payment, View } from "./types.js" */
import { h } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { money, paymentBadges, railName, when } from "./format.js";
import { heading, pager, table, tabs } from "./parts.js";
import { list } from "./session.js";

const DIRECTIONS = { in: "Pay-in", out: "Payout", refund: "Refund" };

/** @type {View} */
export async function payments(place) {
  const q = place.query.get("q");
  const status = place.query.get("status") ?? "all";
  const cursor = place.query.get("cursor");
  /** @type {Page<Payment>} */
  const page = await (q ? list("/search", { q, cursor }) : list("", { status, cursor }));
  const draw = () => [
    heading(q ? `Results for “${q}”` : "Payments"),
    !q &&
      tabs("payments", "status", status, [
        ["all", "All"],
        ["pending,processing,confirmed", "Open"],
        ["completed", "Completed"],
        ["released", "Released"],
        ["refunded", "Refunded"],
        ["failed,cancelled", "Expired or cancelled"],
      ]),
    h(
      "div",
      { class: "card" },
      table(
        page.data,
        [
          ["Reference", link],
          ["Amount", ({ amount }) => money(amount.amount, amount.currency), "number"],
          ["Status", paymentBadges],
          ["Type", (row) => DIRECTIONS[row.direction]],
          ["Network", (row) => networkName(row.blockchain.network)],
          ["Provider", (row) => row.direction === "in" && railName(row.provider)],
          ["Order", (row) => h("span", { class: "clipped", title: row.purchaseRequestId }, row.purchaseRequestId)],
          ["Created", (row) => when(row.createdAt)],
        ],
        q ? "Nothing has that id, reference, order, address or hash." : "No payments here.",
      ),
    ),
    pager("payments", place, page),
  ];
  return { data: page, draw };
}

/** @param {Payment} payment */
function link({ id, paymentRef }) {
  return h("a", { class: "ref", href: `#/payments/${id}` }, paymentRef);
}
