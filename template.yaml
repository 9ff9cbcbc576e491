AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: Holdfast, stablecoin escrow payments for a marketplace

# Where an optional secret may be empty, it may also be "none": sam deploy --guided takes no empty hidden answer.
Parameters:
  EscrowWallet:
    Type: String
    AllowedPattern: ^0x[0-9a-fA-F]{40}$
    Description: The account or Safe that holds escrowed money and signs payouts, on every chain
  RpcUrls:
    Type: String
    NoEcho: true
    AllowedPattern: ^[\s\S]*=[\s\S]+$
    ConstraintDescription: must name a chain and a node, as bsc=URL
    Description: Enables chains and lists their nodes, best first, as bsc=URL,URL;ethereum=URL
  ChainDefinitions:
    Type: String
    Default: ""
    Description: JSON that adds a chain or a token, or overrides part of a built-in chain
  JwtSecret:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox)(none|.{32,})?$
    ConstraintDescription: must have at least 32 characters and not come from a sandbox, or be none
    Description: The marketplace's HS256 secret, at least 32 bytes. May be none if JwksUrl is set
  JwksUrl:
    Type: String
    Default: ""
    Description: Where the marketplace's issuer publishes its signing keys
  JwtIssuer:
    Type: String
    Default: ""
    Description: If set, the iss claim must equal it
  JwtAudience:
    Type: String
    Default: ""
    Description: If set, the aud claim must contain it
  CorsOrigins:
    Type: String
    Default: ""
    Description: Comma-separated origins whose pages may call the API, or *
  ShopUrl:
    Type: String
    Default: ""
    AllowedPattern: ^(https://\S+|http://(127\.0\.0\.1|localhost)([:/]\S*)?)?$
    ConstraintDescription: must be an https URL, an http URL on loopback, or empty
    Description: Where the checkout's way back leads; {purchaseRequestId} and {paymentId} are filled in
  IntentMinutes:
    Type: Number
    Default: 60
    MinValue: 1
    Description: How long a buyer has to pay
  PlatformFeeBps:
    Type: Number
    Default: 250
    MinValue: 0
    MaxValue: 5000
    Description: The platform's fee in basis points of the price, taken at release
  PlatformFeeBearer:
    Type: String
    Default: seller
    AllowedValues: [seller, buyer, platform]
    Description: Who bears the fee
  FeeWallet:
    Type: String
    Default: ""
    AllowedPattern: ^(0x[0-9a-fA-F]{40})?$
    Description: Where earned fees are withdrawn to
  UnderpaymentToleranceBps:
    Type: Number
    Default: 0
    MinValue: 0
    MaxValue: 1000
    Description: How far short a payment may be and still fund the escrow
  AutoReleaseDays:
    Type: Number
    Default: 0
    MinValue: 0
    Description: Days after shipment at which delivery is assumed; 0 turns it off
  SecondApprovalUsd:
    Type: Number
    Default: 1000
    MinValue: 0
    Description: From this total per order, a payout needs a second admin
  PayoutDeadlineHours:
    Type: Number
    Default: 24
    MinValue: 1
    Description: How long the Teller accepts an instruction once it is ready
  WatchDays:
    Type: Number
    Default: 30
    MinValue: 1
    Description: How long a deposit address stays watched after its payment's deadline
  MaxPollerLagMinutes:
    Type: Number
    Default: 30
    MinValue: 1
    Description: With the poller further behind on a chain, new intents on it get a 503
  PollerLingerSeconds:
    Type: Number
    Default: 120
    MinValue: 0
    MaxValue: 120
    Description: How long a poller run keeps polling while a checkout is open; 0 makes one pass per schedule
  MaxDepegBps:
    Type: Number
    Default: 200
    MinValue: 0
    MaxValue: 5000
    Description: How far a token may be from one dollar and still be quoted
  FxRates:
    Type: String
    Default: ""
    Description: Operator-set dollars per unit of a currency, as GBP=1.27,AED=0.2723
  DenyList:
    Type: String
    Default: ""
    Description: Comma-separated addresses that may neither fund an escrow nor be paid
  SanctionsOutageBlocks:
    Type: String
    Default: "true"
    AllowedValues: ["true", "false"]
    Description: Whether money is held back when a configured sanctions oracle cannot be asked
  AllowUnregisteredOrders:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Whether a buyer may name the price and seller of any unregistered order, as in template checkout
  ShopSuccessUrl:
    Type: String
    Default: ""
    AllowedPattern: ^(https?://\S+)?$
    Description: Where a buyer goes after paying
  ShopCancelUrl:
    Type: String
    Default: ""
    AllowedPattern: ^(https?://\S+)?$
    Description: Where a buyer goes who gives up
  DefaultProvider:
    Type: String
    Default: amn.scanner
    AllowedValues: [amn.scanner, request.network, shkeeper]
    Description: The rail for a buyer who names none
  SecondProvider:
    Type: String
    Default: amn.scanner
    AllowedValues: [amn.scanner, request.network, shkeeper]
    Description: The rail that SecondProviderPercent of buyers get instead
  SecondProviderPercent:
    Type: Number
    Default: 0
    MinValue: 0
    MaxValue: 100
    Description: The share of buyers who are moved to SecondProvider
  RequestNetworkUrl:
    Type: String
    Default: ""
    AllowedPattern: ^(https?://\S+)?$
    Description: Request Network's API; empty turns the rail off
  RequestNetworkApiKey:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox).*$
    ConstraintDescription: must be one line, and not come from a sandbox
    Description: Needed unless RequestNetworkClientId is set
  RequestNetworkClientId:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox).*$
    ConstraintDescription: must be one line, and not come from a sandbox
    Description: Webhooks are sent for requests that were made with it
  RequestNetworkWebhookSecret:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox).*$
    ConstraintDescription: must be one line, and not come from a sandbox
    Description: Shown once, when the webhook is registered
  RequestNetworkPreviousWebhookSecret:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox).*$
    ConstraintDescription: must be one line, and not come from a sandbox
    Description: Also accepted, during a rotation
  RequestNetworkCheckout:
    Type: String
    Default: hosted
    AllowedValues: [hosted, in-house]
    Description: With hosted, an intent has a secure payment page as well as calldata
  RequestNetworkCallsPerSecond:
    Type: Number
    Default: 4
    MinValue: 1
    Description: The most that one function instance sends to the API
  ShkeeperUrl:
    Type: String
    Default: ""
    AllowedPattern: ^(https?://\S+)?$
    Description: The SHKeeper server; empty turns the rail off
  ShkeeperApiKey:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox).*$
    ConstraintDescription: must be one line, and not come from a sandbox
    Description: Also the key under which SHKeeper signs its callbacks
  ShkeeperPreviousApiKey:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox).*$
    ConstraintDescription: must be one line, and not come from a sandbox
    Description: Also accepted on callbacks, during a rotation
  ShkeeperUsername:
    Type: String
    NoEcho: true
    Default: ""
    Description: SHKeeper's admin, whose login its payout routes need
  ShkeeperPassword:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox).*$
    ConstraintDescription: must be one line, and not come from a sandbox
    Description: That admin's password
  ShkeeperWebhookSecret:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox).*$
    ConstraintDescription: must be one line, and not come from a sandbox
    Description: If set, a callback may instead carry an HMAC of its body alone under this secret
  ShkeeperPreviousWebhookSecret:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(?!sandbox).*$
    ConstraintDescription: must be one line, and not come from a sandbox
    Description: Also accepted, during a rotation
  ShkeeperAcceptBareKey:
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
    Description: Whether the API key alone authenticates a callback, as servers before 2.5.16 need
  ShkeeperNetworkFee:
    Type: Number
    Default: 10
    MinValue: 0
    Description: Passed with each payout, in the coin's own terms, such as satoshis per byte. EVM and Tron ignore it
  ShkeeperCutoff:
    Type: String
    Default: ""
    Description: From this date or UTC time on, SHKeeper takes no new intents and still settles old ones
  MarketplaceWebhookUrl:
    Type: String
    Default: ""
    AllowedPattern: ^(https://\S+|http://(127\.0\.0\.1|localhost)([:/]\S*)?)?$
    ConstraintDescription: must be an https URL, an http URL on loopback, or empty
    Description: Where the marketplace's backend takes signed webhooks; empty turns them off
  MarketplaceWebhookSecret:
    Type: String
    NoEcho: true
    Default: ""
    AllowedPattern: ^(none|(whsec_)?[A-Za-z0-9+/]{32,}={0,2}(,(whsec_)?[A-Za-z0-9+/]{32,}={0,2})?)?$
    ConstraintDescription: must be whsec_ and at least 24 bytes in base64
    Description: Signs the webhooks, as whsec_BASE64. Two with a comma between them both sign, for a rotation
  AlarmEmail:
    Type: String
    Default: ""
    Description: If set, this address is subscribed to the alarm topic
  ApiRequestsPerSecond:
    Type: Number
    Default: 100
    MinValue: 1
    Description: The steady rate that each HTTP and WebSocket route takes before it answers 429
  ApiBurstRequests:
    Type: Number
    Default: 200
    MinValue: 1
    Description: How many requests a route takes at once
  LogRetentionDays:
    Type: Number
    Default: 90
    AllowedValues: [7, 14, 30, 60, 90, 180, 365, 731, 1827, 3653]
    Description: How long the functions' logs are kept
  SettingsRevision:
    Type: Number
    Default: 1
    MinValue: 1
    Description: Raise it whenever another parameter changes, or the functions keep their old settings

# The sandbox does not evaluate these.
Rules:
  WalletsAreNotPublic:
    Assertions:
      - AssertDescription: EscrowWallet is one of anvil's accounts, whose keys are public
        Assert:
          Fn::Not:
            - Fn::Contains:
              - ["0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266", "0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266", "0xF39FD6E51AAD88F6F4CE6AB8827279CFFFB92266",
                 "0x70997970C51812dc3A010C7d01b50e0d17dc79C8", "0x70997970c51812dc3a010c7d01b50e0d17dc79c8", "0x70997970C51812DC3A010C7D01B50E0D17DC79C8",
                 "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC", "0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc", "0x3C44CDDDB6A900FA2B585DD299E03D12FA4293BC",
                 "0x90F79bf6EB2c4f870365E785982E1f101E93b906", "0x90f79bf6eb2c4f870365e785982e1f101e93b906", "0x90F79BF6EB2C4F870365E785982E1F101E93B906",
                 "0x15d34AAf54267DB7D7c367839AAf71A00a2C6A65", "0x15d34aaf54267db7d7c367839aaf71a00a2c6a65", "0x15D34AAF54267DB7D7C367839AAF71A00A2C6A65",
                 "0x9965507D1a55bcC2695C58ba16FB37d819B0A4dc", "0x9965507d1a55bcc2695c58ba16fb37d819b0a4dc", "0x9965507D1A55BCC2695C58BA16FB37D819B0A4DC",
                 "0x976EA74026E726554dB657fA54763abd0C3a0aa9", "0x976ea74026e726554db657fa54763abd0c3a0aa9", "0x976EA74026E726554DB657FA54763ABD0C3A0AA9",
                 "0x14dC79964da2C08b23698B3D3cc7Ca32193d9955", "0x14dc79964da2c08b23698b3d3cc7ca32193d9955", "0x14DC79964DA2C08B23698B3D3CC7CA32193D9955",
                 "0x23618e81E3f5cdF7f54C3d65f7FBc0aBf5B21E8f", "0x23618e81e3f5cdf7f54c3d65f7fbc0abf5b21e8f", "0x23618E81E3F5CDF7F54C3D65F7FBC0ABF5B21E8F",
                 "0xa0Ee7A142d267C1f36714E4a8F75612F20a79720", "0xa0ee7a142d267c1f36714e4a8f75612f20a79720", "0xA0EE7A142D267C1F36714E4A8F75612F20A79720"]
              - !Ref EscrowWallet
      - AssertDescription: FeeWallet is one of anvil's accounts, whose keys are public
        Assert:
          Fn::Not:
            - Fn::Contains:
              - ["0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266", "0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266", "0xF39FD6E51AAD88F6F4CE6AB8827279CFFFB92266",
                 "0x70997970C51812dc3A010C7d01b50e0d17dc79C8", "0x70997970c51812dc3a010c7d01b50e0d17dc79c8", "0x70997970C51812DC3A010C7D01B50E0D17DC79C8",
                 "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC", "0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc", "0x3C44CDDDB6A900FA2B585DD299E03D12FA4293BC",
                 "0x90F79bf6EB2c4f870365E785982E1f101E93b906", "0x90f79bf6eb2c4f870365e785982e1f101e93b906", "0x90F79BF6EB2C4F870365E785982E1F101E93B906",
                 "0x15d34AAf54267DB7D7c367839AAf71A00a2C6A65", "0x15d34aaf54267db7d7c367839aaf71a00a2c6a65", "0x15D34AAF54267DB7D7C367839AAF71A00A2C6A65",
                 "0x9965507D1a55bcC2695C58ba16FB37d819B0A4dc", "0x9965507d1a55bcc2695c58ba16fb37d819b0a4dc", "0x9965507D1A55BCC2695C58BA16FB37D819B0A4DC",
                 "0x976EA74026E726554dB657fA54763abd0C3a0aa9", "0x976ea74026e726554db657fa54763abd0c3a0aa9", "0x976EA74026E726554DB657FA54763ABD0C3A0AA9",
                 "0x14dC79964da2C08b23698B3D3cc7Ca32193d9955", "0x14dc79964da2c08b23698b3d3cc7ca32193d9955", "0x14DC79964DA2C08B23698B3D3CC7CA32193D9955",
                 "0x23618e81E3f5cdF7f54C3d65f7FBc0aBf5B21E8f", "0x23618e81e3f5cdf7f54c3d65f7fbc0abf5b21e8f", "0x23618E81E3F5CDF7F54C3D65F7FBC0ABF5B21E8F",
                 "0xa0Ee7A142d267C1f36714E4a8F75612F20a79720", "0xa0ee7a142d267c1f36714e4a8f75612f20a79720", "0xA0EE7A142D267C1F36714E4A8F75612F20A79720"]
              - !Ref FeeWallet
  SomebodyCanSignIn:
    RuleCondition: !Equals [!Ref JwksUrl, ""]
    Assertions:
      - Assert: !Not [{"Fn::Contains": [["", none], !Ref JwtSecret]}]
        AssertDescription: Set JwtSecret or JwksUrl
  ShkeeperHasAKey:
    RuleCondition: !Not [!Equals [!Ref ShkeeperUrl, ""]]
    Assertions:
      - Assert: !Not [{"Fn::Contains": [["", none], !Ref ShkeeperApiKey]}]
        AssertDescription: ShkeeperUrl needs a ShkeeperApiKey
  RequestNetworkHasAKey:
    RuleCondition: !Not [!Equals [!Ref RequestNetworkUrl, ""]]
    Assertions:
      - Assert: !Or
          - !Not [{"Fn::Contains": [["", none], !Ref RequestNetworkApiKey]}]
          - !Not [{"Fn::Contains": [["", none], !Ref RequestNetworkClientId]}]
        AssertDescription: RequestNetworkUrl needs a RequestNetworkApiKey or a RequestNetworkClientId
  ChosenProvidersHaveUrls:
    Assertions:
      - AssertDescription: DefaultProvider and SecondProvider can be shkeeper only if ShkeeperUrl is set
        Assert: !Or
          - !Not [!Equals [!Ref ShkeeperUrl, ""]]
          - !Not [!Or [!Equals [!Ref DefaultProvider, shkeeper], !Equals [!Ref SecondProvider, shkeeper]]]
      - AssertDescription: DefaultProvider and SecondProvider can be request.network only if RequestNetworkUrl is set
        Assert: !Or
          - !Not [!Equals [!Ref RequestNetworkUrl, ""]]
          - !Not [!Or [!Equals [!Ref DefaultProvider, request.network], !Equals [!Ref SecondProvider, request.network]]]
  WebhooksAreSigned:
    RuleCondition: !Not [!Equals [!Ref MarketplaceWebhookUrl, ""]]
    Assertions:
      - Assert: !Not [{"Fn::Contains": [["", none], !Ref MarketplaceWebhookSecret]}]
        AssertDescription: MarketplaceWebhookUrl needs a MarketplaceWebhookSecret

Conditions:
  HasAlarmEmail: !Not [!Equals [!Ref AlarmEmail, ""]]
  HasMarketplaceWebhookUrl: !Not [!Equals [!Ref MarketplaceWebhookUrl, ""]]
  NoJwtSecret: !Equals [!Ref JwtSecret, none]
  NoRequestNetworkApiKey: !Equals [!Ref RequestNetworkApiKey, none]
  NoRequestNetworkClientId: !Equals [!Ref RequestNetworkClientId, none]
  NoRequestNetworkWebhookSecret: !Equals [!Ref RequestNetworkWebhookSecret, none]
  NoRequestNetworkPreviousWebhookSecret: !Equals [!Ref RequestNetworkPreviousWebhookSecret, none]
  NoShkeeperApiKey: !Equals [!Ref ShkeeperApiKey, none]
  NoShkeeperPreviousApiKey: !Equals [!Ref ShkeeperPreviousApiKey, none]
  NoShkeeperUsername: !Equals [!Ref ShkeeperUsername, none]
  NoShkeeperPassword: !Equals [!Ref ShkeeperPassword, none]
  NoShkeeperWebhookSecret: !Equals [!Ref ShkeeperWebhookSecret, none]
  NoShkeeperPreviousWebhookSecret: !Equals [!Ref ShkeeperPreviousWebhookSecret, none]
  NoMarketplaceWebhookSecret: !Equals [!Ref MarketplaceWebhookSecret, none]

Globals:
  Function:
    Runtime: java25
    Architectures: [arm64]
    # Lambda gives CPU in proportion to memory. Background functions that are primed or always warm have half of this.
    MemorySize: 1024
    Timeout: 28
    AutoPublishAlias: live
    AutoPublishAliasAllProperties: true
    SnapStart:
      ApplyOn: PublishedVersions
    # The functions write JSON themselves. Lambda's JSON format would wrap each line and hide the embedded metrics.
    LoggingConfig: {LogGroup: !Ref Logs, LogFormat: Text}
    Environment:
      Variables:
        STACK_NAME: !Ref AWS::StackName
        # SAM publishes a version when the template or the code changes, but not when a parameter does. This changes
        # the function, and the same number in each VersionDescription then replaces its version.
        SETTINGS_REVISION: !Ref SettingsRevision
        JOURNAL_TABLE: !Ref JournalTable
        KEYS_TABLE: !Ref KeysTable
        VIEWS_TABLE: !Ref ViewsTable
        JWKS_URL: !Ref JwksUrl
        JWT_ISSUER: !Ref JwtIssuer
        JWT_AUDIENCE: !Ref JwtAudience
        CORS_ORIGINS: !Ref CorsOrigins
        ESCROW_WALLET: !Ref EscrowWallet
        CHAIN_DEFINITIONS: !Ref ChainDefinitions
        INTENT_MINUTES: !Ref IntentMinutes
        PLATFORM_FEE_BPS: !Ref PlatformFeeBps
        PLATFORM_FEE_BEARER: !Ref PlatformFeeBearer
        FEE_WALLET: !Ref FeeWallet
        UNDERPAYMENT_TOLERANCE_BPS: !Ref UnderpaymentToleranceBps
        AUTO_RELEASE_DAYS: !Ref AutoReleaseDays
        SECOND_APPROVAL_USD: !Ref SecondApprovalUsd
        PAYOUT_DEADLINE_HOURS: !Ref PayoutDeadlineHours
        WATCH_DAYS: !Ref WatchDays
        MAX_POLLER_LAG_MINUTES: !Ref MaxPollerLagMinutes
        POLLER_LINGER_SECONDS: !Ref PollerLingerSeconds
        MAX_DEPEG_BPS: !Ref MaxDepegBps
        FX_RATES: !Ref FxRates
        DENY_LIST: !Ref DenyList
        SANCTIONS_OUTAGE_BLOCKS: !Ref SanctionsOutageBlocks
        ALLOW_UNREGISTERED_ORDERS: !Ref AllowUnregisteredOrders
        SHOP_SUCCESS_URL: !Ref ShopSuccessUrl
        SHOP_CANCEL_URL: !Ref ShopCancelUrl
        DEFAULT_PROVIDER: !Ref DefaultProvider
        SECOND_PROVIDER: !Ref SecondProvider
        SECOND_PROVIDER_PERCENT: !Ref SecondProviderPercent
        REQUEST_NETWORK_URL: !Ref RequestNetworkUrl
        REQUEST_NETWORK_CHECKOUT: !Ref RequestNetworkCheckout
        REQUEST_NETWORK_CALLS_PER_SECOND: !Ref RequestNetworkCallsPerSecond
        SHKEEPER_URL: !Ref ShkeeperUrl
        SHKEEPER_NETWORK_FEE: !Ref ShkeeperNetworkFee
        SHKEEPER_CUTOFF: !Ref ShkeeperCutoff
        WEBSOCKET_URL: !Sub ${WebSocketApi.ApiEndpoint}/live

Resources:
  # ---- Storage

  JournalTable:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions:
        - {AttributeName: journal, AttributeType: S}
        - {AttributeName: version, AttributeType: "N"}
      KeySchema:
        - {AttributeName: journal, KeyType: HASH}
        - {AttributeName: version, KeyType: RANGE}
      StreamSpecification: {StreamViewType: KEYS_ONLY}
      PointInTimeRecoverySpecification: {PointInTimeRecoveryEnabled: true}
      DeletionProtectionEnabled: true

  KeysTable:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions:
        - {AttributeName: pk, AttributeType: S}
        - {AttributeName: sk, AttributeType: S}
      KeySchema:
        - {AttributeName: pk, KeyType: HASH}
        - {AttributeName: sk, KeyType: RANGE}
      TimeToLiveSpecification: {AttributeName: ttl, Enabled: true}
      PointInTimeRecoverySpecification: {PointInTimeRecoveryEnabled: true}
      DeletionProtectionEnabled: true

  ViewsTable:
    Type: AWS::DynamoDB::Table
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions:
        - {AttributeName: pk, AttributeType: S}
        - {AttributeName: sk, AttributeType: S}
      KeySchema:
        - {AttributeName: pk, KeyType: HASH}
        - {AttributeName: sk, KeyType: RANGE}
      TimeToLiveSpecification: {AttributeName: ttl, Enabled: true}

  # ---- Secrets

  AuthSecret:
    Type: AWS::SecretsManager::Secret
    Properties:
      Description: The marketplace's HS256 secret, behind the prefix "hs256:" since a secret cannot be empty
      SecretString: !Join ["", ["hs256:", !If [NoJwtSecret, "", !Ref JwtSecret]]]

  LinkSecret:
    Type: AWS::SecretsManager::Secret
    Properties:
      Description: Signs the tokens in payment links
      GenerateSecretString: {PasswordLength: 48, ExcludePunctuation: true}

  RpcSecret:
    Type: AWS::SecretsManager::Secret
    Properties:
      Description: RPC URLs, which usually contain API keys
      SecretString: !Ref RpcUrls

  WebhookSecret:
    Type: AWS::SecretsManager::Secret
    Properties:
      Description: Signs webhooks to the marketplace, behind the prefix "hmac:" since a secret cannot be empty
      SecretString: !Join ["", ["hmac:", !If [NoMarketplaceWebhookSecret, "", !Ref MarketplaceWebhookSecret]]]

  ProviderSecret:
    Type: AWS::SecretsManager::Secret
    Properties:
      Description: Credentials for calling the providers, as name=value lines
      SecretString: !Sub
        - |
          requestNetworkApiKey=${requestNetworkApiKey}
          requestNetworkClientId=${requestNetworkClientId}
          shkeeperApiKey=${shkeeperApiKey}
        - requestNetworkApiKey: !If [NoRequestNetworkApiKey, "", !Ref RequestNetworkApiKey]
          requestNetworkClientId: !If [NoRequestNetworkClientId, "", !Ref RequestNetworkClientId]
          shkeeperApiKey: !If [NoShkeeperApiKey, "", !Ref ShkeeperApiKey]

  ShkeeperLoginSecret:
    Type: AWS::SecretsManager::Secret
    Properties:
      Description: SHKeeper's admin login, as name=value lines. It can pay out, so few functions may read it
      SecretString: !Sub
        - |
          shkeeperUsername=${shkeeperUsername}
          shkeeperPassword=${shkeeperPassword}
        - shkeeperUsername: !If [NoShkeeperUsername, "", !Ref ShkeeperUsername]
          shkeeperPassword: !If [NoShkeeperPassword, "", !Ref ShkeeperPassword]

  InboundSecret:
    Type: AWS::SecretsManager::Secret
    Properties:
      Description: What the providers sign their webhooks with, as name=value lines
      SecretString: !Sub
        - |
          requestNetworkWebhookSecret=${requestNetworkWebhookSecret}
          requestNetworkWebhookSecretPrevious=${requestNetworkWebhookSecretPrevious}
          shkeeperApiKey=${shkeeperApiKey}
          shkeeperApiKeyPrevious=${shkeeperApiKeyPrevious}
          shkeeperWebhookSecret=${shkeeperWebhookSecret}
          shkeeperWebhookSecretPrevious=${shkeeperWebhookSecretPrevious}
        - requestNetworkWebhookSecret: !If [NoRequestNetworkWebhookSecret, "", !Ref RequestNetworkWebhookSecret]
          requestNetworkWebhookSecretPrevious: !If [NoRequestNetworkPreviousWebhookSecret, "", !Ref RequestNetworkPreviousWebhookSecret]
          shkeeperApiKey: !If [NoShkeeperApiKey, "", !Ref ShkeeperApiKey]
          shkeeperApiKeyPrevious: !If [NoShkeeperPreviousApiKey, "", !Ref ShkeeperPreviousApiKey]
          shkeeperWebhookSecret: !If [NoShkeeperWebhookSecret, "", !Ref ShkeeperWebhookSecret]
          shkeeperWebhookSecretPrevious: !If [NoShkeeperPreviousWebhookSecret, "", !Ref ShkeeperPreviousWebhookSecret]

  # ---- Queues. Visibility is six times the consumer's time-out, as Lambda advises.
  # SAM lets a consumer read every queue or stream in the account, so each is denied all but its own.

  FollowerQueue:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      VisibilityTimeout: 168
      RedrivePolicy: {deadLetterTargetArn: !GetAtt FollowerDeadLetters.Arn, maxReceiveCount: 8}

  FollowerDeadLetters:
    Type: AWS::SQS::Queue
    Properties: {FifoQueue: true, MessageRetentionPeriod: 1209600}

  OutboundQueue:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      VisibilityTimeout: 168
      RedrivePolicy: {deadLetterTargetArn: !GetAtt OutboundDeadLetters.Arn, maxReceiveCount: 8}

  OutboundDeadLetters:
    Type: AWS::SQS::Queue
    Properties: {FifoQueue: true, MessageRetentionPeriod: 1209600}

  InboxQueue:
    Type: AWS::SQS::Queue
    Properties:
      VisibilityTimeout: 360
      RedrivePolicy: {deadLetterTargetArn: !GetAtt InboxDeadLetters.Arn, maxReceiveCount: 5}

  InboxDeadLetters:
    Type: AWS::SQS::Queue
    Properties: {MessageRetentionPeriod: 1209600}

  RelayDeadLetters:
    Type: AWS::SQS::Queue
    Properties: {MessageRetentionPeriod: 1209600}

  # A lost wake-up costs at most a minute, so it is never retried.
  WakeQueue:
    Type: AWS::SQS::Queue
    Properties: {VisibilityTimeout: 1080, MessageRetentionPeriod: 60}

  # ---- HTTP API

  HttpApi:
    Type: AWS::Serverless::HttpApi
    Properties:
      DefaultRouteSettings: {ThrottlingRateLimit: !Ref ApiRequestsPerSecond, ThrottlingBurstLimit: !Ref ApiBurstRequests}

  IntentsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/intents/target/intents.jar
      Handler: dev.holdfast.intents.IntentsHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      Environment:
        Variables:
          WAKE_QUEUE_URL: !Ref WakeQueue
          INBOX_QUEUE_URL: !Ref InboxQueue
          AUTH_SECRET_ID: !Ref AuthSecret
          LINK_SECRET_ID: !Ref LinkSecret
          RPC_SECRET_ID: !Ref RpcSecret
          PROVIDER_SECRET_ID: !Ref ProviderSecret
      Policies:
        - Statement:
            - {Effect: Allow, Action: ["dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt KeysTable.Arn}
            - Effect: Allow
              Action: ["dynamodb:BatchWriteItem", "dynamodb:DeleteItem"]
              Resource: !GetAtt KeysTable.Arn
              Condition: {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["agenda#*", "finding#open", "id#*", "address#*", "watch"]}}
            - {Effect: Allow, Action: "sqs:SendMessage", Resource: [!GetAtt WakeQueue.Arn, !GetAtt InboxQueue.Arn]}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref AuthSecret, !Ref LinkSecret, !Ref RpcSecret, !Ref ProviderSecret]}
      Events:
        PutOrder: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: PUT, Path: "/api/payment/orders/{purchaseRequestId}"}}
        Intents: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/intents}}
        ShkeeperIntents: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/shkeeper/intents}}
        RequestIntents: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/request-network/intents}}
        Record: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment}}
        Cancel: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/cancel"}}
        RefundAddress: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: PUT, Path: "/api/payment/{id}/refund-address"}}
        Update: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: PUT, Path: "/api/payment/{id}"}}
        Verify: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/verify}}
        ConfirmTx: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/shkeeper/confirm-transaction}}
        Callback: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/callback}}
        FetchTx: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/payments/{id}/fetch-tx"}}
        DirectSave: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/decentralized/save}}
        DirectUpdate: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: PUT, Path: /api/payment/decentralized/update}}
        DirectVerify: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/decentralized/verify/{id}"}}
        DirectVerifyAll: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/decentralized/verify-all-pending}}
        Cleanup: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/payments/cleanup-pending}}
        FetchMissing: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/payments/auto-fetch-missing}}
        Replay: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/webhooks/deliveries/{id}/replay"}}

  PayoutsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/payouts/target/payouts.jar
      Handler: dev.holdfast.payouts.PayoutsHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      Environment:
        Variables:
          AUTH_SECRET_ID: !Ref AuthSecret
          LINK_SECRET_ID: !Ref LinkSecret
          RPC_SECRET_ID: !Ref RpcSecret
          PROVIDER_SECRET_ID: !Ref ProviderSecret
          SHKEEPER_LOGIN_SECRET_ID: !Ref ShkeeperLoginSecret
      Policies:
        - Statement:
            - {Effect: Allow, Action: ["dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt KeysTable.Arn}
            - Effect: Allow
              Action: ["dynamodb:BatchWriteItem", "dynamodb:DeleteItem"]
              Resource: !GetAtt KeysTable.Arn
              Condition: {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["agenda#*", "finding#open", "id#*"]}}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query"], Resource: !GetAtt ViewsTable.Arn}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref AuthSecret, !Ref LinkSecret, !Ref RpcSecret, !Ref ProviderSecret, !Ref ShkeeperLoginSecret]}
      Events:
        Challenge: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/destinations/challenge}}
        SetDestination: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/destinations}}
        Destinations: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/destinations}}
        Ship: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/ship"}}
        Deliver: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/deliver"}}
        Dispute: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/dispute"}}
        Resolve: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/dispute/resolve"}}
        Accept: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/accept"}}
        Adjust: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/adjustments"}}
        Overrule: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/overrule"}}
        MoveCustody: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/custody/moves}}
        Release: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/release"}}
        ReleaseConfirm: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/release/confirm"}}
        Refund: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/refund"}}
        RefundConfirm: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/{id}/refund/confirm"}}
        OldRelease: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/shkeeper/{id}/release"}}
        OldReleaseConfirm: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/shkeeper/{id}/release/confirm"}}
        OldRefund: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/shkeeper/{id}/refund"}}
        OldRefundConfirm: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/shkeeper/{id}/refund/confirm"}}
        AdminPayout: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/decentralized/admin-payout}}
        OrderPayout: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/shkeeper/payout}}
        Instruction: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/instructions/{id}"}}
        Approve: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/instructions/{id}/approve"}}
        Cancel: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/instructions/{id}/cancel"}}
        Retry: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/instructions/{id}/retry"}}
        Settle: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/instructions/{id}/settle"}}
        Batch: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/instructions/batch}}
        WithdrawFees: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/fees/withdraw}}
        Sweeps: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/sweeps}}
        Dismiss: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/review/{id}/dismiss"}}

  PagesFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/pages/target/pages.jar
      Handler: dev.holdfast.pages.PagesHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      Environment:
        Variables:
          SHOP_URL: !Ref ShopUrl
          AUTH_SECRET_ID: !Ref AuthSecret
          LINK_SECRET_ID: !Ref LinkSecret
          RPC_SECRET_ID: !Ref RpcSecret
      Policies:
        - Statement:
            - {Effect: Allow, Action: "dynamodb:Query", Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: "dynamodb:GetItem", Resource: !GetAtt KeysTable.Arn}
            - Effect: Allow
              Action: dynamodb:Query
              Resource: !GetAtt KeysTable.Arn
              Condition: {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["registry"]}}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref AuthSecret, !Ref LinkSecret, !Ref RpcSecret]}
      Events:
        CheckoutPage: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/pay/{id}"}}
        ConsolePage: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /console}}
        Asset: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/assets/{version}/{path+}"}}
        Checkout: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/{id}/checkout"}}
        Console: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/console}}

  RecordsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/records/target/records.jar
      Handler: dev.holdfast.records.RecordsHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      Environment:
        Variables:
          AUTH_SECRET_ID: !Ref AuthSecret
          LINK_SECRET_ID: !Ref LinkSecret
          RPC_SECRET_ID: !Ref RpcSecret
          PROVIDER_SECRET_ID: !Ref ProviderSecret
      Policies:
        - Statement:
            - {Effect: Allow, Action: "dynamodb:Query", Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query"], Resource: [!GetAtt KeysTable.Arn, !GetAtt ViewsTable.Arn]}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref AuthSecret, !Ref LinkSecret, !Ref RpcSecret, !Ref ProviderSecret]}
      Events:
        Health: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/health}}
        Order: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/orders/{purchaseRequestId}"}}
        Payment: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/{id}"}}
        Funds: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/{id}/funds"}}
        Ledger: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/{id}/ledger"}}
        DirectStatus: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/decentralized/status/{id}"}}
        DirectReceiver: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/decentralized/receiver}}
        PollerStatus: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/shkeeper/wallet-monitor/status}}
        Solvency: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/solvency}}
        Instructions: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/instructions}}
        Review: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/review}}
        Search: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/search}}
        Debug: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/{id}/debug"}}
        List: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment}}
        UserList: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/user/{userId}"}}
        DirectHistory: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/decentralized/history/{userId}"}}
        Stats: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/stats}}
        UserStats: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/stats/{userId}"}}
        AllStats: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/payments/stats}}
        Export: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/export}}
        UserExport: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/export/{userId}"}}
        AllExport: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/payments/export}}
        Configuration: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/configuration}}
        WidgetConfig: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/shkeeper/config}}
        Coins: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/shkeeper/coins}}
        Quote: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/shkeeper/quote}}
        Balances: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/shkeeper/balances}}
        PayoutStatus: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/shkeeper/payout/status/{taskId}"}}
        Reconciler: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/shkeeper/auto-webhook/status}}
        InboxStats: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/shkeeper/webhook-stats}}
        Deliveries: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/webhooks/deliveries}}
        Delivery: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/webhooks/deliveries/{id}"}}
        # Without a path, this is the $default route: preflights and mistyped paths.
        Unmatched: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi}}

  # ---- Providers' webhooks

  WebhooksFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/webhooks/target/webhooks.jar
      Handler: dev.holdfast.webhooks.WebhooksHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      Environment:
        Variables:
          INBOUND_SECRET_ID: !Ref InboundSecret
          INBOX_QUEUE_URL: !Ref InboxQueue
          SHKEEPER_ACCEPT_BARE_KEY: !Ref ShkeeperAcceptBareKey
      Policies:
        - Statement:
            - Effect: Allow
              Action: dynamodb:PutItem
              Resource: !GetAtt KeysTable.Arn
              Condition: {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["delivery#*"]}}
            - {Effect: Allow, Action: "sqs:SendMessage", Resource: !GetAtt InboxQueue.Arn}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: !Ref InboundSecret}
      Events:
        Shkeeper: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/shkeeper/webhook}}
        ShkeeperPayout: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/shkeeper/payout/webhook}}
        RequestNetwork: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /api/payment/request-network/webhook}}

  InboxFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/poller/target/poller.jar
      Handler: dev.holdfast.poller.InboxHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      Timeout: 60
      Environment:
        Variables:
          RPC_SECRET_ID: !Ref RpcSecret
          PROVIDER_SECRET_ID: !Ref ProviderSecret
          SHKEEPER_LOGIN_SECRET_ID: !Ref ShkeeperLoginSecret
      Policies:
        - Statement:
            - {Effect: Allow, Action: ["dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt KeysTable.Arn}
            - Effect: Allow
              Action: ["dynamodb:BatchWriteItem", "dynamodb:DeleteItem"]
              Resource: !GetAtt KeysTable.Arn
              Condition: {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["agenda#*", "finding#open", "inbox#*"]}}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref RpcSecret, !Ref ProviderSecret, !Ref ShkeeperLoginSecret]}
            - {Effect: Deny, Action: ["sqs:ReceiveMessage", "sqs:DeleteMessage"], NotResource: !GetAtt InboxQueue.Arn}
      Events:
        Deliveries:
          Type: SQS
          Properties: {Queue: !GetAtt InboxQueue.Arn, BatchSize: 2, FunctionResponseTypes: [ReportBatchItemFailures]}

  # ---- Schedules

  # It stops starting new work 30 seconds before its time-out, so two runs hardly ever share a provider's rate limit.
  ReconcilerFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/poller/target/poller.jar
      Handler: dev.holdfast.poller.ReconcilerHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      MemorySize: 512
      Timeout: 80
      Environment:
        Variables:
          RPC_SECRET_ID: !Ref RpcSecret
          PROVIDER_SECRET_ID: !Ref ProviderSecret
          SHKEEPER_LOGIN_SECRET_ID: !Ref ShkeeperLoginSecret
      EventInvokeConfig: {MaximumRetryAttempts: 0, MaximumEventAgeInSeconds: 60}
      Policies:
        - Statement:
            - {Effect: Allow, Action: ["dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt KeysTable.Arn}
            - Effect: Allow
              Action: ["dynamodb:BatchWriteItem", "dynamodb:DeleteItem"]
              Resource: !GetAtt KeysTable.Arn
              Condition: {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["agenda#*", "finding#open", "inbox#*"]}}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref RpcSecret, !Ref ProviderSecret, !Ref ShkeeperLoginSecret]}
      Events:
        EveryMinute:
          Type: ScheduleV2
          Properties:
            Name: !Sub ${AWS::StackName}-reconciler
            ScheduleExpression: rate(1 minute)
            RetryPolicy: {MaximumRetryAttempts: 0}

  PollerFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/poller/target/poller.jar
      Handler: dev.holdfast.poller.PollerHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      MemorySize: 512
      Timeout: 180
      Environment:
        Variables:
          RPC_SECRET_ID: !Ref RpcSecret
          PROVIDER_SECRET_ID: !Ref ProviderSecret
      EventInvokeConfig: {MaximumRetryAttempts: 0, MaximumEventAgeInSeconds: 60}
      Policies:
        - Statement:
            - {Effect: Allow, Action: ["dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt KeysTable.Arn}
            - Effect: Allow
              Action: dynamodb:DeleteItem
              Resource: !GetAtt KeysTable.Arn
              Condition: {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["agenda#*", "finding#open"]}}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref RpcSecret, !Ref ProviderSecret]}
            - {Effect: Deny, Action: ["sqs:ReceiveMessage", "sqs:DeleteMessage"], NotResource: !GetAtt WakeQueue.Arn}
      Events:
        EveryMinute:
          Type: ScheduleV2
          Properties:
            Name: !Sub ${AWS::StackName}-poller
            ScheduleExpression: rate(1 minute)
            RetryPolicy: {MaximumRetryAttempts: 0}
        Wake:
          Type: SQS
          Properties: {Queue: !GetAtt WakeQueue.Arn, BatchSize: 10}

  AuditorFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/poller/target/poller.jar
      Handler: dev.holdfast.poller.AuditorHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      Timeout: 900
      Environment:
        Variables:
          RPC_SECRET_ID: !Ref RpcSecret
          PROVIDER_SECRET_ID: !Ref ProviderSecret
      Policies:
        - Statement:
            - {Effect: Allow, Action: ["dynamodb:Scan", "dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt KeysTable.Arn}
            - Effect: Allow
              Action: dynamodb:DeleteItem
              Resource: !GetAtt KeysTable.Arn
              Condition: {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["agenda#*", "finding#open"]}}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref RpcSecret, !Ref ProviderSecret]}
      Events:
        EveryHour:
          Type: ScheduleV2
          Properties:
            Name: !Sub ${AWS::StackName}-auditor
            ScheduleExpression: rate(1 hour)
            RetryPolicy: {MaximumRetryAttempts: 0}

  # ---- Fan-out

  RelayFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/fanout/target/fanout.jar
      Handler: dev.holdfast.fanout.RelayHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      MemorySize: 512
      Environment:
        Variables:
          CONSUMER_QUEUE_URLS: !If [HasMarketplaceWebhookUrl, !Sub "${FollowerQueue},${OutboundQueue}", !Ref FollowerQueue]
      Policies:
        - Statement:
            - {Effect: Allow, Action: "sqs:SendMessage", Resource: [!GetAtt FollowerQueue.Arn, !GetAtt OutboundQueue.Arn, !GetAtt RelayDeadLetters.Arn]}
            - {Effect: Deny, Action: ["dynamodb:GetRecords", "dynamodb:GetShardIterator"], NotResource: !GetAtt JournalTable.StreamArn}
      Events:
        Journal:
          Type: DynamoDB
          Properties:
            Stream: !GetAtt JournalTable.StreamArn
            StartingPosition: TRIM_HORIZON
            BatchSize: 100
            MaximumRetryAttempts: 50
            FunctionResponseTypes: [ReportBatchItemFailures]
            DestinationConfig:
              OnFailure: {Destination: !GetAtt RelayDeadLetters.Arn}

  # The queue consumers name no method: Lambda would call it by reflection, and their base class is not public.
  FollowerFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/fanout/target/fanout.jar
      Handler: dev.holdfast.fanout.FollowerHandler
      VersionDescription: !Sub Settings ${SettingsRevision}
      MemorySize: 512
      Policies:
        - Statement:
            - {Effect: Allow, Action: "dynamodb:Query", Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem", "dynamodb:BatchWriteItem", "dynamodb:DeleteItem"], Resource: !GetAtt ViewsTable.Arn}
            - Effect: Allow
              Action: execute-api:ManageConnections
              Resource:
                - !Sub "arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${WebSocketApi}/live/POST/@connections/*"
                - !Sub "arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${WebSocketApi}/live/DELETE/@connections/*"
            - {Effect: Deny, Action: ["sqs:ReceiveMessage", "sqs:DeleteMessage"], NotResource: !GetAtt FollowerQueue.Arn}
      Events:
        Commits:
          Type: SQS
          Properties: {Queue: !GetAtt FollowerQueue.Arn, BatchSize: 10, FunctionResponseTypes: [ReportBatchItemFailures]}

  # ---- Webhooks to the marketplace. They have their own queue and functions, so that a slow one delays nothing else.

  WebhookSenderFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/fanout/target/fanout.jar
      Handler: dev.holdfast.fanout.WebhookSenderHandler
      VersionDescription: !Sub Settings ${SettingsRevision}
      Environment:
        Variables:
          WEBHOOK_URL: !Ref MarketplaceWebhookUrl
          WEBHOOK_SECRET_ID: !Ref WebhookSecret
      Policies:
        - Statement:
            - {Effect: Allow, Action: "dynamodb:Query", Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:PutItem"], Resource: !GetAtt ViewsTable.Arn}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: !Ref WebhookSecret}
            - {Effect: Deny, Action: ["sqs:ReceiveMessage", "sqs:DeleteMessage"], NotResource: !GetAtt OutboundQueue.Arn}
      Events:
        Commits:
          Type: SQS
          Properties:
            Queue: !GetAtt OutboundQueue.Arn
            # One journal at a time, since each may wait on the marketplace for half of the time-out.
            BatchSize: 1
            FunctionResponseTypes: [ReportBatchItemFailures]
            # A hanging marketplace must not use up the account's concurrency.
            ScalingConfig: {MaximumConcurrency: 20}

  WebhookRetriesFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/fanout/target/fanout.jar
      Handler: dev.holdfast.fanout.WebhookRetriesHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      MemorySize: 512
      # It starts no attempt in its last 30 seconds, and so ends before the next run.
      Timeout: 80
      Environment:
        Variables:
          WEBHOOK_URL: !Ref MarketplaceWebhookUrl
          WEBHOOK_SECRET_ID: !Ref WebhookSecret
      EventInvokeConfig: {MaximumRetryAttempts: 0, MaximumEventAgeInSeconds: 60}
      Policies:
        - Statement:
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem", "dynamodb:DeleteItem"], Resource: !GetAtt ViewsTable.Arn}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: !Ref WebhookSecret}
      Events:
        EveryMinute:
          Type: ScheduleV2
          Properties:
            Name: !Sub ${AWS::StackName}-webhook-retries
            ScheduleExpression: rate(1 minute)
            RetryPolicy: {MaximumRetryAttempts: 0}

  WebhookLogFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/fanout/target/fanout.jar
      Handler: dev.holdfast.fanout.WebhookLogHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      Environment:
        Variables:
          WEBHOOK_URL: !Ref MarketplaceWebhookUrl
          WEBHOOK_SECRET_ID: !Ref WebhookSecret
          AUTH_SECRET_ID: !Ref AuthSecret
          LINK_SECRET_ID: !Ref LinkSecret
      Policies:
        - Statement:
            - Effect: Allow
              Action: ["dynamodb:GetItem", "dynamodb:PutItem"]
              Resource: !GetAtt KeysTable.Arn
              Condition: {"ForAllValues:StringLike": {"dynamodb:LeadingKeys": ["idempotency#*"]}}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem"], Resource: !GetAtt ViewsTable.Arn}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref AuthSecret, !Ref LinkSecret, !Ref WebhookSecret]}
      Events:
        List: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: /api/payment/webhooks/outbound}}
        Delivery: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: GET, Path: "/api/payment/webhooks/outbound/{id}"}}
        Redeliver: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: POST, Path: "/api/payment/webhooks/outbound/{id}/redeliver"}}

  # ---- WebSocket API

  ConnectionsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/fanout/target/fanout.jar
      Handler: dev.holdfast.fanout.ConnectionsHandler::handleRequest
      VersionDescription: !Sub Settings ${SettingsRevision}
      Environment:
        Variables:
          AUTH_SECRET_ID: !Ref AuthSecret
          LINK_SECRET_ID: !Ref LinkSecret
      Policies:
        - Statement:
            - {Effect: Allow, Action: "dynamodb:Query", Resource: !GetAtt JournalTable.Arn}
            - {Effect: Allow, Action: "dynamodb:GetItem", Resource: !GetAtt KeysTable.Arn}
            - {Effect: Allow, Action: ["dynamodb:GetItem", "dynamodb:Query", "dynamodb:PutItem", "dynamodb:BatchWriteItem", "dynamodb:DeleteItem"], Resource: !GetAtt ViewsTable.Arn}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: [!Ref AuthSecret, !Ref LinkSecret]}
            - Effect: Allow
              Action: execute-api:ManageConnections
              Resource:
                - !Sub "arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${WebSocketApi}/live/POST/@connections/*"
                - !Sub "arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${WebSocketApi}/live/DELETE/@connections/*"

  WebSocketApi:
    Type: AWS::ApiGatewayV2::Api
    Properties:
      Name: !Sub ${AWS::StackName}-events
      ProtocolType: WEBSOCKET
      RouteSelectionExpression: $request.body.action

  WebSocketIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref WebSocketApi
      IntegrationType: AWS_PROXY
      IntegrationUri: !Sub
        - arn:${AWS::Partition}:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${Alias}/invocations
        - Alias: !Ref ConnectionsFunction.Alias

  WebSocketPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref ConnectionsFunction.Alias
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${WebSocketApi}/*

  ConnectRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties: {ApiId: !Ref WebSocketApi, RouteKey: $connect, Target: !Sub "integrations/${WebSocketIntegration}"}

  DisconnectRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties: {ApiId: !Ref WebSocketApi, RouteKey: $disconnect, Target: !Sub "integrations/${WebSocketIntegration}"}

  DefaultRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties: {ApiId: !Ref WebSocketApi, RouteKey: $default, Target: !Sub "integrations/${WebSocketIntegration}"}

  WebSocketStage:
    Type: AWS::ApiGatewayV2::Stage
    DependsOn: [ConnectRoute, DisconnectRoute, DefaultRoute]
    Properties:
      ApiId: !Ref WebSocketApi
      StageName: live
      AutoDeploy: true
      DefaultRouteSettings: {ThrottlingRateLimit: !Ref ApiRequestsPerSecond, ThrottlingBurstLimit: !Ref ApiBurstRequests}

  # ---- Logs, alarms and the dashboard. docs/runbook.md has an entry for each alarm.

  # One for all functions, so that one search follows an order through them.
  Logs:
    Type: AWS::Logs::LogGroup
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties: {RetentionInDays: !Ref LogRetentionDays}

  AlarmTopic:
    Type: AWS::SNS::Topic

  AlarmSubscription:
    Type: AWS::SNS::Subscription
    Condition: HasAlarmEmail
    Properties: {TopicArn: !Ref AlarmTopic, Protocol: email, Endpoint: !Ref AlarmEmail}

  PollerLagAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The poller is further behind a chain than MaxPollerLagMinutes, or has stopped reporting
      Metrics:
        - Id: seconds
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: Holdfast
              MetricName: PollerLagSeconds
              Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
            Stat: Maximum
            Period: 300
        - {Id: minutes, Expression: seconds / 60}
      EvaluationPeriods: 2
      ComparisonOperator: GreaterThanThreshold
      Threshold: !Ref MaxPollerLagMinutes
      TreatMissingData: breaching
      AlarmActions: [!Ref AlarmTopic]

  PollerFailuresAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Passes over a chain have been failing for 15 minutes
      Namespace: Holdfast
      MetricName: PollerFailures
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  ShortfallsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A chain holds less than the ledger owes. See GET /solvency
      Namespace: Holdfast
      MetricName: Shortfalls
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Maximum
      Period: 3600
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: ignore
      AlarmActions: [!Ref AlarmTopic]

  StuckPayoutsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A payout has an unknown outcome, or has been open for two days. See GET /instructions
      Namespace: Holdfast
      MetricName: StuckPayouts
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Maximum
      Period: 3600
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: ignore
      AlarmActions: [!Ref AlarmTopic]

  UnexplainedOutflowsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Money left the escrow wallet without an instruction. See GET /review
      Namespace: Holdfast
      MetricName: UnexplainedOutflows
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Maximum
      Period: 3600
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: ignore
      AlarmActions: [!Ref AlarmTopic]

  AuditProblemsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The audit found a problem, or has not reported for two hours. See GET /solvency
      Namespace: Holdfast
      MetricName: AuditProblems
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Maximum
      Period: 7200
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: breaching
      AlarmActions: [!Ref AlarmTopic]

  JournalTamperingAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A journal item was changed or deleted. The relay's log names it
      Namespace: Holdfast
      MetricName: JournalTampering
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 60
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  ApiErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The HTTP API has been answering 5xx for 10 minutes
      Namespace: AWS/ApiGateway
      MetricName: 5xx
      Dimensions: [{Name: ApiId, Value: !Ref HttpApi}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 2
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  WebhookFailuresAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Webhooks to the marketplace have been failing for 30 minutes. See GET /webhooks/outbound?state=pending
      Namespace: Holdfast
      MetricName: WebhookFailures
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 600
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  WebhooksAbandonedAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A webhook was given up after three days. See GET /webhooks/outbound?state=failed
      Namespace: Holdfast
      MetricName: WebhooksAbandoned
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  ReconcilerProblemsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A provider could not be reconciled for 15 minutes. See GET /shkeeper/auto-webhook/status
      Namespace: Holdfast
      MetricName: ReconcilerProblems
      Dimensions: [{Name: Stack, Value: !Ref "AWS::StackName"}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  # These two report nothing when they crash, and nothing retries them. The poller's and the auditor's silence has alarms.
  ScheduleErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The reconciler or the webhook retries have crashed or timed out for 15 minutes
      Metrics:
        - Id: reconciler
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: AWS/Lambda
              MetricName: Errors
              Dimensions: [{Name: FunctionName, Value: !Ref ReconcilerFunction}]
            Stat: Sum
            Period: 300
        - Id: retries
          ReturnData: false
          MetricStat:
            Metric:
              Namespace: AWS/Lambda
              MetricName: Errors
              Dimensions: [{Name: FunctionName, Value: !Ref WebhookRetriesFunction}]
            Stat: Sum
            Period: 300
        - {Id: errors, Expression: "FILL(reconciler, 0) + FILL(retries, 0)"}
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

  InboxDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A provider's webhook keeps failing. See GET /webhooks/deliveries?waiting=true
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt InboxDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: ignore
      AlarmActions: [!Ref AlarmTopic]

  RelayDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Stream records could not be queued, so their journals are not followed until their next commit
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt RelayDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: ignore
      AlarmActions: [!Ref AlarmTopic]

  FollowerDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lists, stats or live events have missed commits. Mend the cause, then redrive the queue
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt FollowerDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: ignore
      AlarmActions: [!Ref AlarmTopic]

  OutboundDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Webhooks could not be recorded for sending. Mend the cause, then redrive the queue
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt OutboundDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: ignore
      AlarmActions: [!Ref AlarmTopic]

  Dashboard:
    Type: AWS::CloudWatch::Dashboard
    Properties:
      DashboardBody: !Sub |
        {"widgets": [
          {"type": "alarm", "width": 24, "height": 4, "properties": {"title": "Alarms", "alarms": [
            "${PollerLagAlarm.Arn}", "${PollerFailuresAlarm.Arn}", "${ShortfallsAlarm.Arn}",
            "${StuckPayoutsAlarm.Arn}", "${UnexplainedOutflowsAlarm.Arn}", "${AuditProblemsAlarm.Arn}",
            "${JournalTamperingAlarm.Arn}", "${ApiErrorsAlarm.Arn}", "${WebhookFailuresAlarm.Arn}",
            "${WebhooksAbandonedAlarm.Arn}", "${ReconcilerProblemsAlarm.Arn}", "${InboxDeadLettersAlarm.Arn}",
            "${ScheduleErrorsAlarm.Arn}", "${RelayDeadLettersAlarm.Arn}", "${FollowerDeadLettersAlarm.Arn}",
            "${OutboundDeadLettersAlarm.Arn}"]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Requests", "region": "${AWS::Region}", "stat": "Sum", "period": 300, "metrics": [
              ["AWS/ApiGateway", "Count", "ApiId", "${HttpApi}"],
              ["AWS/ApiGateway", "4xx", "ApiId", "${HttpApi}"],
              ["AWS/ApiGateway", "5xx", "ApiId", "${HttpApi}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Latency, p99", "region": "${AWS::Region}", "stat": "p99", "period": 300, "metrics": [
              ["AWS/ApiGateway", "Latency", "ApiId", "${HttpApi}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Poller lag in seconds", "region": "${AWS::Region}", "stat": "Maximum", "period": 300, "metrics": [
              ["Holdfast", "PollerLagSeconds", "Stack", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Audit", "region": "${AWS::Region}", "stat": "Maximum", "period": 3600, "metrics": [
              ["Holdfast", "Shortfalls", "Stack", "${AWS::StackName}"],
              ["Holdfast", "UnexplainedOutflows", "Stack", "${AWS::StackName}"],
              ["Holdfast", "StuckPayouts", "Stack", "${AWS::StackName}"],
              ["Holdfast", "AuditProblems", "Stack", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Providers and webhooks", "region": "${AWS::Region}", "stat": "Sum", "period": 300, "metrics": [
              ["Holdfast", "WebhooksHandled", "Stack", "${AWS::StackName}"],
              ["Holdfast", "ReconcilerProblems", "Stack", "${AWS::StackName}"],
              ["Holdfast", "WebhookFailures", "Stack", "${AWS::StackName}"],
              ["Holdfast", "WebhooksAbandoned", "Stack", "${AWS::StackName}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {
            "title": "Oldest message in seconds", "region": "${AWS::Region}", "stat": "Maximum", "period": 300, "metrics": [
              ["AWS/SQS", "ApproximateAgeOfOldestMessage", "QueueName", "${InboxQueue.QueueName}"],
              ["AWS/SQS", "ApproximateAgeOfOldestMessage", "QueueName", "${FollowerQueue.QueueName}"],
              ["AWS/SQS", "ApproximateAgeOfOldestMessage", "QueueName", "${OutboundQueue.QueueName}"]]}},
          {"type": "log", "width": 24, "height": 6, "properties": {
            "title": "Errors", "region": "${AWS::Region}", "view": "table",
            "query": "SOURCE '${Logs}' | filter level = 'ERROR' | fields @timestamp, message, route, error | sort @timestamp desc | limit 50"}}
        ]}

Outputs:
  ApiUrl:
    Description: The HTTP API; routes start with /api/payment
    Value: !GetAtt HttpApi.ApiEndpoint
  WebSocketUrl:
    Description: Connect with ?token=JWT
    Value: !Sub ${WebSocketApi.ApiEndpoint}/live
  AlarmTopic:
    Description: Every alarm is published here
    Value: !Ref AlarmTopic
  JournalTable:
    Value: !Ref JournalTable
  KeysTable:
    Value: !Ref KeysTable
  ViewsTable:
    Value: !Ref ViewsTable
  Dashboard:
    Value: !Ref Dashboard
  LogGroup:
    Value: !Ref Logs
  # ./holdfast doctor reads the settings from these five.
  IntentsFunction:
    Value: !Ref IntentsFunction
  PayoutsFunction:
    Value: !Ref PayoutsFunction
  PagesFunction:
    Value: !Ref PagesFunction
  WebhooksFunction:
    Value: !Ref WebhooksFunction
  WebhookSenderFunction:
    Value: !Ref WebhookSenderFunction
