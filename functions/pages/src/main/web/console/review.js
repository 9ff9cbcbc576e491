/** @import { Page, Place, ReviewItem, View } from "./types.js" */
import { h } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { openDialog, textField } from "./dialogs.js";
import { badge, money, paymentLink, titled, transactionLink } from "./format.js";
import { heading, pager, table } from "./parts.js";
import { list } from "./session.js";

/** @type {View} */
export const disputes = (place) => queue(place, "disputes", ({ kind }) => kind === "dispute", "No dispute is open.");

/** @type {View} */
export const review = (place) => queue(place, "review", ({ kind }) => kind !== "dispute", "Nothing needs a person.");

/** @type {(place: Place, section: string, belongs: (item: ReviewItem) => boolean, ifEmpty: string) => ReturnType<View>} */
async function queue(place, section, belongs, ifEmpty) {
  /** @type {Page<ReviewItem>} */
  const page = await list("/review", { cursor: place.query.get("cursor") });
  const draw = () => [
    heading(titled(section)),
    h(
      "div",
      { class: "card" },
      table(
        page.data.filter(belongs),
        [
          ["Kind", (item) => badge(item.kind)],
          ["Amount", ({ amount, asset }) => amount && asset && money(amount, asset.token), "number"],
          ["Network", ({ asset, network = asset?.network }) => network && networkName(network)],
          ["About", about],
          ["Detail", (item) => h("bdi", {}, item.detail), "prose"],
          ["Action", action],
        ],
        page.nextCursor ? "None on this page of the queue, but more pages follow." : ifEmpty,
      ),
    ),
    pager(section, place, page),
  ];
  return { data: page, draw };
}

/** @param {ReviewItem} item */
function about({ paymentId, paymentIds = [], transfer }) {
  return [
    [...new Set([paymentId, ...paymentIds])].map((id) => id && h("div", {}, paymentLink(id))),
    transfer && transactionLink(transfer.transactionHash, transfer.network),
  ];
}

/** @param {ReviewItem} item */
function action(item) {
  const { id, kind, dismissible, paymentId, detail } = item;
  if (kind === "not_backed")
    return h("button", { type: "button", class: "button", click: () => overrule(item) }, "Overrule");
  if (!dismissible) {
    return paymentId
      ? h("a", { class: "button", href: `#/payments/${paymentId}` }, "Open")
      : h("small", { class: "muted" }, "Stays until an audit passes");
  }
  const click = () =>
    openDialog({
      title: "Dismiss this finding",
      verb: "Dismiss for good",
      content: [
        h("p", {}, detail),
        kind === "unclaimed_transfer" && h("p", {}, "Once dismissed, this transfer can never fund an order."),
        textField("Reason", "reason"),
      ],
      submit: (values, send) => send(`/review/${encodeURIComponent(id)}/dismiss`, values).then(() => "Dismissed."),
    });
  return h("button", { type: "button", class: "button", click }, "Dismiss");
}

/** @param {ReviewItem} item */
function overrule({ paymentId, network, detail }) {
  openDialog({
    title: "Pay although it is not backed",
    verb: "Overrule",
    content: [
      h("p", {}, detail),
      h(
        "p",
        {},
        "Do this only once the missing money has been put into the escrow wallet, or other orders pay for it. Two admins must ask for it within a day.",
      ),
      textField("Token, if not the one that was asked for", "token", { optional: true }),
      textField("Reason", "reason"),
    ],
    async submit(values, send) {
      const { pending } = await send(`/${paymentId}/overrule`, { ...values, network });
      return pending ? "Noted. A second admin must overrule it too." : "Overruled. The payment can be paid out.";
    },
  });
}
