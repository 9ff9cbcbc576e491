import type { Transaction } from "../common/wallets.js";
import type { Amount, Asset, RefundAddress } from "../index.js";

export type Stage =
  | "waiting"
  | "confirming"
  | "short"
  | "in_review"
  | "paid"
  | "overpaid"
  | "expired"
  | "late"
  | "cancelled"
  | "refunded";

export interface Money {
  amount: Amount;
  token: string;
  network: string;
}

export interface Qr {
  size: number;
  path: string;
}

export interface Ways {
  address: string | null;
  addressQr: Qr | null;
  uri: string | null;
  uriQr: Qr | null;
  hostedUrl: string | null;
  feeOnTop: Amount | null;
  transactions: Transaction[];
}

/** The answer of GET /{id}/checkout. */
export interface Checkout {
  paymentId: string;
  paymentRef: string;
  purchaseRequestId: string;
  stage: Stage;
  now: string;
  createdAt: string;
  expiresAt: string;
  expected: Amount;
  received: Amount;
  due: Amount;
  asset: Asset & { chainId: number | null; address: string | null };
  price: { amount: Amount; currency: string; fxRate: string; tokenPriceUsd: string; fees: Amount };
  transfers: (Money & { transactionHash: string; url: string | null; confirmations: number; final: boolean })[];
  owedBack: Money[];
  pay: Ways | null;
  refundAddress: string | null;
  refundAddresses: RefundAddress[];
  refundAddressMissingOn: string[];
  shopUrl: string | null;
  socketUrl: string;
}
