/** Whole tokens as a plain decimal, such as "97.5". */
export type Amount = string;

export interface Options {
  /** The stack's ApiUrl, without /api/payment. In a page that the API serves, "" will do. */
  apiUrl: string;
  /** The stack's WebSocketUrl. Only `on` and `subscribe` need it. */
  wsUrl?: string;
  /** A JWT or a payment link's token. A function is asked before every call and every connection. */
  token?: string | (() => string | Promise<string>);
  /** Needed where there is no global one, as in Node.js 20. */
  WebSocket?: new (
    url: string,
  ) => any;
  /** The `cursor` of an earlier client, to be told what has happened since. */
  since?: string;
  /** Further attempts after no answer, or a 429, 502, 503 or 504. Default 2. */
  retries?: number;
  /** The first pause before a retry or a reconnection. It doubles, up to 30 seconds. Default 500. */
  backoffMs?: number;
  /** How long to wait for an answer, over HTTP or the socket. Default 35,000. */
  timeoutMs?: number;
  /** Default 60,000. */
  heartbeatMs?: number;
}

export interface CallOptions {
  /** Made up for each POST unless given. Give your own to make a repeat after a crash safe too. */
  idempotencyKey?: string;
  signal?: AbortSignal;
}

export interface RequestOptions extends CallOptions {
  body?: unknown;
  query?: Record<string, string | number | undefined>;
}

export type Status =
  "pending" | "processing" | "confirmed" | "completed" | "failed" | "cancelled" | "released" | "refunded";

export type EscrowState =
  | "unfunded"
  | "partial"
  | "funded"
  | "releasable"
  | "releasing"
  | "released"
  | "disputed"
  | "partially_refunded"
  | "refunded"
  | "failed"
  | "cancelled";

export type OrderStatus = "received_offers" | "payment" | "seller_paid" | "refunded";

export interface Offer {
  sellerOfferId: string;
  sellerId: string;
  amount: Amount;
  currency: string;
}

export interface Order {
  purchaseRequestId: string;
  /** Null to a seller, unless the funded or open payment is for their offer. */
  buyerId: string | null;
  status: OrderStatus;
  selectedOfferId: string | null;
  paymentId: string | null;
  offers: (Offer & { status: "pending" | "accepted" | "rejected" })[];
}

export interface IntentRequest {
  purchaseRequestId: string;
  sellerOfferId: string;
  amount?: Amount;
  sellerId?: string;
  token?: string;
  network?: string;
  provider?: string;
  refundAddress?: string;
  metadata?: Record<string, unknown>;
}

export interface Intent {
  paymentId: string;
  paymentUrl: string;
  provider: string;
  amount: Amount;
  token: string;
  network: string;
  expiresAt: string;
  walletAddress?: string;
  paymentUri?: string;
  [byProvider: string]: unknown;
}

export interface RefundAddress {
  network: string;
  address: string;
}

export interface Payment {
  id: string;
  paymentRef: string;
  purchaseRequestId: string;
  sellerOfferId: string;
  buyerId: string;
  sellerId: string;
  /** A JSON number on the wire, which the client keeps as its digits. */
  amount: { amount: Amount; currency: string };
  provider: string;
  direction: "in" | "out" | "refund";
  status: Status;
  escrowState: EscrowState;
  blockchain: {
    network: string;
    token: string;
    transactionHash: string | null;
    sender: string | null;
    receiver: string;
    confirmations: number;
  };
  metadata: Record<string, unknown>;
  /** Of a pay-in: those for networks other than its own. */
  refundAddresses?: RefundAddress[];
  createdAt: string;
  expiresAt: string | null;
  [more: string]: unknown;
}

export interface Asset {
  network: string;
  token: string;
  decimals: number;
}

export type Balance =
  | "expected"
  | "paid"
  | "held"
  | "releasable"
  | "disputed"
  | "releasing"
  | "released"
  | "refunding"
  | "refunded"
  | "fees"
  | "platformFee"
  | "providerFee"
  | "surplus"
  | "blocked"
  | "available";

export interface Funds extends Record<Balance, Amount> {
  asset: Asset;
  otherAssets?: Funds[];
}

export interface PayoutRequest {
  amount?: Amount;
  method?: string;
  reason?: string;
}

/** Why a payout cannot be made now. `code` is a refusal's, such as `not_backed` or `recipient_frozen`. */
export interface Blocker {
  code: string;
  message: string;
}

/** Who chose a payout's recipient, and how. */
export interface RecipientProof {
  method: "signature" | "attestation" | "buyer" | "link" | "setting";
  by: string | null;
  at: string | null;
}

export interface Instruction {
  id: string;
  paymentId: string;
  kind: "release" | "refund" | "fee";
  method: string;
  state: "awaiting_approval" | "ready" | "submitted" | "settled" | "cancelling" | "cancelled" | "failed" | "unknown";
  amount: Amount;
  fee: Amount;
  netAmount: Amount;
  recipient: string;
  asset: Asset;
  deadline: string | null;
  txHash: string | null;
  /** For admins. While there is one, `transactions` is empty. */
  blocker?: Blocker | null;
  /** For admins. Null where it was not recorded. */
  recipientProof?: RecipientProof | null;
  /** What the escrow wallet must send, in order. Events leave it out. */
  transactions?: { chainId: number; from: string; to: string; data: string; value: string; nonce?: string }[];
}

export interface CustodyMove {
  wallet: string;
  reason: string;
  askedBy: string;
  agreedBy: string | null;
  movedAt: string | null;
  successors: { network: string; escrowWallet: string }[];
}

/** While `awaitsSecondAdmin` is true, the request is only noted, and another admin must make the same one. */
export type Proposed<Result> = Result & { awaitsSecondAdmin: boolean };

export interface Destination {
  network: string;
  address: string;
  status: "active" | "pending";
  effectiveAt: string;
}

export interface AboutPayment {
  purchaseRequestId: string;
  paymentId: string;
  sellerOfferId: string;
  buyerId: string;
  sellerId: string;
  provider: string;
  priceVerified: boolean;
  amount: Amount;
  /** What is in escrow now. It is less than `amount` when a part payment was accepted. */
  held: Amount;
  currency: string;
  network: string;
}

export interface Progress extends AboutPayment {
  status: Status;
  escrowState: EscrowState;
  confirmations: number;
  paid: Amount;
  transactionHash: string | null;
}

export interface AboutPayout extends AboutPayment {
  payoutId: string;
  status: Status;
  instruction: Instruction;
}

/** The `data` of each event. A losing seller is told nothing of the payment. */
export interface Events {
  "payment-created": Progress;
  "payment-update": Progress;
  "template-checkout-payment-confirmed": Progress;
  "seller-offer-update": { purchaseRequestId: string; offerId: string; sellerId: string; reason: string } & (
    | ({ eventType: "payment-completed" } & AboutPayment)
    | { eventType: "offer-rejected" }
  );
  "purchase-request-update": Partial<AboutPayment> & {
    purchaseRequestId: string;
    status: OrderStatus;
    previousStatus?: OrderStatus;
    eventType?: "status-changed";
    type?: "payment_released" | "payment_refunded";
  };
  "new-notification": Partial<AboutPayment> & {
    userId: string;
    type: string;
    message: string;
    status?: OrderStatus;
    address?: string;
    /** Of a refund address. `network` is the payment's. */
    addressNetwork?: string;
    setBy?: RecipientProof["method"];
    effectiveAt?: string;
  };
  "payout-created": AboutPayout;
  "payout-updated": AboutPayout;
  "payout-completed": AboutPayout;
}

/** What the client says about its own connection. */
export interface Signals {
  /** Connected and up to date. */
  open: undefined;
  /** The connection was lost, and the client is trying again. */
  reconnecting: undefined;
  /** The client was away for so long that events are lost: fetch the state again. */
  gap: undefined;
  error: Error;
}

export interface Message<Data = unknown> {
  id: string;
  event: string;
  room: string;
  /** Stands for the order, within which `version` counts. */
  stream: string;
  version: number;
  at: string;
  replayed?: true;
  data: Data;
}

export declare class HoldfastError extends Error {
  constructor(code: string, message: string, details?: { status?: number; field?: string; cause?: unknown });
  /** The API's code, or the client's own: `no_answer`, `bad_answer`, `invalid_amount`, `no_socket`, `closed`. */
  readonly code: string;
  /** The HTTP status, or 0 without one. */
  readonly status: number;
  readonly field: string | undefined;
  /** The key that the POST was sent under. If its outcome is unknown, repeat it under the same one. */
  idempotencyKey: string | undefined;
}

export declare class Holdfast {
  constructor(options: Options);

  /** Any route below /api/payment. Returns the whole answer, envelope included; CSV comes as text. A 202 adds `pending: true`. */
  request(method: string, path: string, options?: RequestOptions): Promise<any>;

  putOrder(id: string, order: { buyerId: string; offers: Offer[] }, options?: CallOptions): Promise<Order>;
  getOrder(id: string, options?: CallOptions): Promise<Order>;
  createIntent(intent: IntentRequest, options?: CallOptions): Promise<Intent>;
  getPayment(id: string, options?: CallOptions): Promise<Payment>;
  getFunds(id: string, options?: CallOptions): Promise<Funds>;
  /** Every page, newest first. By default only completed payments. */
  listPayments(query?: { status?: string; limit?: number }, options?: CallOptions): AsyncGenerator<Payment>;
  reportTransaction(id: string, transactionHash: string, options?: CallOptions): Promise<{ status: Status }>;
  /** For the payment's own network, unless `options.network` names another. */
  setRefundAddress(id: string, address: string, options?: CallOptions & { network?: string }): Promise<Payment>;
  cancel(id: string, options?: CallOptions): Promise<Payment>;
  confirmDelivery(id: string, options?: CallOptions): Promise<Payment>;
  dispute(id: string, reason: string, options?: CallOptions): Promise<Payment>;
  destinationChallenge(
    wallet: { network: string; address: string },
    options?: CallOptions,
  ): Promise<{ message: string }>;
  setDestination(
    proof: { network: string; address: string; signature: string },
    options?: CallOptions,
  ): Promise<Destination>;
  release(id: string, payout?: PayoutRequest, options?: CallOptions): Promise<Instruction>;
  refund(
    id: string,
    payout?: PayoutRequest & { source?: "escrow" | "surplus" },
    options?: CallOptions,
  ): Promise<Instruction>;
  confirmRelease(id: string, txHash: string, options?: CallOptions): Promise<Instruction>;
  confirmRefund(id: string, txHash: string, options?: CallOptions): Promise<Instruction>;
  /** Has the service check the payout again. Call it just before signing, and sign only what it returns. */
  getInstruction(id: string, options?: CallOptions): Promise<Instruction>;
  /** Funds the escrow from late or short money. Forgiving much takes two admins. */
  accept(
    id: string,
    acceptance: { reason: string; transactionHash?: string },
    options?: CallOptions,
  ): Promise<Proposed<Payment>>;
  /** Two admins each call it to overrule `not_backed`. */
  overrule(
    id: string,
    overruling: { reason: string; network?: string; token?: string },
    options?: CallOptions,
  ): Promise<Proposed<Payment>>;
  /** Two admins each call it to record that a former escrow wallet is lost. */
  moveCustody(move: { wallet: string; reason: string }, options?: CallOptions): Promise<Proposed<CustodyMove>>;

  /** Connects if need be. Each event comes once, in order for its order. Returns a function that stops listening. */
  on<Name extends keyof Events | keyof Signals>(
    name: Name,
    listener: (
      data: (Events & Signals)[Name],
      message: Name extends keyof Events ? Message<Events[Name]> : undefined,
    ) => unknown,
  ): () => void;
  /** Joins an order's room, now and after every reconnection. */
  subscribe(purchaseRequestId: string): Promise<void>;
  unsubscribe(purchaseRequestId: string): void;
  /** Up to where this client has heard everything. See `since`. */
  readonly cursor: string | undefined;
  /** Closes the socket for good. Calls still work. */
  close(): void;
}

export declare function toBaseUnits(amount: Amount, decimals: number): bigint;
export declare function fromBaseUnits(units: bigint, decimals: number): Amount;
