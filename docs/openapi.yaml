openapi: 3.1.0
info:
  title: Holdfast
  version: '0.1.0'
  description: |
    Stablecoin escrow for a marketplace. Register an order, let its buyer create an intent, wait for `completed`, confirm
    delivery, then release. Live events are in docs/events.md.

    ## Who may call

    Each operation starts with who may call it. Someone who may not know of a payment gets 404; someone who may see it
    but not do this, or whose role is wrong, gets 403.

    | Who | Holds |
    |---|---|
    | buyer, seller | A user's token, as the buyer or seller of this payment or order |
    | losing seller | A user's token, with another offer on this order |
    | that user | The token of the user in the path |
    | service, admin | A token with that `role`. The marketplace's backend is `service` |
    | any user | Any of the above |
    | link | The `token` of a `paymentUrl`, for that one payment |
    | provider | A provider's signature over the body |
    | anyone | Nothing |

    ## Input

    Text is trimmed, null and blank count as absent, and unknown fields are ignored. Networks, tokens, providers and
    other choices may be in any letter case; `request_network` means `request.network`, and `other` means `manual`.
    A mixed-case address must have a right EIP-55 checksum. A repeated JSON key is refused.

    ## Errors

    Act on `code`. An operation's 409 names its usual codes. A path that does not exist gives 404 `not_found`. API
    Gateway's own refusals, such as throttling and time-outs, have only a `message` and are not listed here.
servers:
  - url: '{origin}'
    variables: {origin: {default: http://127.0.0.1:3000, description: "The sandbox, or the stack's host"}}
security:
  - {bearer: []}
tags:
  - {name: Orders, description: What the marketplace registers}
  - {name: Paying, description: Money in}
  - {name: Direct payments, description: "From the buyer's wallet to the escrow wallet, with no deposit address"}
  - {name: Escrow, description: Between pay-in and payout}
  - {name: Payout addresses, description: Where sellers are paid}
  - {name: Payouts, description: 'Money out, which the escrow wallet signs'}
  - {name: Records, description: 'Lists, search and stats run a moment behind the journal'}
  - {name: Operations, description: The state of the service}
  - {name: Providers, description: SHKeeper and Request Network}
  - {name: Marketplace webhooks, description: What the backend is told}
  - {name: Pages, description: The hosted checkout and the admin console}

paths:
  /api/payment/orders/{purchaseRequestId}:
    put:
      operationId: registerOrder
      tags: [Orders]
      summary: Register an order and its offers
      description: >-
        Who: service, admin. Repeatable until the order is funded. Prices come from here, never from the buyer.
      parameters: [{$ref: '#/components/parameters/purchaseRequestId'}, {$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [buyerId, offers]
              properties:
                buyerId: {$ref: '#/components/schemas/MarketplaceId'}
                offers:
                  type: array
                  items:
                    type: object
                    required: [sellerOfferId, sellerId, amount, currency]
                    properties:
                      sellerOfferId: {$ref: '#/components/schemas/MarketplaceId'}
                      sellerId: {$ref: '#/components/schemas/MarketplaceId'}
                      amount: {$ref: '#/components/schemas/Amount'}
                      currency: {type: string, description: "USD, a token's symbol, or a currency with a price feed"}
                  minItems: 1
                  maxItems: 100
      responses:
        '200': {$ref: '#/components/responses/Order'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict', description: 'already_funded, buyer_fixed'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}
    get:
      operationId: getOrder
      tags: [Orders]
      summary: Read an order
      description: 'Who: buyer, seller, losing seller, service, admin.'
      parameters: [{$ref: '#/components/parameters/purchaseRequestId'}]
      responses:
        '200': {$ref: '#/components/responses/Order'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/intents:
    post:
      operationId: createIntent
      tags: [Paying]
      summary: Start paying an offer
      description: >-
        Who: buyer. A repeat returns the pending payment. Another offer, token, network or provider replaces it if
        nothing has arrived. An id that starts with `template-checkout-` needs no registered order and is private to its
        buyer, who names the price.
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Intent'}
      responses:
        '200': {$ref: '#/components/responses/Intent'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            already_funded, amount_mismatch, seller_mismatch, payment_in_progress, too_many_payments, provider_retired,
            price_unavailable, asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/intents:
    post:
      operationId: createShkeeperIntent
      tags: [Paying]
      summary: Start paying through SHKeeper
      description: 'Who: buyer. Otherwise as `/intents`.'
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Intent'}
      responses:
        '200': {$ref: '#/components/responses/Intent'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            already_funded, amount_mismatch, seller_mismatch, payment_in_progress, too_many_payments, provider_retired,
            price_unavailable, asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/request-network/intents:
    post:
      operationId: createRequestNetworkIntent
      tags: [Paying]
      summary: Start paying through Request Network
      description: 'Who: buyer. Otherwise as `/intents`.'
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Intent'}
      responses:
        '200': {$ref: '#/components/responses/Intent'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            already_funded, amount_mismatch, seller_mismatch, payment_in_progress, too_many_payments, provider_retired,
            price_unavailable, asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/cancel:
    post:
      operationId: cancelPayment
      tags: [Paying]
      summary: Cancel an unfunded payment
      description: 'Who: buyer, admin.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      responses:
        '200': {$ref: '#/components/responses/Payment'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: 'already_funded, payment_in_progress'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/refund-address:
    put:
      operationId: setRefundAddress
      tags: [Paying]
      summary: Say where refunds go
      description: 'Who: buyer, link. A link can set an address only where none can be paid yet.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [address]
              properties:
                address: {$ref: '#/components/schemas/Address'}
                network: {type: string, description: For refunds on this network alone; by default the payment's}
      responses:
        '200': {$ref: '#/components/responses/Payment'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: too_many_changes}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/verify:
    post:
      operationId: verifyTransaction
      tags: [Paying]
      summary: Check a transaction now
      description: 'Who: buyer, seller, service, admin, link. It need not be reported: the poller finds it anyway.'
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Transaction'}
      responses:
        '200': {$ref: '#/components/responses/Checked'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/confirm-transaction:
    post:
      operationId: confirmTransaction
      tags: [Paying]
      summary: Check a transaction now, at the older path
      description: 'Who: buyer, seller, service, admin, link. As `/verify`, on any rail.'
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Transaction'}
      responses:
        '200': {$ref: '#/components/responses/Checked'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/callback:
    post:
      operationId: reportTransaction
      tags: [Paying]
      summary: Report a transaction without a token
      description: >-
        Who: anyone. The answer is the same whether or not the payment exists. `status` and other fields are ignored.
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [paymentId, transactionHash]
              properties:
                paymentId: {$ref: '#/components/schemas/Id'}
                transactionHash: {$ref: '#/components/schemas/Hash'}
      responses:
        '200':
          description: Heard
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [received]
                    properties: {received: {const: true}}
        '400': {$ref: '#/components/responses/BadInput'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/payments/{id}/fetch-tx:
    post:
      operationId: fetchTransaction
      tags: [Paying]
      summary: Look for a payment's transaction
      description: 'Who: buyer, seller, service, admin, link.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      responses:
        '200':
          description: What was found
          content:
            application/json:
              schema: {allOf: [{$ref: '#/components/schemas/LookupFields'}], unevaluatedProperties: false}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}:
    put:
      operationId: updatePayment
      tags: [Paying]
      summary: Report a hash, set metadata or cancel
      description: >-
        Who: buyer, seller, service, admin, link. Only the buyer or an admin may cancel, and a link may not set
        metadata.
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {required: false, content: {application/json: {schema: {$ref: '#/components/schemas/Update'}}}}
      responses:
        '200': {$ref: '#/components/responses/Payment'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: status_not_settable, already_funded, payment_in_progress, not_direct, too_many_changes
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}
    get:
      operationId: getPayment
      tags: [Records]
      summary: Read a payment or a payout
      description: 'Who: buyer, seller, service, admin, link. A link reads its own payment only.'
      parameters: [{$ref: '#/components/parameters/id'}]
      responses:
        '200': {$ref: '#/components/responses/Payment'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment:
    post:
      operationId: recordPayment
      tags: [Paying]
      summary: Open a direct payment on a buyer's behalf
      description: >-
        Who: service, admin. It registers the offer if that is new. The payment is unfunded until the chain shows
        otherwise.
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [purchaseRequestId, sellerOfferId, buyerId, sellerId, amount]
              properties:
                purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
                sellerOfferId: {$ref: '#/components/schemas/MarketplaceId'}
                buyerId: {$ref: '#/components/schemas/MarketplaceId'}
                sellerId: {$ref: '#/components/schemas/MarketplaceId'}
                amount:
                  type: object
                  required: [amount, currency]
                  properties: {amount: {$ref: '#/components/schemas/Amount'}, currency: {type: string}}
                blockchain:
                  type: object
                  properties:
                    network: {type: string, default: bsc}
                    token: {type: string, description: 'USDT, or USDC if that is the `currency`'}
                    transactionHash: {$ref: '#/components/schemas/Hash'}
                metadata: {$ref: '#/components/schemas/OwnMetadata'}
      responses:
        '201':
          description: The payment, with no envelope
          content: {application/json: {schema: {$ref: '#/components/schemas/Payment'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: already_funded, amount_mismatch, seller_mismatch, buyer_fixed, payment_in_progress
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}
    get:
      operationId: listPayments
      tags: [Records]
      summary: List one's own payments
      description: "Who: any user. As buyer or seller. An admin gets everybody's."
      parameters:
        - {$ref: '#/components/parameters/status'}
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/offset'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200': {$ref: '#/components/responses/Payments'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/decentralized/save:
    post:
      operationId: saveDirectPayment
      tags: [Direct payments]
      summary: Open a payment straight to the escrow wallet
      description: 'Who: buyer. The paying wallet then signs `claimMessage`. Unsigned, a transfer waits for an admin.'
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [purchaseRequestId, buyerId, amount]
              properties:
                purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
                buyerId: {$ref: '#/components/schemas/MarketplaceId'}
                sellerOfferId: {$ref: '#/components/schemas/MarketplaceId'}
                sellerId: {$ref: '#/components/schemas/MarketplaceId'}
                amount: {$ref: '#/components/schemas/Amount'}
                currency: {type: string}
                network: {type: string, default: bsc}
                token: {type: string, description: 'USDT, or USDC if that is the `currency`'}
                transactionHash: {$ref: '#/components/schemas/Hash'}
                walletAddress: {$ref: '#/components/schemas/Address'}
                refundAddress: {$ref: '#/components/schemas/Address'}
                metadata: {$ref: '#/components/schemas/OwnMetadata'}
      responses:
        '200': {$ref: '#/components/responses/DirectPayment'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            already_funded, amount_mismatch, seller_mismatch, payment_in_progress, too_many_payments, provider_retired,
            price_unavailable, asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/decentralized/update:
    put:
      operationId: updateDirectPayment
      tags: [Direct payments]
      summary: Send the signature or the hash
      description: 'Who: buyer, seller, service, admin, link. As `PUT /{id}`.'
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [{$ref: '#/components/schemas/Update'}]
              required: [paymentId]
              properties: {paymentId: {$ref: '#/components/schemas/Id'}}
      responses:
        '200': {$ref: '#/components/responses/DirectPayment'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: status_not_settable, already_funded, payment_in_progress, not_direct, too_many_changes
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/decentralized/verify/{id}:
    post:
      operationId: verifyDirectPayment
      tags: [Direct payments]
      summary: Check a payment against the chain now
      description: 'Who: buyer, seller, service, admin, link.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                transactionHash: {$ref: '#/components/schemas/Hash', description: By default the one reported before}
      responses:
        '200': {$ref: '#/components/responses/DirectPayment'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/decentralized/verify-all-pending:
    post:
      operationId: verifyPendingPayments
      tags: [Direct payments]
      summary: Check open payments that have a transaction
      description: 'Who: admin.'
      requestBody:
        required: false
        content:
          application/json:
            schema: {type: object, properties: {limit: {type: integer, minimum: 1, maximum: 100, default: 50}}}
      responses:
        '200':
          description: What was checked
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [checked, completed, results]
                    properties:
                      checked: {type: integer}
                      completed: {type: integer}
                      results:
                        type: array
                        items:
                          type: object
                          additionalProperties: false
                          required: [paymentId, status]
                          properties:
                            paymentId: {$ref: '#/components/schemas/Id'}
                            status: {$ref: '#/components/schemas/Status'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/decentralized/status/{id}:
    get:
      operationId: getPublicStatus
      tags: [Direct payments]
      summary: Read a status without a token
      description: 'Who: anyone.'
      security: []
      parameters: [{$ref: '#/components/parameters/id'}]
      responses:
        '200':
          description: Nothing but this
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [status, confirmations]
                    properties: {status: {$ref: '#/components/schemas/Status'}, confirmations: {type: integer}}
        '400': {$ref: '#/components/responses/BadInput'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/decentralized/receiver:
    get:
      operationId: getReceiver
      tags: [Direct payments]
      summary: Read the escrow wallet
      description: 'Who: anyone.'
      security: []
      parameters: [{name: network, in: query, schema: {type: string}}]
      responses:
        '200':
          description: The wallet, and each network's
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [address, receiver, networks]
                    properties:
                      address: {$ref: '#/components/schemas/Address'}
                      receiver: {$ref: '#/components/schemas/Address'}
                      networks:
                        type: array
                        items:
                          type: object
                          additionalProperties: false
                          required: [network, chainId, address]
                          properties:
                            network: {type: string}
                            chainId: {type: integer}
                            address: {$ref: '#/components/schemas/Address'}
        '400': {$ref: '#/components/responses/BadInput'}
        '409': {$ref: '#/components/responses/Conflict', description: custody_moved}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/configuration:
    post:
      operationId: getWidgetConfiguration
      tags: [Direct payments]
      summary: Configure a wallet widget
      description: 'Who: anyone.'
      security: []
      responses:
        '200': {$ref: '#/components/responses/Widget'}
        '409': {$ref: '#/components/responses/Conflict', description: custody_moved}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/config:
    get:
      operationId: getWidgetConfigurationFromAnyOrigin
      tags: [Direct payments]
      summary: Configure a wallet widget, from any origin
      description: 'Who: anyone.'
      security: []
      responses:
        '200': {$ref: '#/components/responses/Widget'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/funds:
    get:
      operationId: getFunds
      tags: [Escrow]
      summary: Read a payment's balances
      description: 'Who: buyer, seller, service, admin, link.'
      parameters: [{$ref: '#/components/parameters/id'}]
      responses:
        '200':
          description: The balances
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties: {data: {$ref: '#/components/schemas/Funds'}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/ledger:
    get:
      operationId: getLedger
      tags: [Escrow]
      summary: Read a payment's postings
      description: 'Who: buyer, seller, service, admin.'
      parameters: [{$ref: '#/components/parameters/id'}]
      responses:
        '200':
          description: Oldest first
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [entries]
                    properties: {entries: {type: array, items: {$ref: '#/components/schemas/LedgerEntry'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/ship:
    post:
      operationId: ship
      tags: [Escrow]
      summary: Record shipment
      description: 'Who: service, admin. Starts the timer after which delivery is assumed, if the stack has one.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      responses:
        '200': {$ref: '#/components/responses/Escrow'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: not_funded}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/deliver:
    post:
      operationId: deliver
      tags: [Escrow]
      summary: Confirm delivery
      description: 'Who: buyer, service, admin. What is held becomes releasable.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      responses:
        '200': {$ref: '#/components/responses/Escrow'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: 'not_funded, dispute_open, import_ambiguous'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/dispute:
    post:
      operationId: openDispute
      tags: [Escrow]
      summary: Open a dispute
      description: 'Who: buyer, seller, service, admin. Freezes the escrow and cancels its open payouts.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Reason'}
      responses:
        '200': {$ref: '#/components/responses/Escrow'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: 'not_funded, dispute_open, dispute_resolved'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/dispute/resolve:
    post:
      operationId: resolveDispute
      tags: [Escrow]
      summary: Divide the disputed money
      description: >-
        Who: admin. The amounts may be 0, and must add up to `disputed`. The seller's becomes releasable and the buyer's
        surplus.
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [sellerAmount, buyerAmount, reason]
              properties:
                sellerAmount: {$ref: '#/components/schemas/Amount'}
                buyerAmount: {$ref: '#/components/schemas/Amount'}
                reason: {$ref: '#/components/schemas/Text'}
      responses:
        '200': {$ref: '#/components/responses/Escrow'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: 'no_dispute, payout_pending'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/accept:
    post:
      operationId: acceptPayment
      tags: [Escrow]
      summary: Fund the escrow from late, short or unsigned money
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reason]
              properties:
                reason: {$ref: '#/components/schemas/Text'}
                transactionHash:
                  $ref: '#/components/schemas/Hash'
                  description: A direct transfer to count first; by default the one that the buyer named
      responses:
        '200': {$ref: '#/components/responses/Escrow'}
        '202':
          $ref: '#/components/responses/Escrow'
          description: It forgives a large sum. It takes effect when another admin sends the same within a day
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: already_funded, nothing_to_accept, not_final, not_direct
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/overrule:
    post:
      operationId: overrule
      tags: [Escrow]
      summary: Let a payment be paid out although its own money is missing
      description: >-
        Who: admin. It takes two, after the operator has put the missing money into the escrow wallet. It covers what is
        missing now, and the wallet must still hold each payout.
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reason]
              properties:
                reason: {$ref: '#/components/schemas/Text'}
                network: {type: string, description: By default the payment's}
                token: {type: string, description: By default the payment's}
      responses:
        '200': {$ref: '#/components/responses/Escrow'}
        '202':
          $ref: '#/components/responses/Escrow'
          description: It takes effect when another admin sends the same within a day
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: wrong_state, exceeds_balance, asset_changed
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/adjustments:
    post:
      operationId: adjust
      tags: [Escrow]
      summary: Post a correction
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [from, to, amount, reason]
              properties:
                from: {$ref: '#/components/schemas/Account'}
                to: {$ref: '#/components/schemas/Account'}
                amount: {$ref: '#/components/schemas/Amount'}
                reason: {$ref: '#/components/schemas/Text'}
                network: {type: string, description: By default the payment's}
                token: {type: string, description: By default the payment's}
      responses:
        '200': {$ref: '#/components/responses/Escrow'}
        '202':
          $ref: '#/components/responses/Escrow'
          description: A large write-off. It takes effect when another admin sends the same within a day
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: wrong_account, wrong_asset, exceeds_balance, dispute_open, import_ambiguous, not_funded
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/destinations/challenge:
    post:
      operationId: getChallenge
      tags: [Payout addresses]
      summary: Get the message that proves an address
      description: 'Who: any user.'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [network, address]
              properties: {network: {type: string}, address: {$ref: '#/components/schemas/Address'}}
      responses:
        '200':
          description: What to sign
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [message]
                    properties: {message: {type: string}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/destinations:
    post:
      operationId: setDestination
      tags: [Payout addresses]
      summary: Set one's own payout address, or attest a seller's
      description: 'Who: any user. Replacing an address takes effect after 24 hours.'
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [network, address]
              properties:
                network: {type: string}
                address: {$ref: '#/components/schemas/Address'}
                signature:
                  $ref: '#/components/schemas/Hex'
                  description: EIP-191 or ERC-1271, over the challenge. Required unless attesting
                sellerId:
                  $ref: '#/components/schemas/MarketplaceId'
                  description: For an admin, who then attests the address
                reason: {$ref: '#/components/schemas/Text', description: Required when attesting}
      responses:
        '200':
          description: The address
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties: {data: {$ref: '#/components/schemas/Destination'}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict', description: too_many_changes}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}
    get:
      operationId: listDestinations
      tags: [Payout addresses]
      summary: List payout addresses
      description: 'Who: any user.'
      parameters:
        - name: sellerId
          in: query
          schema: {$ref: '#/components/schemas/MarketplaceId'}
          description: By default the caller. Only an admin may name another
      responses:
        '200':
          description: Each network's active address, and any that is pending
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties: {data: {type: array, items: {$ref: '#/components/schemas/Destination'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/release:
    post:
      operationId: release
      tags: [Payouts]
      summary: Pay the seller
      description: >-
        Who: admin. Reserves the money and gives an instruction. From the stack's threshold, a second admin must approve
        it.
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Release'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            not_funded, not_releasable, dispute_open, import_ambiguous, destination_unverified, exceeds_balance,
            amount_too_small, recipient_blocked, wrong_custody, not_backed, recipient_frozen, destination_changing,
            asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/refund:
    post:
      operationId: refund
      tags: [Payouts]
      summary: Refund the buyer
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Refund'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            not_funded, dispute_open, import_ambiguous, refund_address_missing, exceeds_balance, amount_too_small,
            recipient_blocked, wrong_asset, wrong_custody, not_backed, recipient_frozen, destination_changing,
            asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/release/confirm:
    post:
      operationId: confirmRelease
      tags: [Payouts]
      summary: Report a release's transaction
      description: 'Who: admin. The instruction is `submitted` until that is final, then `settled`.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Confirmation'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: 'no_instruction, not_confirmable'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/refund/confirm:
    post:
      operationId: confirmRefund
      tags: [Payouts]
      summary: Report a refund's transaction
      description: 'Who: admin. The instruction is `submitted` until that is final, then `settled`.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Confirmation'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: 'no_instruction, not_confirmable'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/{id}/release:
    post:
      operationId: releaseAtOlderPath
      tags: [Payouts]
      summary: Pay the seller, at the older path
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Release'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            not_funded, not_releasable, dispute_open, import_ambiguous, destination_unverified, exceeds_balance,
            amount_too_small, recipient_blocked, wrong_custody, not_backed, recipient_frozen, destination_changing,
            asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/{id}/refund:
    post:
      operationId: refundAtOlderPath
      tags: [Payouts]
      summary: Refund the buyer, at the older path
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Refund'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            not_funded, dispute_open, import_ambiguous, refund_address_missing, exceeds_balance, amount_too_small,
            recipient_blocked, wrong_asset, wrong_custody, not_backed, recipient_frozen, destination_changing,
            asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/{id}/release/confirm:
    post:
      operationId: confirmReleaseAtOlderPath
      tags: [Payouts]
      summary: Report a release's transaction, at the older path
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Confirmation'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: 'no_instruction, not_confirmable'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/{id}/refund/confirm:
    post:
      operationId: confirmRefundAtOlderPath
      tags: [Payouts]
      summary: Report a refund's transaction, at the older path
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Confirmation'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: 'no_instruction, not_confirmable'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Mismatch'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/payout:
    post:
      operationId: releaseByOrder
      tags: [Payouts]
      summary: Pay the seller of an order
      description: >-
        Who: admin. A release like any other. What is named must agree with the order and the seller's verified address.
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [purchaseRequestId, sellerOfferId, buyerId, sellerId, amount, recipientAddress]
              properties:
                purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
                sellerOfferId: {$ref: '#/components/schemas/MarketplaceId'}
                buyerId: {$ref: '#/components/schemas/MarketplaceId'}
                sellerId: {$ref: '#/components/schemas/MarketplaceId'}
                amount: {$ref: '#/components/schemas/Amount'}
                recipientAddress: {$ref: '#/components/schemas/Address'}
                network: {type: string}
                token: {type: string}
                metadata: {type: object, properties: {reason: {$ref: '#/components/schemas/Text'}}}
      responses:
        '200':
          description: The instruction
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    allOf: [{$ref: '#/components/schemas/InstructionAuditFields'}]
                    unevaluatedProperties: false
                    required: [payoutId, status]
                    properties:
                      payoutId: {$ref: '#/components/schemas/Id'}
                      status: {$ref: '#/components/schemas/Status'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            order_mismatch, wrong_asset, not_funded, not_releasable, dispute_open, import_ambiguous,
            destination_unverified, exceeds_balance, amount_too_small, recipient_blocked, wrong_custody, not_backed,
            recipient_frozen, destination_changing, asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/payout/status/{taskId}:
    get:
      operationId: getPayoutStatus
      tags: [Payouts]
      summary: Follow a payout
      description: 'Who: buyer, seller, service, admin.'
      parameters:
        - name: taskId
          in: path
          required: true
          schema: {type: string}
          description: SHKeeper's task, or the instruction's id
      responses:
        '200':
          description: The instruction
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    allOf: [{$ref: '#/components/schemas/InstructionFields'}]
                    unevaluatedProperties: false
                    required: [payoutId, status]
                    properties:
                      payoutId: {$ref: '#/components/schemas/Id'}
                      status: {$ref: '#/components/schemas/Status'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/decentralized/admin-payout:
    post:
      operationId: releaseFromAdminWallet
      tags: [Payouts]
      summary: Pay the seller by a plain transfer
      description: "Who: admin. An `admin_wallet` release, to the seller's verified address only."
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [purchaseRequestId, receiverWalletAddress, amount, reason]
              properties:
                purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
                buyerId: {$ref: '#/components/schemas/MarketplaceId', description: Needed to find a template checkout}
                receiverWalletAddress: {$ref: '#/components/schemas/Address'}
                amount: {$ref: '#/components/schemas/Amount'}
                currency: {type: string}
                network: {type: string}
                reason: {$ref: '#/components/schemas/Text'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            wrong_asset, not_funded, not_releasable, dispute_open, import_ambiguous, destination_unverified,
            exceeds_balance, amount_too_small, recipient_blocked, wrong_custody, not_backed, recipient_frozen,
            destination_changing, asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/instructions:
    get:
      operationId: listInstructions
      tags: [Payouts]
      summary: List instructions
      description: 'Who: admin.'
      parameters:
        - name: state
          in: query
          schema: {type: string, default: open}
          description: A comma list of states, `open` or `all`
        - {$ref: '#/components/parameters/queueLimit'}
        - {$ref: '#/components/parameters/offset'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200':
          description: Newest first
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Page'}]
                properties: {data: {type: array, items: {$ref: '#/components/schemas/Instruction'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/instructions/{id}:
    get:
      operationId: getInstruction
      tags: [Payouts]
      summary: Read an instruction
      description: 'Who: admin. It asks the gate again, so call it just before signing.'
      parameters: [{$ref: '#/components/parameters/id'}]
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/instructions/{id}/approve:
    post:
      operationId: approveInstruction
      tags: [Payouts]
      summary: Approve an instruction
      description: >-
        Who: admin. Approving one's own gives 403 `second_admin_required`, and approving one to an address that one has
        attested gives 403 `conflict_of_interest`.
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            wrong_state, dispute_open, import_ambiguous, recipient_blocked, refund_address_missing, not_backed,
            recipient_frozen, destination_changing, asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/instructions/{id}/cancel:
    post:
      operationId: cancelInstruction
      tags: [Payouts]
      summary: Cancel an instruction
      description: >-
        Who: admin. One that could still pay stays `cancelling` until it is voided or its deadline has passed.
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: {$ref: '#/components/schemas/Text', description: Required with `override`}
                override:
                  type: boolean
                  default: false
                  description: Declare that a payout whose outcome cannot be proved did not happen
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: wrong_state, already_settled, override_not_needed
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/instructions/{id}/retry:
    post:
      operationId: retryInstruction
      tags: [Payouts]
      summary: Try an instruction again
      description: >-
        Who: admin. One that can still pay is handed out as it is. One that is cancelled or failed is replaced, once.
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            wrong_state, not_funded, not_releasable, dispute_open, import_ambiguous, destination_unverified,
            exceeds_balance, amount_too_small, recipient_blocked, wrong_custody, not_backed, recipient_frozen,
            destination_changing, asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/instructions/{id}/settle:
    post:
      operationId: settleInstruction
      tags: [Payouts]
      summary: Vouch that a payout of unknown outcome was made
      description: >-
        Who: admin. Two of them must send the same hash within a day. Only for SHKeeper's payouts on a network that the
        service cannot read.
      parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [txHash, reason]
              properties:
                txHash: {type: string}
                reason: {$ref: '#/components/schemas/Text'}
      responses:
        '200': {$ref: '#/components/responses/Instruction'}
        '202': {$ref: '#/components/responses/Instruction', description: Noted; it waits for a second admin}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: wrong_state}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/instructions/batch:
    post:
      operationId: batchInstructions
      tags: [Payouts]
      summary: Pay several instructions at once
      description: >-
        Who: admin. They share a method, a network and an escrow wallet. A provider's batch has no `safeFile`. If the
        gate refuses any of them, the error has the first one's code and names them all; send the rest again.
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [instructionIds]
              properties:
                instructionIds:
                  type: array
                  items: {$ref: '#/components/schemas/Id'}
                  minItems: 1
                  maxItems: 50
                  description: Also read as `ids`
      responses:
        '200':
          description: What to send
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [instructions, transactions, safeFile]
                    properties:
                      instructions: {type: array, items: {$ref: '#/components/schemas/InstructionSummary'}}
                      transactions: {type: array, items: {$ref: '#/components/schemas/Transaction'}}
                      safeFile: {$ref: '#/components/schemas/SafeFile'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          $ref: '#/components/responses/Conflict'
          description: >-
            wrong_state, not_batchable, recipient_blocked, refund_address_missing, not_backed, recipient_frozen,
            destination_changing, asset_changed, custody_moved
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/fees/withdraw:
    post:
      operationId: withdrawFees
      tags: [Payouts]
      summary: Pay earned fees to the fee wallet
      description: 'Who: admin. Up to 50 instructions a call.'
      parameters: [{$ref: '#/components/parameters/key'}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [network, token]
              properties: {network: {type: string}, token: {type: string}}
      responses:
        '200':
          description: '`transactions` pays all that are ready'
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [instructions, transactions, more]
                    properties:
                      instructions: {type: array, items: {$ref: '#/components/schemas/Instruction'}}
                      transactions: {type: array, items: {$ref: '#/components/schemas/Transaction'}}
                      more: {type: boolean}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict', description: 'fee_wallet_missing, exceeds_balance'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/sweeps:
    post:
      operationId: sweep
      tags: [Payouts]
      summary: Empty deposit addresses into the escrow wallet
      description: 'Who: admin. Up to 50 addresses a call. It changes nothing in the books.'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [network]
              properties:
                network: {type: string}
                token: {type: string}
                paymentIds:
                  type: array
                  items: {$ref: '#/components/schemas/Id'}
                  minItems: 1
                  maxItems: 50
                  description: Only these, including blocked and unbooked money
                cursor: {type: string}
      responses:
        '200':
          description: What to send
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [sweeps, transactions, safeFile, more, nextCursor]
                    properties:
                      sweeps:
                        type: array
                        items:
                          type: object
                          additionalProperties: false
                          required: [paymentId, address, amount, asset]
                          properties:
                            paymentId: {$ref: '#/components/schemas/Id'}
                            address: {$ref: '#/components/schemas/Address'}
                            amount: {$ref: '#/components/schemas/Decimal'}
                            asset: {$ref: '#/components/schemas/Asset'}
                      transactions: {type: array, items: {$ref: '#/components/schemas/Transaction'}}
                      safeFile: {$ref: '#/components/schemas/SafeFile'}
                      more: {type: boolean}
                      nextCursor: {type: [string, 'null']}
                      missingTellers:
                        type: array
                        items: {$ref: '#/components/schemas/Address'}
                        description: To be deployed first
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: no_deposit_address}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/user/{userId}:
    get:
      operationId: listUserPayments
      tags: [Records]
      summary: List a user's payments
      description: 'Who: that user, admin.'
      parameters:
        - {$ref: '#/components/parameters/userId'}
        - {$ref: '#/components/parameters/status'}
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/offset'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200': {$ref: '#/components/responses/Payments'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/decentralized/history/{userId}:
    get:
      operationId: listUserHistory
      tags: [Records]
      summary: List a user's payments, at the older path
      description: 'Who: that user, admin.'
      parameters:
        - {$ref: '#/components/parameters/userId'}
        - {$ref: '#/components/parameters/status'}
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/offset'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200': {$ref: '#/components/responses/Payments'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/search:
    get:
      operationId: search
      tags: [Records]
      summary: Find payments
      description: 'Who: admin.'
      parameters:
        - name: q
          in: query
          required: true
          schema: {type: string, maxLength: 256}
          description: An id, reference, order, address or hash, in any letter case
        - {$ref: '#/components/parameters/limit'}
        - {$ref: '#/components/parameters/offset'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200': {$ref: '#/components/responses/Payments'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/stats:
    get:
      operationId: getStats
      tags: [Records]
      summary: Count one's own payments
      description: "Who: any user. An admin gets everybody's."
      responses:
        '200': {$ref: '#/components/responses/Stats'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/stats/{userId}:
    get:
      operationId: getUserStats
      tags: [Records]
      summary: Count a user's payments
      description: 'Who: that user, admin.'
      parameters: [{$ref: '#/components/parameters/userId'}]
      responses:
        '200': {$ref: '#/components/responses/Stats'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/payments/stats:
    get:
      operationId: getAllStats
      tags: [Records]
      summary: Count everybody's payments
      description: 'Who: admin.'
      responses:
        '200': {$ref: '#/components/responses/Stats'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/export:
    get:
      operationId: exportPayments
      tags: [Records]
      summary: Export one's own payments
      description: "Who: any user. An admin gets everybody's."
      parameters:
        - {$ref: '#/components/parameters/format'}
        - {$ref: '#/components/parameters/exportStatus'}
        - {$ref: '#/components/parameters/exportLimit'}
        - {$ref: '#/components/parameters/offset'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200': {$ref: '#/components/responses/Export'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict', description: broken_journal}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/export/{userId}:
    get:
      operationId: exportUserPayments
      tags: [Records]
      summary: Export a user's payments
      description: 'Who: that user, admin.'
      parameters:
        - {$ref: '#/components/parameters/userId'}
        - {$ref: '#/components/parameters/format'}
        - {$ref: '#/components/parameters/exportStatus'}
        - {$ref: '#/components/parameters/exportLimit'}
        - {$ref: '#/components/parameters/offset'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200': {$ref: '#/components/responses/Export'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict', description: broken_journal}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/payments/export:
    get:
      operationId: exportAllPayments
      tags: [Records]
      summary: Export everybody's payments
      description: 'Who: admin.'
      parameters:
        - {$ref: '#/components/parameters/format'}
        - {$ref: '#/components/parameters/exportStatus'}
        - {$ref: '#/components/parameters/exportLimit'}
        - {$ref: '#/components/parameters/offset'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200': {$ref: '#/components/responses/Export'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict', description: broken_journal}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/health:
    get:
      operationId: getHealth
      tags: [Operations]
      summary: See that the API is reachable
      description: 'Who: anyone. It touches no table and no chain.'
      security: []
      responses:
        '200':
          description: It is
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [success, message, endpoints]
                properties:
                  success: {const: true}
                  message: {type: string}
                  endpoints:
                    type: object
                    additionalProperties: false
                    required: [orders, intents, payments, instructions]
                    properties:
                      orders: {type: string}
                      intents: {type: string}
                      payments: {type: string}
                      instructions: {type: string}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/debug:
    get:
      operationId: debugPayment
      tags: [Operations]
      summary: Read all that is known about a payment
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}]
      responses:
        '200':
          description: Facts and postings are as stored, in base units
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [journalName, payment, funds, instructions, journal, deliveries, watch]
                    properties:
                      journalName: {type: string}
                      payment: {$ref: '#/components/schemas/Payment'}
                      funds: {$ref: '#/components/schemas/Funds'}
                      instructions: {type: array, items: {$ref: '#/components/schemas/InstructionSummary'}}
                      journal:
                        type: array
                        items:
                          type: object
                          additionalProperties: false
                          required: [version, at, actor, role, source, previousHash, hash, facts, postings]
                          properties:
                            version: {type: integer}
                            at: {$ref: '#/components/schemas/Time'}
                            actor: {type: string}
                            role: {type: string, enum: [user, link, service, admin, system]}
                            source: {type: string}
                            previousHash: {type: string}
                            hash: {type: string}
                            facts: {type: array, items: {type: object}}
                            postings: {type: array, items: {type: object}}
                      deliveries: {type: array, items: {$ref: '#/components/schemas/InboundDelivery'}}
                      watch:
                        type: object
                        additionalProperties: false
                        required: [address, watched, until, firstBlock, cursorBlock, cursorTime]
                        properties:
                          address: {$ref: '#/components/schemas/AddressOrNull'}
                          watched: {type: boolean}
                          until: {$ref: '#/components/schemas/TimeOrNull'}
                          firstBlock: {type: integer}
                          cursorBlock: {type: [integer, 'null']}
                          cursorTime: {$ref: '#/components/schemas/TimeOrNull'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: broken_journal}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/review:
    get:
      operationId: listReview
      tags: [Operations]
      summary: List what needs a person
      description: 'Who: admin. The first page starts with up to 500 findings.'
      parameters:
        - {$ref: '#/components/parameters/queueLimit'}
        - {$ref: '#/components/parameters/offset'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200':
          description: The queue
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [success, data, nextCursor, openFindings]
                properties:
                  success: {const: true}
                  data: {type: array, items: {$ref: '#/components/schemas/ReviewItem'}}
                  nextCursor: {type: [string, 'null']}
                  unreadable: {type: array, items: {$ref: '#/components/schemas/Id'}}
                  openFindings: {type: integer}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/custody/moves:
    post:
      operationId: moveCustody
      tags: [Operations]
      summary: Record that an escrow wallet is lost
      description: >-
        Who: admin. It takes two, once the settings name a new wallet. The lost wallet's open payments are closed, and
        its orders are paid from the new one as soon as an audit finds that it covers them. It cannot be undone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [wallet, reason]
              properties:
                wallet: {$ref: '#/components/schemas/Address', description: The lost one}
                reason: {$ref: '#/components/schemas/Text'}
      responses:
        '200': {$ref: '#/components/responses/CustodyMove'}
        '202':
          $ref: '#/components/responses/CustodyMove'
          description: It takes effect when another admin sends the same within a day
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict', description: wallet_in_use}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/review/{id}/dismiss:
    post:
      operationId: dismissFinding
      tags: [Operations]
      summary: Dismiss a finding for good
      description: 'Who: admin. A dismissed `unclaimed_transfer` can never fund a payment.'
      parameters: [{name: id, in: path, required: true, schema: {type: string}}, {$ref: '#/components/parameters/key'}]
      requestBody: {$ref: '#/components/requestBodies/Reason'}
      responses:
        '200':
          description: Dismissed
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [id, dismissed]
                    properties: {id: {type: string}, dismissed: {const: true}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: not_dismissible}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/solvency:
    get:
      operationId: getSolvency
      tags: [Operations]
      summary: Read the last audit of the chains against the books
      description: 'Who: admin.'
      responses:
        '200':
          description: The audit
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [checkedAt, solvent, problems, assets, withShkeeper]
                    properties:
                      checkedAt: {$ref: '#/components/schemas/TimeOrNull'}
                      solvent: {type: [boolean, 'null'], description: Null until an audit has been able to say}
                      problems: {type: array, items: {type: string}}
                      assets:
                        type: array
                        items:
                          allOf: [{$ref: '#/components/schemas/AssetFields'}]
                          unevaluatedProperties: false
                          required: [escrowWallet, block, owed, inWallet, unswept, onChain, shortfall, excess, frozen,
                            paymentIds]
                          properties:
                            escrowWallet: {$ref: '#/components/schemas/Address'}
                            block: {type: integer}
                            owed: {$ref: '#/components/schemas/Decimal'}
                            inWallet: {$ref: '#/components/schemas/Decimal'}
                            unswept: {$ref: '#/components/schemas/Decimal'}
                            onChain: {$ref: '#/components/schemas/Decimal'}
                            shortfall: {$ref: '#/components/schemas/Decimal'}
                            excess: {$ref: '#/components/schemas/Decimal'}
                            frozen:
                              $ref: '#/components/schemas/Decimal'
                              description: What cannot be moved, and so is left out of onChain
                            paymentIds:
                              type: array
                              items: {$ref: '#/components/schemas/Id'}
                              description: Up to 20 payments whose own money is missing or frozen
                      withShkeeper:
                        type: array
                        items:
                          allOf: [{$ref: '#/components/schemas/AssetFields'}]
                          unevaluatedProperties: false
                          required: [owed, reported]
                          properties:
                            owed: {$ref: '#/components/schemas/Decimal'}
                            reported: {$ref: '#/components/schemas/DecimalOrNull'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/payments/cleanup-pending:
    post:
      operationId: expirePayments
      tags: [Operations]
      summary: Expire overdue payments now
      description: 'Who: admin. Nothing is deleted.'
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [success, deletedCount, message]
                properties:
                  success: {const: true}
                  deletedCount: {type: integer, description: How many expired}
                  message: {type: string}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/payments/auto-fetch-missing:
    post:
      operationId: fetchMissingTransactions
      tags: [Operations]
      summary: Look for open payments' transactions
      description: 'Who: admin.'
      requestBody:
        required: false
        content:
          application/json:
            schema: {type: object, properties: {limit: {type: integer, minimum: 1, maximum: 100, default: 10}}}
      responses:
        '200':
          description: What was found
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [success, message, processed, results]
                properties:
                  success: {const: true}
                  message: {type: string}
                  processed: {type: integer}
                  results:
                    type: array
                    items:
                      allOf: [{$ref: '#/components/schemas/LookupFields'}]
                      unevaluatedProperties: false
                      required: [paymentId]
                      properties: {paymentId: {$ref: '#/components/schemas/Id'}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/wallet-monitor/status:
    get:
      operationId: getPollerStatus
      tags: [Operations]
      summary: See how far the poller is behind
      description: 'Who: admin.'
      responses:
        '200':
          description: A chain that cannot be read has `error` instead of its head and lag
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [isMonitoring, chains]
                    properties:
                      isMonitoring: {type: boolean}
                      chains:
                        type: array
                        items:
                          type: object
                          additionalProperties: false
                          required: [network, chainId, isMonitoring, cursorBlock, cursorTime]
                          properties:
                            network: {type: string}
                            chainId: {type: integer}
                            isMonitoring: {type: boolean}
                            cursorBlock: {type: [integer, 'null']}
                            cursorTime: {$ref: '#/components/schemas/TimeOrNull'}
                            headBlock: {type: integer}
                            finalizedBlock: {type: integer}
                            lagBlocks: {type: [integer, 'null']}
                            lagSeconds: {type: [integer, 'null']}
                            error: {type: string}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/auto-webhook/status:
    get:
      operationId: getReconcilerStatus
      tags: [Operations]
      summary: See when providers were last asked
      description: 'Who: admin.'
      responses:
        '200':
          description: The last runs
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [isRunning, providers]
                    properties:
                      isRunning: {type: boolean, description: It ran in the last 10 minutes}
                      providers:
                        type: array
                        items:
                          type: object
                          additionalProperties: false
                          required: [provider, lastRunAt, checked, left, problems]
                          properties:
                            provider: {$ref: '#/components/schemas/Provider'}
                            lastRunAt: {$ref: '#/components/schemas/Time'}
                            checked: {type: integer}
                            left: {type: integer}
                            problems: {type: array, items: {type: string}}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/coins:
    get:
      operationId: listCoins
      tags: [Providers]
      summary: List what SHKeeper takes
      description: 'Who: any user.'
      responses:
        '200':
          description: The coins
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: array
                    items:
                      allOf: [{$ref: '#/components/schemas/AssetFields'}]
                      unevaluatedProperties: false
                      required: [cryptoName]
                      properties: {cryptoName: {type: string}}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/quote:
    get:
      operationId: getShkeeperQuote
      tags: [Providers]
      summary: Ask what SHKeeper would charge
      description: 'Who: any user.'
      parameters:
        - {name: usd, in: query, required: true, schema: {$ref: '#/components/schemas/Decimal'}}
        - {name: network, in: query, required: true, schema: {type: string}}
        - {name: token, in: query, required: true, schema: {type: string}}
      responses:
        '200':
          description: The price in the coin
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    allOf: [{$ref: '#/components/schemas/AssetFields'}]
                    unevaluatedProperties: false
                    required: [usd, amount]
                    properties:
                      usd: {$ref: '#/components/schemas/Decimal'}
                      amount: {$ref: '#/components/schemas/Decimal'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/balances:
    get:
      operationId: listShkeeperBalances
      tags: [Providers]
      summary: Read SHKeeper's wallet
      description: 'Who: admin.'
      responses:
        '200':
          description: '`amount` is null while a backend is out of reach'
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: array
                    items:
                      allOf: [{$ref: '#/components/schemas/AssetFields'}]
                      unevaluatedProperties: false
                      required: [cryptoName, amount]
                      properties: {cryptoName: {type: string}, amount: {$ref: '#/components/schemas/DecimalOrNull'}}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/webhook:
    post:
      operationId: receiveShkeeperWebhook
      tags: [Providers]
      summary: Receive SHKeeper's payment callback
      description: 'Who: provider.'
      security: [{shkeeperSignature: []}]
      requestBody: {$ref: '#/components/requestBodies/ProviderEvent'}
      responses:
        '202': {$ref: '#/components/responses/Stored'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/payout/webhook:
    post:
      operationId: receiveShkeeperPayoutWebhook
      tags: [Providers]
      summary: Receive SHKeeper's payout callback
      description: 'Who: provider.'
      security: [{shkeeperSignature: []}]
      requestBody: {$ref: '#/components/requestBodies/ProviderEvent'}
      responses:
        '202': {$ref: '#/components/responses/Stored'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/request-network/webhook:
    post:
      operationId: receiveRequestNetworkWebhook
      tags: [Providers]
      summary: Receive Request Network's webhook
      description: 'Who: provider.'
      security: [{requestNetworkSignature: []}]
      requestBody: {$ref: '#/components/requestBodies/ProviderEvent'}
      responses:
        '200': {$ref: '#/components/responses/Stored'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/shkeeper/webhook-stats:
    get:
      operationId: getInboundStats
      tags: [Providers]
      summary: Count the last day's provider webhooks
      description: 'Who: admin. At most the latest 10,000.'
      responses:
        '200':
          description: The counts
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [since, total, repeats, waiting, byOutcome, byProvider]
                    properties:
                      since: {$ref: '#/components/schemas/Time'}
                      total: {type: integer}
                      repeats: {type: integer}
                      waiting: {type: integer}
                      byOutcome:
                        type: object
                        additionalProperties: false
                        required: [processed, waiting, unproven, unmatched, ignored, test, failed]
                        properties:
                          processed: {type: integer}
                          waiting: {type: integer}
                          unproven: {type: integer}
                          unmatched: {type: integer}
                          ignored: {type: integer}
                          test: {type: integer}
                          failed: {type: integer}
                      byProvider:
                        type: object
                        additionalProperties: false
                        properties: {shkeeper: {type: integer}, request.network: {type: integer}}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/webhooks/deliveries:
    get:
      operationId: listInboundDeliveries
      tags: [Providers]
      summary: List providers' webhooks
      description: 'Who: admin.'
      parameters:
        - name: waiting
          in: query
          schema: {type: boolean, default: false}
          description: Only those that will be tried again, oldest first
        - {$ref: '#/components/parameters/logLimit'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200':
          description: Newest first
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Page'}]
                properties: {data: {type: array, items: {$ref: '#/components/schemas/InboundDelivery'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/webhooks/deliveries/{id}:
    get:
      operationId: getInboundDelivery
      tags: [Providers]
      summary: Read a provider's webhook
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}]
      responses:
        '200':
          description: With its payload
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties: {data: {$ref: '#/components/schemas/InboundDelivery'}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/webhooks/deliveries/{id}/replay:
    post:
      operationId: replayInboundDelivery
      tags: [Providers]
      summary: Handle a provider's webhook again
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/id'}]
      responses:
        '200':
          description: Queued
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [id, queued]
                    properties: {id: {$ref: '#/components/schemas/Id'}, queued: {const: true}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/webhooks/outbound:
    get:
      operationId: listOutboundDeliveries
      tags: [Marketplace webhooks]
      summary: List webhooks to the marketplace
      description: 'Who: admin.'
      parameters:
        - {name: state, in: query, schema: {type: string, enum: [pending, delivered, failed]}}
        - {$ref: '#/components/parameters/logLimit'}
        - {$ref: '#/components/parameters/cursor'}
      responses:
        '200':
          description: Newest first
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Page'}]
                properties: {data: {type: array, items: {$ref: '#/components/schemas/OutboundDelivery'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/webhooks/outbound/{id}:
    get:
      operationId: getOutboundDelivery
      tags: [Marketplace webhooks]
      summary: Read a webhook to the marketplace
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/eventId'}]
      responses:
        '200': {$ref: '#/components/responses/OutboundDelivery'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/webhooks/outbound/{id}/redeliver:
    post:
      operationId: redeliver
      tags: [Marketplace webhooks]
      summary: Send a webhook again now
      description: 'Who: admin.'
      parameters: [{$ref: '#/components/parameters/eventId'}, {$ref: '#/components/parameters/key'}]
      responses:
        '200': {$ref: '#/components/responses/OutboundDelivery'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict', description: webhooks_off}
        '413': {$ref: '#/components/responses/TooLarge'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/{id}/checkout:
    get:
      operationId: getCheckout
      tags: [Pages]
      summary: Read all that a checkout shows
      description: 'Who: buyer, seller, service, admin, link.'
      parameters: [{$ref: '#/components/parameters/id'}]
      responses:
        '200':
          description: From one reading of the journal
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties: {data: {$ref: '#/components/schemas/Checkout'}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '404': {$ref: '#/components/responses/NotFound'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /api/payment/console:
    get:
      operationId: getConsoleSettings
      tags: [Pages]
      summary: Read what the console needs to start
      description: 'Who: admin.'
      responses:
        '200':
          description: The admin and the chains
          content:
            application/json:
              schema:
                allOf: [{$ref: '#/components/schemas/Envelope'}]
                properties:
                  data:
                    type: object
                    additionalProperties: false
                    required: [adminId, now, socketUrl, networks]
                    properties:
                      adminId: {type: string}
                      now: {$ref: '#/components/schemas/Time'}
                      socketUrl: {type: string}
                      networks:
                        type: array
                        items:
                          type: object
                          additionalProperties: false
                          required: [network, chainId, explorerTxUrl, tokens]
                          properties:
                            network: {type: string}
                            chainId: {type: integer}
                            explorerTxUrl: {type: string}
                            tokens:
                              type: array
                              items:
                                allOf: [{$ref: '#/components/schemas/AssetFields'}]
                                unevaluatedProperties: false
                                required: [address]
                                properties: {address: {$ref: '#/components/schemas/Address'}}
        '401': {$ref: '#/components/responses/Unauthenticated'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '5XX': {$ref: '#/components/responses/Unavailable'}

  /pay/{id}:
    get:
      operationId: openCheckout
      tags: [Pages]
      summary: Open the hosted checkout
      description: "Who: anyone. The page is the same for every payment, and reads its own with the link's token."
      security: []
      parameters:
        - {$ref: '#/components/parameters/id'}
        - {name: token, in: query, schema: {type: string}, description: From `paymentUrl`}
      responses:
        '200': {$ref: '#/components/responses/Html'}

  /console:
    get:
      operationId: openConsole
      tags: [Pages]
      summary: Open the admin console
      description: "Who: anyone. The page asks for an admin's token."
      security: []
      responses:
        '200': {$ref: '#/components/responses/Html'}

  /assets/{version}/{path}:
    get:
      operationId: getAsset
      tags: [Pages]
      summary: Load a page's file
      description: 'Who: anyone.'
      security: []
      parameters:
        - {name: version, in: path, required: true, schema: {type: string}, description: A digest of the page's files}
        - {name: path, in: path, required: true, schema: {type: string}, description: May hold slashes}
      responses:
        '200':
          description: May be cached for good
          content:
            text/javascript: {schema: {type: string}}
            text/css: {schema: {type: string}}
            image/svg+xml: {schema: {type: string}}
        '404': {description: No such file in this version, content: {text/plain: {schema: {type: string}}}}

webhooks:
  event:
    post:
      operationId: hearEvent
      tags: [Marketplace webhooks]
      summary: Hear an event
      description: Sent to `MarketplaceWebhookUrl` at least once, and retried for three days.
      security: [{standardWebhooks: []}]
      requestBody: {required: true, content: {application/json: {schema: {$ref: '#/components/schemas/Event'}}}}
      responses:
        '2XX': {description: 'Heard, if it comes within 5 seconds'}

components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      bearerFormat: JWT
      description: >-
        HS256 with the marketplace's secret, or signed by its issuer. It needs `exp`, and names the user in `sub`, else
        `id`, else `userId`. A `role` other than `admin` or `service` is a user.
    shkeeperSignature:
      type: apiKey
      in: header
      name: X-Shkeeper-Signature
      description: HMAC-SHA256. `X-Shkeeper-Timestamp`, if signed with the body, may be five minutes off
    requestNetworkSignature:
      type: apiKey
      in: header
      name: X-Request-Network-Signature
      description: HMAC-SHA256 of the body
    standardWebhooks:
      type: apiKey
      in: header
      name: webhook-signature
      description: Standard Webhooks, with `webhook-id` and `webhook-timestamp`

  parameters:
    id: {name: id, in: path, required: true, schema: {$ref: '#/components/schemas/Id'}}
    userId: {name: userId, in: path, required: true, schema: {$ref: '#/components/schemas/MarketplaceId'}}
    purchaseRequestId:
      name: purchaseRequestId
      in: path
      required: true
      schema: {$ref: '#/components/schemas/MarketplaceId'}
    key:
      name: Idempotency-Key
      in: header
      schema: {type: string, maxLength: 255}
      description: The same key and body give the first result; another body gives 409 `idempotency_mismatch`
    status:
      name: status
      in: query
      schema: {type: string, default: completed}
      description: A comma list of statuses, or `all`. `success` means `completed`
    exportStatus:
      name: status
      in: query
      schema: {type: string, default: all}
      description: A comma list of statuses, or `all`
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
    queueLimit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 200}}
    exportLimit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 1000}}
    logLimit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 200, default: 50}}
    offset:
      name: offset
      in: query
      schema: {type: integer, minimum: 0, maximum: 10000, default: 0}
      description: Not together with `cursor`
    cursor: {name: cursor, in: query, schema: {type: string}, description: The `nextCursor` of the page before}
    format: {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
    eventId: {name: id, in: path, required: true, schema: {type: string}, description: The event's id}

  requestBodies:
    Intent:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [purchaseRequestId, sellerOfferId]
            properties:
              purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
              sellerOfferId: {$ref: '#/components/schemas/MarketplaceId'}
              amount:
                $ref: '#/components/schemas/Amount'
                description: Must equal the offer's. Required for an order that is not registered
              sellerId:
                $ref: '#/components/schemas/MarketplaceId'
                description: Must equal the offer's. Required for an order that is not registered
              currency: {type: string, description: 'Of `amount`, for an order that is not registered'}
              network: {type: string, default: bsc}
              token: {type: string, description: 'USDT, or USDC if that is the `currency`'}
              provider:
                $ref: '#/components/schemas/Provider'
                description: By default the stack chooses. Ignored on a provider's own path
              refundAddress: {$ref: '#/components/schemas/Address'}
              metadata: {$ref: '#/components/schemas/OwnMetadata'}
    Transaction:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [paymentId, transactionHash]
            properties:
              paymentId: {$ref: '#/components/schemas/Id'}
              transactionHash: {$ref: '#/components/schemas/Hash'}
              network: {type: string, description: By default the payment's}
    Release:
      required: false
      content:
        application/json:
          schema:
            type: object
            properties:
              amount: {$ref: '#/components/schemas/Amount', description: Gross; by default all that there is}
              method:
                $ref: '#/components/schemas/Method'
                description: By default the one that suits where the money is
              reason: {$ref: '#/components/schemas/Text', description: Required for `admin_wallet`}
              hold: {type: boolean, default: false, description: "Wait in `awaiting_approval`, for a provider's batch"}
    Refund:
      required: false
      content:
        application/json:
          schema:
            type: object
            properties:
              amount: {$ref: '#/components/schemas/Amount', description: Gross; by default all that there is}
              method:
                $ref: '#/components/schemas/Method'
                description: By default the one that suits where the money is
              reason: {$ref: '#/components/schemas/Text', description: Required for `admin_wallet`}
              hold: {type: boolean, default: false, description: "Wait in `awaiting_approval`, for a provider's batch"}
              source: {type: string, enum: [escrow, surplus]}
              network: {type: string, description: To refund money that came in another asset}
              token: {type: string, description: To refund money that came in another asset}
    Confirmation:
      required: true
      content:
        application/json:
          schema: {type: object, required: [txHash], properties: {txHash: {$ref: '#/components/schemas/Hash'}}}
    Reason:
      required: true
      content:
        application/json:
          schema: {type: object, required: [reason], properties: {reason: {$ref: '#/components/schemas/Text'}}}
    ProviderEvent:
      required: true
      description: In the provider's own format
      content: {application/json: {schema: {type: object}}}

  responses:
    Order:
      description: The order
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties: {data: {$ref: '#/components/schemas/Order'}}
    Intent:
      description: How to pay
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties: {data: {$ref: '#/components/schemas/Intent'}}
    Payment:
      description: The payment
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties: {data: {$ref: '#/components/schemas/Payment'}}
    Payments:
      description: Newest first
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Page'}]
            properties: {data: {type: array, items: {$ref: '#/components/schemas/Payment'}}}
    Escrow:
      description: The payment with its funds
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties:
              data:
                allOf: [{$ref: '#/components/schemas/PaymentFields'}]
                unevaluatedProperties: false
                required: [funds]
                properties: {funds: {$ref: '#/components/schemas/Funds'}}
    DirectPayment:
      description: The payment
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties:
              data:
                allOf: [{$ref: '#/components/schemas/PaymentFields'}]
                unevaluatedProperties: false
                required: [paymentId]
                properties:
                  paymentId: {$ref: '#/components/schemas/Id'}
                  claimMessage: {type: string, description: What the paying wallet signs}
    Checked:
      description: Where the payment stands now
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties:
              data:
                type: object
                additionalProperties: false
                required: [paymentId, transactionHash, status]
                properties:
                  paymentId: {$ref: '#/components/schemas/Id'}
                  transactionHash: {$ref: '#/components/schemas/Hash'}
                  status: {$ref: '#/components/schemas/Status'}
    CustodyMove:
      description: The move
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties:
              data:
                type: object
                additionalProperties: false
                required: [wallet, reason, askedBy, agreedBy, movedAt, successors]
                properties:
                  wallet: {$ref: '#/components/schemas/Address'}
                  reason: {type: string}
                  askedBy: {type: string}
                  agreedBy: {type: [string, 'null']}
                  movedAt: {$ref: '#/components/schemas/TimeOrNull'}
                  successors:
                    type: array
                    items:
                      type: object
                      additionalProperties: false
                      required: [network, escrowWallet]
                      properties: {network: {type: string}, escrowWallet: {$ref: '#/components/schemas/Address'}}
    Instruction:
      description: The instruction
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties: {data: {$ref: '#/components/schemas/Instruction'}}
    Stats:
      description: Counts and sums of pay-ins
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties: {data: {$ref: '#/components/schemas/Stats'}}
    Export:
      description: Up to 1,000 payments or 4 MB, as an attachment. If more follow, a CSV says so in its last row.
      headers: {X-Next-Cursor: {description: Present if more follow, schema: {type: string}}}
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [success, data, nextCursor, complete]
            properties:
              success: {const: true}
              data: {type: array, items: {$ref: '#/components/schemas/Payment'}}
              nextCursor: {type: [string, 'null']}
              complete: {type: boolean}
        text/csv: {schema: {type: string}}
    Widget:
      description: What a wallet widget needs in order to pay the escrow wallet
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [accept, redirect, webhook]
            properties:
              accept:
                type: array
                items:
                  type: object
                  additionalProperties: false
                  required: [blockchain, token, symbol, receiver]
                  properties:
                    blockchain: {type: string}
                    token: {$ref: '#/components/schemas/Address'}
                    symbol: {type: string}
                    receiver: {$ref: '#/components/schemas/Address'}
              redirect:
                type: object
                additionalProperties: false
                required: [success, cancel]
                properties: {success: {type: [string, 'null']}, cancel: {type: [string, 'null']}}
              webhook: {type: string, format: uri}
    Stored:
      description: Stored; it is handled afterwards
      content:
        application/json:
          schema: {type: object, additionalProperties: false, required: [success], properties: {success: {const: true}}}
    OutboundDelivery:
      description: The webhook and its attempts
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Envelope'}]
            properties: {data: {$ref: '#/components/schemas/OutboundDelivery'}}
    Html: {description: The page, content: {text/html: {schema: {type: string}}}}
    BadInput:
      description: The input cannot be used; `field` names it
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Error'}]
            properties:
              code:
                enum: [invalid_json, missing_field, invalid_field, invalid_amount, amount_too_precise, amount_mismatch,
                  invalid_address, bad_checksum, invalid_hash, metadata_too_large, recipient_refused, unknown_network,
                  unknown_token, unknown_provider, unsupported_currency, unsupported_network]
    Unauthenticated:
      description: No valid token or signature
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Error'}]
            properties: {code: {enum: [missing_token, invalid_token, token_expired, invalid_signature]}}
    Forbidden:
      description: Not for this caller
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Error'}]
            properties: {code: {enum: [conflict_of_interest, forbidden, second_admin_required]}}
    NotFound:
      description: It does not exist, or the caller may not know of it
      content:
        application/json:
          schema: {allOf: [{$ref: '#/components/schemas/Error'}], properties: {code: {enum: [not_found]}}}
    Conflict:
      description: The present state does not allow it
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Error'}]
            properties:
              code:
                enum: [already_funded, already_settled, amount_mismatch, amount_too_small, asset_changed,
                  broken_journal, buyer_fixed, custody_moved, destination_changing, destination_unverified,
                  dispute_open, dispute_resolved, exceeds_balance, fee_wallet_missing, idempotency_mismatch,
                  import_ambiguous, no_deposit_address, no_dispute, no_instruction, not_backed, not_batchable,
                  not_confirmable, not_direct, not_dismissible, not_final, not_funded, not_releasable,
                  nothing_to_accept, order_mismatch, override_not_needed, payment_in_progress, payout_pending,
                  price_unavailable, provider_retired, recipient_blocked, recipient_frozen, refund_address_missing,
                  seller_mismatch, status_not_settable, too_many_changes, too_many_payments, wallet_in_use,
                  webhooks_off, wrong_account, wrong_asset, wrong_custody, wrong_state]
    TooLarge:
      description: The body is over 256 KB
      content:
        application/json:
          schema: {allOf: [{$ref: '#/components/schemas/Error'}], properties: {code: {enum: [body_too_large]}}}
    Mismatch:
      description: The transaction or signature does not prove it
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Error'}]
            properties: {code: {enum: [tx_mismatch, bad_signature]}}
    Unavailable:
      description: >-
        500 is `internal_error`. After 502 (a provider failed) or 503, try again with the same `Idempotency-Key`.
      content:
        application/json:
          schema:
            allOf: [{$ref: '#/components/schemas/Error'}]
            properties:
              code:
                enum: [internal_error, bad_calldata, busy, chain_unavailable, custodian_unavailable, invoice_pending,
                  issuer_unavailable, poller_lagging, price_invalid, price_stale, provider_not_configured,
                  provider_refused, provider_unavailable, sanctions_oracle_unavailable, storage_unavailable,
                  teller_missing, token_depegged]

  schemas:
    Envelope:
      type: object
      additionalProperties: false
      required: [success, data]
      properties: {success: {const: true}, data: {description: Described by each operation}}
    Page:
      type: object
      additionalProperties: false
      required: [success, data, nextCursor]
      properties:
        success: {const: true}
        data: {type: array}
        nextCursor:
          type: [string, 'null']
          description: The list ends only where this is null; a page may be short before that
        unreadable:
          type: array
          items: {$ref: '#/components/schemas/Id'}
          description: Payments left out because their journal is broken
    Error:
      type: object
      additionalProperties: false
      required: [success, code, message]
      properties:
        success: {const: false}
        code: {type: string}
        message: {type: string, description: For people. It may change}
        field: {type: string, description: 'The input at fault, such as `offers[0].amount`'}
    Id: {type: string, pattern: '^[0-9a-f]{24}$', description: 'Of a payment, an instruction or a delivery'}
    IdOrNull: {type: [string, 'null'], pattern: '^[0-9a-f]{24}$'}
    MarketplaceId:
      type: string
      minLength: 1
      maxLength: 128
      description: Opaque. In a request, a whole number counts as its digits
    Decimal: {type: string, pattern: '^\d+(\.\d+)?$', description: 'Whole tokens, or a rate'}
    DecimalOrNull: {type: [string, 'null'], pattern: '^\d+(\.\d+)?$'}
    Time: {type: string, format: date-time, description: 'UTC, to the millisecond'}
    TimeOrNull: {type: [string, 'null'], format: date-time}
    Address:
      type: string
      pattern: '^(0x[0-9a-fA-F]{40}|[1-9A-Za-z][A-Za-z0-9_:+/=?.-]{19,})$'
      description: EIP-55 on EVM chains; on SHKeeper's other networks, as they write it
    AddressOrNull: {type: [string, 'null'], pattern: '^(0x[0-9a-fA-F]{40}|[1-9A-Za-z][A-Za-z0-9_:+/=?.-]{19,})$'}
    Hash: {type: string, pattern: '^(0x[0-9a-f]{64}|[A-Za-z0-9_:+/=-]{32,200})$', description: Of a transaction}
    HashOrNull: {type: [string, 'null'], pattern: '^(0x[0-9a-f]{64}|[A-Za-z0-9_:+/=-]{32,200})$'}
    Hex: {type: string, pattern: '^0x[0-9a-fA-F]*$', description: Bytes or a quantity}
    Amount:
      type: [string, number]
      description: Whole tokens, above 0 and up to 10^12, with no comma and no more decimals than the token has
      examples: ['12.5']
    Text: {type: string, minLength: 1, maxLength: 2000}
    OwnMetadata:
      type: object
      description: >-
        The caller's own keys, up to 16,384 characters as JSON. Keys that read as the service's or a provider's are
        dropped, in any letter case or punctuation: those of `Metadata`, any that starts with `shkeeper`,
        `requestNetwork`, `amnScanner`, `holdfast` or `lastWebhook`, and `webhookPayload`, `webhookData`, `payoutType`,
        `transactionHash`, `providerData`, `providerPayload`, `providerPaymentId` and `providerStatus`.
    Provider: {type: string, enum: [amn.scanner, request.network, shkeeper, manual]}
    Status:
      type: string
      enum: [pending, processing, confirmed, completed, failed, cancelled, released, refunded]
      description: >-
        `processing` is seen but not final; `confirmed` is final but held back by a safety check; `completed` has funded
        the escrow; `failed` has expired.
    EscrowState:
      type: string
      enum: [unfunded, partial, funded, releasable, releasing, released, disputed, partially_refunded, refunded, failed,
        cancelled]
      description: Underpaid is `pending` with `partial`; expired is `failed` with `cancelled`.
    InstructionState:
      type: string
      enum: [awaiting_approval, ready, submitted, settled, cancelling, cancelled, failed, unknown]
    Method: {type: string, enum: [teller, admin_wallet, request.network, shkeeper]}
    Account:
      type: string
      enum: [outside, held, releasable, disputed, releasing, released, refunding, refunded, surplus, blocked,
        platform_fee, fee_withdrawing, fee_withdrawn, provider_fee]
    AssetFields:
      type: object
      required: [network, token, decimals]
      properties:
        network: {type: string}
        token: {type: string}
        decimals: {type: integer}
    Asset: {allOf: [{$ref: '#/components/schemas/AssetFields'}], unevaluatedProperties: false}
    Order:
      type: object
      additionalProperties: false
      required: [purchaseRequestId, buyerId, status, selectedOfferId, paymentId, offers]
      properties:
        purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
        buyerId: {type: [string, 'null'], description: 'Null to a seller, unless the funded or open payment is for their offer'}
        status: {type: string, enum: [received_offers, payment, seller_paid, refunded]}
        selectedOfferId: {type: [string, 'null'], description: 'Null until funded, and to a losing seller'}
        paymentId:
          $ref: '#/components/schemas/IdOrNull'
          description: The funded or open payment, if the caller is a party to it
        offers:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [sellerOfferId, sellerId, amount, currency, status]
            properties:
              sellerOfferId: {$ref: '#/components/schemas/MarketplaceId'}
              sellerId: {$ref: '#/components/schemas/MarketplaceId'}
              amount: {$ref: '#/components/schemas/Decimal'}
              currency: {type: string}
              status: {type: string, enum: [pending, accepted, rejected]}
          description: A seller sees only their own
    Intent:
      type: object
      additionalProperties: false
      required: [paymentId, externalId, paymentUrl, provider, status, amount, token, network, chainId, expiresAt]
      properties:
        paymentId: {$ref: '#/components/schemas/Id'}
        externalId: {$ref: '#/components/schemas/Id'}
        paymentUrl:
          type: string
          format: uri
          description: The hosted checkout. Its `token` is the payment link's bearer token
        provider: {$ref: '#/components/schemas/Provider'}
        status: {$ref: '#/components/schemas/Status'}
        amount: {$ref: '#/components/schemas/Decimal', description: What the buyer must send}
        token: {type: string}
        network: {type: string}
        chainId: {type: [integer, 'null'], description: Null on a network that only SHKeeper reads}
        expiresAt: {$ref: '#/components/schemas/Time'}
        walletAddress: {$ref: '#/components/schemas/Address', description: Where to send it. Absent for Request Network}
        paymentUri: {type: [string, 'null'], description: EIP-681}
        claimMessage: {type: string, description: 'For a direct payment: what the paying wallet signs'}
        shkeeperInvoiceId: {type: [string, 'null']}
        exchangeRate: {type: [string, 'null']}
        displayName: {type: [string, 'null']}
        cryptoName: {type: [string, 'null']}
        requestId: {type: [string, 'null']}
        paymentReference: {type: [string, 'null']}
        securePaymentUrl: {type: [string, 'null']}
        feeOnTop: {type: [string, 'null']}
        transactions:
          type: array
          items: {$ref: '#/components/schemas/Call'}
          description: Request Network's calls for the buyer's wallet; empty once money has been seen
    PaymentFields:
      type: object
      description: '`refundAddress`, `refundAddresses`, `shippedAt`, `deliveryAssumedAt` and `dispute` are on pay-ins only.'
      required: [id, _id, paymentRef, purchaseRequestId, sellerOfferId, buyerId, sellerId, amount, provider, direction,
        status, escrowState, providerPaymentId, blockchain, transfers, quote, metadata, notes, createdAt, updatedAt,
        processedAt, completedAt, expiresAt]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        _id: {$ref: '#/components/schemas/Id'}
        paymentRef: {type: string, pattern: '^PAY-[0-9A-F]{8}$'}
        purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
        sellerOfferId: {$ref: '#/components/schemas/MarketplaceId'}
        buyerId: {$ref: '#/components/schemas/MarketplaceId'}
        sellerId: {$ref: '#/components/schemas/MarketplaceId'}
        amount:
          type: object
          additionalProperties: false
          required: [amount, currency]
          properties:
            amount: {type: number, description: The one amount that is a JSON number. It is written exactly}
            currency: {type: string}
        provider: {type: string, enum: [amn.scanner, request.network, shkeeper, manual, admin_wallet]}
        direction: {type: string, enum: [in, out, refund], description: Payouts are listed as payments too}
        status: {$ref: '#/components/schemas/Status'}
        escrowState: {$ref: '#/components/schemas/EscrowState'}
        providerPaymentId: {type: string}
        blockchain:
          type: object
          description: >-
            An imported payment shows its addresses and hash as they were recorded, even if they are not valid.
          additionalProperties: false
          required: [network, blockchain, token, receiver, sender, transactionHash, confirmations, confirmedAt]
          properties:
            network: {type: string}
            blockchain: {type: string}
            token: {type: string}
            receiver: {type: [string, 'null']}
            sender: {type: [string, 'null']}
            transactionHash: {type: [string, 'null']}
            confirmations: {type: integer}
            confirmedAt: {$ref: '#/components/schemas/TimeOrNull'}
        transfers:
          type: array
          items:
            allOf: [{$ref: '#/components/schemas/TransferFields'}]
            unevaluatedProperties: false
            required: [minedAt]
            properties: {minedAt: {$ref: '#/components/schemas/Time'}, blockerReason: {type: [string, 'null']}}
        quote: {anyOf: [{$ref: '#/components/schemas/Quote'}, {type: 'null'}]}
        metadata: {oneOf: [{$ref: '#/components/schemas/Metadata'}, {$ref: '#/components/schemas/ImportedMetadata'}]}
        notes: {type: [string, 'null'], description: Admins' reasons. Null to a payment link}
        createdAt: {$ref: '#/components/schemas/Time'}
        updatedAt: {$ref: '#/components/schemas/Time'}
        processedAt: {$ref: '#/components/schemas/TimeOrNull'}
        completedAt: {$ref: '#/components/schemas/TimeOrNull'}
        expiresAt: {$ref: '#/components/schemas/TimeOrNull'}
        refundAddress: {$ref: '#/components/schemas/AddressOrNull'}
        refundAddresses: {$ref: '#/components/schemas/RefundAddresses'}
        shippedAt: {$ref: '#/components/schemas/TimeOrNull'}
        deliveryAssumedAt: {$ref: '#/components/schemas/TimeOrNull'}
        dispute:
          type: [object, 'null']
          description: Null to a payment link, which still sees `escrowState`
          additionalProperties: false
          required: [reason, openedBy, openedAt]
          properties:
            reason: {type: string}
            openedBy: {type: string}
            openedAt: {$ref: '#/components/schemas/Time'}
    Payment: {allOf: [{$ref: '#/components/schemas/PaymentFields'}], unevaluatedProperties: false}
    RefundAddresses:
      type: array
      description: Those that were stated for networks other than the payment's own
      items:
        type: object
        additionalProperties: false
        required: [network, address]
        properties: {network: {type: string}, address: {$ref: '#/components/schemas/Address'}}
    TransferFields:
      type: object
      required: [network, token, transactionHash, evidence, logIndex, blockNumber, sender, receiver, amount]
      properties:
        network: {type: string}
        token: {type: string}
        transactionHash: {$ref: '#/components/schemas/Hash'}
        evidence:
          type: string
          enum: [chain, provider, legacy_database]
          description: The block and log are null unless it is `chain`
        logIndex: {type: [integer, 'null']}
        blockNumber: {type: [integer, 'null']}
        sender: {$ref: '#/components/schemas/AddressOrNull'}
        receiver: {$ref: '#/components/schemas/Address'}
        amount: {$ref: '#/components/schemas/Decimal'}
    Quote:
      type: object
      additionalProperties: false
      required: [quoteId, pricingCurrency, offerAmount, fxRate, fxSource, invoiceUSD, tokenPriceUsd, depegSource,
        rawSettleAmount, settleAmount, roundingBps, depegAdjustmentBps, token, chainId, fetchedAt, expiresAt]
      properties:
        quoteId: {$ref: '#/components/schemas/Id'}
        pricingCurrency: {type: string}
        offerAmount: {$ref: '#/components/schemas/Decimal'}
        fxRate: {$ref: '#/components/schemas/Decimal'}
        fxSource: {type: string}
        invoiceUSD: {$ref: '#/components/schemas/Decimal', description: offerAmount times fxRate}
        tokenPriceUsd: {$ref: '#/components/schemas/Decimal'}
        depegSource: {type: string}
        rawSettleAmount: {$ref: '#/components/schemas/Decimal', description: invoiceUSD over tokenPriceUsd}
        settleAmount: {$ref: '#/components/schemas/Decimal', description: Rounded up}
        roundingBps: {type: integer}
        depegAdjustmentBps: {type: integer}
        token: {type: string}
        chainId: {type: [integer, 'null']}
        fetchedAt: {$ref: '#/components/schemas/Time'}
        expiresAt: {$ref: '#/components/schemas/Time'}
    Metadata:
      type: object
      description: >-
        The service's keys, beside any of the caller's own. The flat provider keys repeat `providers`. A payout has its
        pay-in's `paymentId` and its `kind`. A payment link gets only the service's keys. Keys that describe a device,
        such as `ipAddress` and `userAgent`, are not shown to the other party.
      properties:
        createdVia: {type: string, enum: [intent, template-checkout, decentralized, manual]}
        priceVerified: {type: boolean, description: False if the buyer named the price}
        walletAddress: {$ref: '#/components/schemas/Address'}
        derivedDestination:
          type: object
          additionalProperties: false
          required: [address, salt, teller, chainId]
          properties:
            address: {$ref: '#/components/schemas/Address'}
            salt: {$ref: '#/components/schemas/Hex'}
            teller: {$ref: '#/components/schemas/Address'}
            chainId: {type: integer}
        transactionSafety:
          type: object
          additionalProperties: false
          required: [decision, blockerReason, checks, evidence]
          properties:
            decision: {type: string, enum: [approved, blocked]}
            blockerReason: {type: [string, 'null']}
            checks:
              type: array
              items:
                type: object
                additionalProperties: false
                required: [name, result]
                properties:
                  name:
                    type: string
                    enum: [receipt_status, finality, recipient, token, amount, provider, deny_list, sanctions]
                  result: {type: string, enum: [passed, failed, skipped, unavailable]}
            evidence:
              allOf: [{$ref: '#/components/schemas/TransferFields'}]
              unevaluatedProperties: false
              required: [blockHash, confirmations]
              properties: {blockHash: {type: [string, 'null']}, confirmations: {type: integer}}
        lastWebhookAt: {$ref: '#/components/schemas/Time'}
        reportedTransactionHash: {type: string, description: 'What the buyer named for a direct payment; it proves nothing'}
        failedAt: {$ref: '#/components/schemas/Time'}
        error: {type: string}
        providers:
          type: object
          additionalProperties: false
          properties:
            shkeeper: {type: object, additionalProperties: {type: string}}
            requestNetwork: {type: object, additionalProperties: {type: string}}
        cryptoName: {type: string}
        shkeeperInvoiceId: {type: string}
        shkeeperStatus: {type: string}
        shkeeperTaskId: {type: string}
        balanceFiat: {type: string}
        balanceCrypto: {type: string}
        requestNetworkRequestId: {type: string}
        requestNetworkPaymentReference: {type: string}
        requestNetworkSecurePaymentUrl: {type: string}
        legacyProvider: false
    Balances:
      type: object
      description: >-
        paid = held + releasable + disputed + releasing + released + refunding + refunded + fees + surplus + blocked
      required: [asset, paid, held, releasable, disputed, releasing, released, refunding, refunded, fees, platformFee,
        providerFee, surplus, blocked, available]
      properties:
        asset: {$ref: '#/components/schemas/Asset'}
        paid: {$ref: '#/components/schemas/Decimal'}
        held: {$ref: '#/components/schemas/Decimal'}
        releasable: {$ref: '#/components/schemas/Decimal'}
        disputed: {$ref: '#/components/schemas/Decimal'}
        releasing: {$ref: '#/components/schemas/Decimal', description: Gross}
        released: {$ref: '#/components/schemas/Decimal', description: The seller's net}
        refunding: {$ref: '#/components/schemas/Decimal'}
        refunded: {$ref: '#/components/schemas/Decimal'}
        fees: {$ref: '#/components/schemas/Decimal', description: platformFee plus providerFee}
        platformFee: {$ref: '#/components/schemas/Decimal'}
        providerFee: {$ref: '#/components/schemas/Decimal'}
        surplus: {$ref: '#/components/schemas/Decimal', description: Owed back to the buyer}
        blocked: {$ref: '#/components/schemas/Decimal', description: Held back by a safety check}
        available: {$ref: '#/components/schemas/Decimal', description: held plus releasable}
    Funds:
      allOf: [{$ref: '#/components/schemas/Balances'}]
      unevaluatedProperties: false
      required: [expected, otherAssets]
      properties:
        expected: {$ref: '#/components/schemas/Decimal'}
        otherAssets:
          type: array
          items:
            allOf: [{$ref: '#/components/schemas/Balances'}]
            unevaluatedProperties: false
            required: [expected]
            properties: {expected: {$ref: '#/components/schemas/Decimal'}}
          description: Money that arrived in another token or on another network
    LedgerEntry:
      type: object
      additionalProperties: false
      required: [version, at, type, from, to, amount, asset, evidence, custody, actor, reason]
      properties:
        version: {type: integer}
        at: {$ref: '#/components/schemas/Time'}
        type:
          type: string
          enum: [receipt, reported_receipt, imported_receipt, lapse, acceptance, delivery, dispute, resolution,
            reservation, payout, reported_payout, imported_payout, fee, reversal, adjustment]
        from: {$ref: '#/components/schemas/Account'}
        to: {$ref: '#/components/schemas/Account'}
        amount: {$ref: '#/components/schemas/Decimal'}
        asset: {$ref: '#/components/schemas/Asset'}
        evidence:
          type: [string, 'null']
          enum: [chain, provider, legacy_database, null]
          description: Null for a move within the books
        custody: {type: string, enum: [escrow_wallet, shkeeper]}
        actor: {type: string}
        reason: {type: [string, 'null']}
    InstructionFields:
      type: object
      required: [id, paymentId, purchaseRequestId, kind, method, source, state, asset, amount, fee, providerFee,
        netAmount, recipient, deadline, nonce, taskId, txHash, createdAt]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        paymentId: {$ref: '#/components/schemas/Id'}
        purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
        kind: {type: string, enum: [release, refund, fee]}
        method: {$ref: '#/components/schemas/Method'}
        source: {type: string, enum: [escrow, surplus, fees]}
        state: {$ref: '#/components/schemas/InstructionState'}
        asset: {$ref: '#/components/schemas/Asset'}
        amount: {$ref: '#/components/schemas/Decimal', description: Gross}
        fee: {$ref: '#/components/schemas/Decimal', description: Includes providerFee}
        providerFee: {$ref: '#/components/schemas/Decimal'}
        netAmount: {$ref: '#/components/schemas/Decimal'}
        recipient: {$ref: '#/components/schemas/Address'}
        deadline: {$ref: '#/components/schemas/TimeOrNull'}
        nonce: {type: [integer, 'null'], description: "The escrow wallet's, for a payout that bypasses the Teller"}
        taskId: {type: [string, 'null']}
        txHash: {$ref: '#/components/schemas/HashOrNull'}
        createdAt: {$ref: '#/components/schemas/Time'}
    InstructionAuditFields:
      allOf: [{$ref: '#/components/schemas/InstructionFields'}]
      required: [reason, retryOf, createdBy, approvedBy, signer, trail, recipientProof, blocker, transactions]
      properties:
        reason: {type: [string, 'null']}
        retryOf: {$ref: '#/components/schemas/IdOrNull'}
        createdBy: {type: string}
        approvedBy: {type: [string, 'null']}
        signer: {$ref: '#/components/schemas/AddressOrNull'}
        trail:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [state, at, actor, reason]
            properties:
              state: {$ref: '#/components/schemas/InstructionState'}
              at: {$ref: '#/components/schemas/Time'}
              actor: {type: string}
              reason: {type: [string, 'null']}
        recipientProof:
          type: [object, 'null']
          description: Who chose the recipient. Null if the instruction was imported, or made before this was kept
          additionalProperties: false
          required: [method, by, at]
          properties:
            method: {type: string, enum: [signature, attestation, buyer, link, setting]}
            by: {type: [string, 'null']}
            at: {$ref: '#/components/schemas/TimeOrNull'}
        blocker:
          type: [object, 'null']
          description: Why the gate refuses it now, as the error would say. There are then no `transactions`
          additionalProperties: false
          required: [code, message]
          properties: {code: {type: string}, message: {type: string}}
        transactions:
          type: array
          items: {$ref: '#/components/schemas/Transaction'}
          description: What the escrow wallet must send, in order, to pay it or, while `cancelling`, to void it
    InstructionSummary: {allOf: [{$ref: '#/components/schemas/InstructionFields'}], unevaluatedProperties: false}
    Instruction: {allOf: [{$ref: '#/components/schemas/InstructionAuditFields'}], unevaluatedProperties: false}
    Call:
      type: object
      additionalProperties: false
      required: [chainId, to, data, value]
      properties:
        chainId: {type: integer}
        to: {$ref: '#/components/schemas/Address'}
        data: {$ref: '#/components/schemas/Hex'}
        value: {$ref: '#/components/schemas/Hex'}
    Transaction:
      type: object
      additionalProperties: false
      required: [chainId, from, to, data, value]
      properties:
        chainId: {type: integer}
        from: {$ref: '#/components/schemas/Address'}
        to: {$ref: '#/components/schemas/Address'}
        data: {$ref: '#/components/schemas/Hex'}
        value: {$ref: '#/components/schemas/Hex'}
        nonce: {$ref: '#/components/schemas/Hex', description: 'If present, it is safe to sign with this nonce only'}
    SafeFile:
      type: [object, 'null']
      description: For Safe's Transaction Builder
      additionalProperties: false
      required: [version, chainId, createdAt, meta, transactions]
      properties:
        version: {type: string}
        chainId: {type: string}
        createdAt: {type: integer}
        meta:
          type: object
          additionalProperties: false
          required: [name, createdFromSafeAddress, checksum]
          properties:
            name: {type: string}
            createdFromSafeAddress: {$ref: '#/components/schemas/Address'}
            checksum: {$ref: '#/components/schemas/Hex'}
        transactions:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [to, value, data]
            properties:
              to: {$ref: '#/components/schemas/Address'}
              value: {type: string}
              data: {$ref: '#/components/schemas/Hex'}
    Destination:
      type: object
      additionalProperties: false
      required: [sellerId, network, address, method, effectiveAt, status]
      properties:
        sellerId: {$ref: '#/components/schemas/MarketplaceId'}
        network: {type: string}
        address: {$ref: '#/components/schemas/Address'}
        method: {type: string, enum: [signature, attestation]}
        effectiveAt: {$ref: '#/components/schemas/Time'}
        status: {type: string, enum: [pending, active]}
    LookupFields:
      type: object
      required: [success, transactionHash, network, source, message]
      properties:
        success: {type: boolean, description: Whether a transaction was found}
        transactionHash: {$ref: '#/components/schemas/HashOrNull'}
        network: {type: string}
        source: {type: [string, 'null'], enum: [ledger, blockchain, shkeeper, request.network, null]}
        message: {type: string}
    Stats:
      type: object
      additionalProperties: false
      required: [totalPayments, successfulPayments, pendingPayments, failedPayments, rebuilding, byStatus]
      properties:
        totalPayments: {type: integer}
        successfulPayments: {type: integer, description: Ever funded}
        pendingPayments: {type: integer, description: '`pending`, `processing` and `confirmed`'}
        failedPayments: {type: integer}
        rebuilding: {type: boolean, description: 'While true, the figures are too low'}
        byStatus:
          type: object
          propertyNames: {$ref: '#/components/schemas/Status'}
          additionalProperties:
            type: object
            additionalProperties: false
            required: [count, amounts]
            properties:
              count: {type: integer}
              amounts:
                type: array
                items:
                  type: object
                  additionalProperties: false
                  required: [asset, count, amount]
                  properties:
                    asset: {$ref: '#/components/schemas/Asset'}
                    count: {type: integer}
                    amount: {$ref: '#/components/schemas/Decimal'}
        funds:
          type: array
          items:
            allOf: [{$ref: '#/components/schemas/Balances'}]
            unevaluatedProperties: false
            required: [withdrawableFees, inCustody]
            properties:
              withdrawableFees: {$ref: '#/components/schemas/Decimal'}
              inCustody: {$ref: '#/components/schemas/Decimal'}
          description: In everybody's stats only
    ReviewItem:
      type: object
      description: >-
        Findings have `network`, `foundAt` and `transfer`; what waits inside an order has `instructionId` and
        `purchaseRequestId`.
      additionalProperties: false
      required: [id, kind, paymentId, amount, asset, detail, dismissible]
      properties:
        id: {type: string}
        kind:
          type: string
          enum: [blocked_money, surplus, dispute, paid_during_dispute, unknown_payout, ambiguous_import,
            unclaimed_transfer, unexplained_outflow, missing_transfer, unbooked_transfer, shortfall, provider_disagrees,
            broken_journal, unread_transaction, not_backed, payout_refused, unproven_payout]
        paymentId: {$ref: '#/components/schemas/IdOrNull'}
        amount: {$ref: '#/components/schemas/DecimalOrNull'}
        asset: {anyOf: [{$ref: '#/components/schemas/Asset'}, {type: 'null'}]}
        detail: {type: string}
        dismissible: {type: boolean}
        instructionId: {$ref: '#/components/schemas/IdOrNull'}
        purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
        network: {type: [string, 'null']}
        foundAt: {$ref: '#/components/schemas/Time'}
        paymentIds: {type: array, items: {$ref: '#/components/schemas/Id'}, description: What a shortfall is traced to}
        transfer:
          anyOf:
            - {allOf: [{$ref: '#/components/schemas/TransferFields'}], unevaluatedProperties: false}
            - {type: 'null'}
    InboundDelivery:
      type: object
      description: A provider's webhook. While it is `queued`, the fields about its handling are absent.
      additionalProperties: false
      required: [id, provider, outcome]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        provider: {type: string, enum: [shkeeper, request.network]}
        outcome:
          type: string
          enum: [queued, processed, waiting, unproven, unmatched, ignored, test, failed]
          description: '`waiting`, `unproven`, `unmatched` and `failed` are tried again for seven days'
        deliveryId: {type: [string, 'null']}
        providerPaymentId: {type: [string, 'null']}
        paymentId: {$ref: '#/components/schemas/IdOrNull'}
        event: {type: string}
        payloadHash: {type: string}
        detail: {type: [string, 'null']}
        retryCount: {type: integer}
        attempts: {type: integer}
        receivedAt: {$ref: '#/components/schemas/Time'}
        handledAt: {$ref: '#/components/schemas/Time'}
        payload: {type: string, description: 'The body as it came, when one delivery is asked for'}
    OutboundDelivery:
      type: object
      additionalProperties: false
      required: [id, type, state, queuedAt, nextAttemptAt, attemptCount, attempts, payload]
      properties:
        id: {type: string}
        type: {type: string}
        state: {type: string, enum: [pending, delivered, failed]}
        queuedAt: {$ref: '#/components/schemas/Time'}
        nextAttemptAt: {$ref: '#/components/schemas/TimeOrNull'}
        attemptCount: {type: integer}
        attempts:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [at, status, error, redeliveredBy]
            properties:
              at: {$ref: '#/components/schemas/Time'}
              status: {type: [integer, 'null']}
              error: {type: [string, 'null']}
              redeliveredBy: {type: [string, 'null']}
          description: The latest 20
        payload: {$ref: '#/components/schemas/Event'}
    Event:
      type: object
      additionalProperties: false
      required: [id, type, timestamp, stream, version, data]
      properties:
        id: {type: string, pattern: '^evt_[0-9a-f]{32}$'}
        type:
          type: string
          enum: [payment-created, payment-update, template-checkout-payment-confirmed, seller-offer-update,
            purchase-request-update, new-notification, payout-created, payout-updated, payout-completed, chat-requested]
        timestamp: {$ref: '#/components/schemas/Time'}
        stream: {type: string, description: Stands for the order}
        version: {type: integer, description: Counts within the stream}
        data: {type: object, description: 'By type, as in docs/events.md'}
    QrCode:
      type: [object, 'null']
      additionalProperties: false
      required: [size, path]
      properties:
        size: {type: integer, description: Modules to a side}
        path: {type: string, description: 'SVG path data, with no quiet zone'}
    Checkout:
      type: object
      additionalProperties: false
      required: [paymentId, paymentRef, purchaseRequestId, stage, now, createdAt, expiresAt, expected, received, due,
        refundAddress, refundAddresses, refundAddressMissingOn, shopUrl, socketUrl, asset, price, transfers, owedBack, pay]
      properties:
        paymentId: {$ref: '#/components/schemas/Id'}
        paymentRef: {type: string}
        purchaseRequestId: {$ref: '#/components/schemas/MarketplaceId'}
        stage:
          type: string
          enum: [waiting, confirming, short, in_review, paid, overpaid, expired, late, cancelled, refunded]
        now: {$ref: '#/components/schemas/Time'}
        createdAt: {$ref: '#/components/schemas/Time'}
        expiresAt: {$ref: '#/components/schemas/Time'}
        expected: {$ref: '#/components/schemas/Decimal'}
        received: {$ref: '#/components/schemas/Decimal'}
        due: {$ref: '#/components/schemas/Decimal'}
        refundAddress: {$ref: '#/components/schemas/AddressOrNull'}
        refundAddresses: {$ref: '#/components/schemas/RefundAddresses'}
        refundAddressMissingOn:
          type: array
          items: {type: string}
          description: The networks on which money is owed back and no refund address can be paid
        shopUrl: {type: [string, 'null']}
        socketUrl: {type: string}
        asset:
          allOf: [{$ref: '#/components/schemas/AssetFields'}]
          unevaluatedProperties: false
          required: [chainId, address]
          properties: {chainId: {type: [integer, 'null']}, address: {$ref: '#/components/schemas/AddressOrNull'}}
        price:
          type: object
          additionalProperties: false
          required: [amount, currency, fxRate, tokenPriceUsd, fees]
          properties:
            amount: {$ref: '#/components/schemas/Decimal'}
            currency: {type: string}
            fxRate: {$ref: '#/components/schemas/Decimal'}
            tokenPriceUsd: {$ref: '#/components/schemas/Decimal'}
            fees: {$ref: '#/components/schemas/Decimal'}
        transfers:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [amount, token, network, transactionHash, url, confirmations, final]
            properties:
              amount: {$ref: '#/components/schemas/Decimal'}
              token: {type: string}
              network: {type: string}
              transactionHash: {$ref: '#/components/schemas/Hash'}
              url: {type: [string, 'null']}
              confirmations: {type: integer}
              final: {type: boolean}
        owedBack:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [amount, token, network]
            properties:
              amount: {$ref: '#/components/schemas/Decimal'}
              token: {type: string}
              network: {type: string}
        pay:
          type: [object, 'null']
          description: Null unless the stage is `waiting` or `short`. A way that could lose the money is null.
          additionalProperties: false
          required: [address, addressQr, uri, uriQr, hostedUrl, feeOnTop, transactions]
          properties:
            address: {$ref: '#/components/schemas/AddressOrNull'}
            addressQr: {$ref: '#/components/schemas/QrCode'}
            uri: {type: [string, 'null']}
            uriQr: {$ref: '#/components/schemas/QrCode'}
            hostedUrl: {type: [string, 'null']}
            feeOnTop: {type: [string, 'null']}
            transactions: {type: array, items: {$ref: '#/components/schemas/Call'}}
    Update:
      type: object
      properties:
        status: {type: string, enum: [cancelled], description: Any other status gives 409 `status_not_settable`}
        transactionHash: {$ref: '#/components/schemas/Hash', description: 'A hint, checked against the chain'}
        walletAddress: {$ref: '#/components/schemas/Address', description: The wallet that pays directly}
        signature: {$ref: '#/components/schemas/Hex', description: "That wallet's, over `claimMessage`"}
        metadata: {$ref: '#/components/schemas/OwnMetadata'}
    ImportedMetadata:
      type: object
      description: >-
        An imported record's metadata as it was, whatever its types, with the service's newer keys written over it.
      required: [legacyProvider, legacy]
      properties:
        legacyProvider: {type: string}
        legacy:
          type: object
          description: The old record's other fields
          required: [doubt]
          properties:
            doubt: {type: [string, 'null'], description: 'Why it is in review. While it is, no money leaves'}
            importNotes: {type: array, items: {type: string}}
