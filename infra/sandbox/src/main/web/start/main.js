import { byId, fill, h } from "../common/dom.js";
import { notice } from "../common/widgets.js";
import { finalize, Order, tokens } from "./story.js";

/** @type {Order | undefined} */
let order;
let admin = "admin-1";

/** @type {Record<string, (order: Order) => Promise<string>>} by a button's `data-step` */
const STEPS = {
  full: (order) => order.pay(100n).then(() => "Sent. It counts once its block is final."),
  half: (order) => order.pay(50n).then(() => "Half is sent. It counts once its block is final."),
  late: (order) =>
    order
      .expire()
      .then(() => order.pay(100n))
      .then(finalize)
      .then(() => "Sent after the deadline."),
  finality: () => finalize().then(() => "Sixteen blocks are mined, so all that was sent is final."),
  expire: (order) => order.expire().then(() => "The clock is past the deadline."),
  deliver: (order) => order.deliver().then(() => "Delivered. An operator can now release the money."),
  dispute: (order) => order.dispute().then(() => "The dispute is open."),
  refundAddress: (order) => order.giveRefundAddress().then(() => "The buyer's wallet is the refund address."),
  payoutAddress: (order) => order.provePayoutAddress().then(() => "The seller has signed for their address."),
};

/** @type {(id: string, title: string, url: string) => void} */
function frame(id, title, url) {
  fill(byId(id), h("iframe", { title, src: url, allow: "clipboard-write" }));
  byId(`${id}-link`).setAttribute("href", url);
}

function showConsole() {
  const to = order ? `/payments/${order.intent.paymentId}` : "/overview";
  frame("console", "Console", `/console#${new URLSearchParams({ token: tokens[admin] ?? "", to })}`);
}

/** @param {() => Promise<string>} step */
async function tell(step) {
  const steps = /** @type {HTMLFieldSetElement} */ (byId("steps"));
  steps.disabled = true;
  try {
    fill(byId("news"), notice("good", await step()));
    // An operator's page hears nothing of a new address, and would show it only at its next refresh.
    byId("console").querySelector("iframe")?.contentWindow?.dispatchEvent(new Event("online"));
  } catch (error) {
    fill(byId("news"), notice("bad", /** @type {Error} */ (error).message));
  }
  steps.disabled = !order;
}

byId("order").addEventListener("submit", (event) => {
  event.preventDefault();
  const fields = [...new FormData(/** @type {HTMLFormElement} */ (event.target))];
  void tell(async () => {
    order = await Order.place(Object.fromEntries(fields.map(([name, value]) => [name, `${value}`])));
    const { pathname, search } = new URL(order.intent.paymentUrl);
    frame("checkout", "Checkout", pathname + search);
    showConsole();
    return "The order is waiting. Pay on its checkout, or with a button here.";
  });
});

byId("steps").addEventListener("click", ({ target }) => {
  const step = target instanceof HTMLElement && STEPS[target.dataset.step ?? ""];
  const current = order;
  if (step && current) void tell(() => step(current));
});

byId("admin").addEventListener("change", ({ target }) => {
  admin = /** @type {HTMLSelectElement} */ (target).value;
  showConsole();
});

showConsole();
