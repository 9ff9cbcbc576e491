// What the marketplace, the buyer and the seller do, through the public API and their wallets.

import { Signer } from "../common/wallets.js";
/** @import { Checkout } from "../checkout/types.js" */
import { fromBaseUnits, Holdfast, toBaseUnits } from "../holdfast.js";
import { control, testWallet } from "./test-wallet.js";

/** @type {Record<string, string>} */
export const tokens = (await (await fetch("/sandbox/play/tokens")).json()).data;

const [marketplace, buyer, seller] = /** @type {[Holdfast, Holdfast, Holdfast]} */ (
  ["marketplace", "buyer", "seller"].map((who) => new Holdfast({ apiUrl: "", token: tokens[who] }))
);

/** @type {Promise<unknown> | undefined} */
let polling;
let pollAgain = false;

/** Not awaited: unless the sandbox is manual, a run lingers for most of a minute. */
function poll() {
  pollAgain = polling !== undefined;
  polling ??= control("run/poller")
    .catch(console.warn)
    .finally(() => {
      polling = undefined;
      if (pollAgain) poll();
    });
}

export async function finalize() {
  await control("play/finality");
  poll();
}

export class Order {
  /** @param {import("../index.js").Intent} intent @param {Checkout} checkout as it was at first */
  constructor(intent, checkout) {
    this.intent = intent;
    this.checkout = checkout;
  }

  /** @param {Record<string, string>} choice */
  static async place({ amount = "", currency = "", network, token, provider }) {
    const purchaseRequestId = `order-${crypto.randomUUID().slice(0, 6)}`;
    const offer = { sellerOfferId: "offer-1", sellerId: "seller-1", amount, currency };
    await marketplace.putOrder(purchaseRequestId, { buyerId: "buyer-1", offers: [offer] });
    const intent = await buyer.createIntent({
      purchaseRequestId,
      sellerOfferId: offer.sellerOfferId,
      network,
      token,
      provider,
    });
    return new Order(intent, (await buyer.request("GET", `/${intent.paymentId}/checkout`)).data);
  }

  /** @param {bigint} percent of the whole amount */
  async pay(percent) {
    const { asset, expected, pay } = this.checkout;
    const units = (toBaseUnits(expected, asset.decimals) * percent) / 100n;
    if (pay?.address && asset.address && asset.chainId) {
      const signer = await Signer.connect({ provider: testWallet("buyer") }, asset.chainId);
      const data = `0xa9059cbb${[pay.address.slice(2), units.toString(16)].map((word) => word.padStart(64, "0")).join("")}`;
      await signer.send({ chainId: asset.chainId, to: asset.address, data, value: "0x0" });
    } else {
      await control("request-network/pay", {
        requestId: this.intent.requestId,
        amount: fromBaseUnits(units, asset.decimals),
      });
    }
    poll();
  }

  async expire() {
    const { data } = await buyer.request("GET", `/${this.intent.paymentId}/checkout`);
    const secondsLeft = Math.ceil((Date.parse(data.expiresAt) - Date.parse(data.now)) / 1_000);
    await control("clock", { advanceSeconds: Math.max(0, secondsLeft) + 60 });
    await finalize();
  }

  deliver() {
    return buyer.confirmDelivery(this.intent.paymentId);
  }

  dispute() {
    return buyer.dispute(this.intent.paymentId, "The parcel arrived damaged");
  }

  async giveRefundAddress() {
    const { account } = await Signer.connect({ provider: testWallet("buyer") }, 1);
    await buyer.setRefundAddress(this.intent.paymentId, account);
  }

  async provePayoutAddress() {
    const provider = testWallet("seller");
    const { account: address } = await Signer.connect({ provider }, 1);
    const { network } = this.checkout.asset;
    const { message } = await seller.destinationChallenge({ network, address });
    const bytes = Array.from(new TextEncoder().encode(message), (byte) => byte.toString(16).padStart(2, "0"));
    const signature = await provider.request({ method: "personal_sign", params: [`0x${bytes.join("")}`, address] });
    await seller.setDestination({ network, address, signature });
  }
}
