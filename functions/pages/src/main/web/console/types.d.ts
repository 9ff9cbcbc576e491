import type { Child } from "../common/dom.js";
import type * as Api from "../index.js";

/** What the address after the # asks for. */
export interface Place {
  id: string;
  query: URLSearchParams;
}

/** Fetches what a screen shows. It is drawn again only if `data` has changed. */
export type View = (place: Place) => Promise<{ data: unknown; draw(): Child }>;

export interface Page<Row> {
  data: Row[];
  nextCursor?: string | null;
  unreadable?: string[];
}

export interface Network {
  network: string;
  chainId: number;
  explorerTxUrl: string;
  tokens: (Api.Asset & { address: string })[];
}

/** The answer of GET /console. */
export interface Settings {
  adminId: string;
  now: string;
  socketUrl: string;
  networks: Network[];
}

export interface Transfer {
  network: string;
  token: string;
  transactionHash: string;
  sender: string;
  amount: Api.Amount;
  minedAt?: string;
  blockerReason?: string | null;
}

export interface Payment extends Api.Payment {
  refundAddress: string | null;
  refundAddresses: Api.RefundAddress[];
  completedAt: string | null;
  notes: string | null;
  transfers: Transfer[];
  dispute: { reason: string; openedBy: string; openedAt: string } | null;
  quote: { offerAmount: string; pricingCurrency: string; fxRate: string; tokenPriceUsd: string } | null;
  metadata: {
    paymentId?: string;
    priceVerified?: boolean;
    legacyProvider?: string;
    lastWebhookAt?: string;
    providers?: Record<string, Record<string, string | null>>;
    [key: string]: unknown;
  };
}

export interface Instruction extends Api.Instruction {
  source: "escrow" | "surplus" | "fees";
  purchaseRequestId: string;
  createdAt: string;
  createdBy: string;
  approvedBy: string | null;
  retryOf: string | null;
  reason: string | null;
  trail: { state: string; at: string; actor: string; reason: string | null }[];
  transactions: NonNullable<Api.Instruction["transactions"]>;
}

export interface Entry {
  version: number;
  at: string;
  type: string;
  from: string;
  to: string;
  amount: Api.Amount;
  asset: Api.Asset;
  actor: string;
  reason: string | null;
}

export interface Delivery {
  id: string;
  provider: string;
  event: string | null;
  paymentId: string | null;
  outcome: string | null;
  detail: string | null;
  attempts: number;
  receivedAt: string;
  handledAt: string | null;
}

export interface Debug {
  payment: Payment;
  funds: Api.Funds;
  instructions: Api.Instruction[];
  journal: { version: number; facts: { reason?: string | null }[] }[];
  deliveries?: Delivery[];
  watch: { address: string | null; watched: boolean; until: string | null; cursorTime: string | null };
}

export interface ReviewItem {
  id: string;
  kind: string;
  paymentId: string | null;
  /** Those that a shortfall can be traced to. */
  paymentIds?: string[];
  network?: string | null;
  purchaseRequestId?: string;
  amount: Api.Amount | null;
  asset: Api.Asset | null;
  detail: string;
  dismissible: boolean;
  transfer?: Transfer | null;
}

export interface Reconciler {
  providers: { provider: string; lastRunAt: string | null; checked: number; left: number; problems: string[] }[];
}
