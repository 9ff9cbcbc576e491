/** @import { Checkout, Stage } from "./types.js" */
/** @import { Icon, Tone } from "../common/widgets.js" */

import { h, outLink } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { icon, notice } from "../common/widgets.js";
import { toBaseUnits } from "../holdfast.js";
import { sentence, words } from "./language.js";

/** @type {Record<Exclude<Stage, "waiting" | "short">, [Tone, Icon]>} */
const LOOKS = {
  confirming: ["info", "arc"],
  in_review: ["info", "clock"],
  paid: ["good", "check"],
  overpaid: ["good", "check"],
  expired: ["neutral", "clock"],
  late: ["warn", "clock"],
  cancelled: ["neutral", "cross"],
  refunded: ["good", "back"],
};

/** What has happened, and what the buyer should do about it. @param {Checkout} checkout */
export function stagePanel(checkout) {
  const { stage, asset, received, due, shopUrl } = checkout;
  const owed = checkout.owedBack.map(({ amount, token, network }) =>
    notice("info", sentence("owedBack", { amount: `${amount} ${token}`, network: networkName(network) })),
  );
  if (stage === "waiting") return owed;
  if (stage === "short") {
    const amounts = { received: `${received} ${asset.token}`, due: `${due} ${asset.token}` };
    return [notice("info", sentence("shortText", amounts)), owed];
  }
  const [tone, symbol] = LOOKS[stage];
  const part = stage === "confirming" && partSeen(checkout);
  return [
    h(
      "div",
      { class: "outcome" },
      h("span", { class: `seal ${tone}` }, icon(symbol)),
      h("h2", {}, words(stage)),
      h("p", { class: "muted" }, part ? sentence("confirmingPart", { amount: part }) : words(`${stage}Text`)),
    ),
    owed,
    shopUrl &&
      outLink(shopUrl, { class: tone === "good" ? "button primary" : "button", target: "_top" }, words("backToShop")),
  ];
}

/** The transfer that is being confirmed, if it does not cover what is due. @param {Checkout} checkout */
function partSeen({ transfers, due, asset }) {
  const seen = transfers.find((transfer) => !transfer.final);
  const isPart = seen && toBaseUnits(seen.amount, asset.decimals) < toBaseUnits(due, asset.decimals);
  return isPart && `${seen.amount} ${seen.token}`;
}
