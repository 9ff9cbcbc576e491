# A small stack that uses every kind of resource and event that the sandbox runs.
Parameters:
  EscrowWallet: {Type: String, AllowedPattern: "^0x[0-9a-fA-F]{40}$"}
  FeeWallet: {Type: String, Default: ""}
  RpcUrls: {Type: String, NoEcho: true}
  JwtSecret: {Type: String, NoEcho: true, Default: "", AllowedPattern: "^(.{32,})?$"}
  PollerLingerSeconds: {Type: Number, Default: 120, MinValue: 0, MaxValue: 120}
  Mood: {Type: String, Default: calm, AllowedValues: [calm, broken]}
  Origins: {Type: String, Default: "https://shop.example,https://admin.example"}

Conditions:
  HasOrigins: !Not [!Equals [!Ref Origins, ""]]
  Closed: !Not [!Condition HasOrigins]

Globals:
  Function:
    CodeUri: one.jar
    Timeout: 60
    AutoPublishAlias: live
    Environment:
      Variables:
        NOTES: !Ref NotesTable
        SEEN: !Ref SeenTable
        MOOD: !Ref Mood
        WEBSOCKET_URL: !Sub ${Sockets.ApiEndpoint}/live

Resources:
  NotesTable:
    Type: AWS::DynamoDB::Table
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions: [{AttributeName: topic, AttributeType: S}, {AttributeName: version, AttributeType: "N"}]
      KeySchema: [{AttributeName: topic, KeyType: HASH}, {AttributeName: version, KeyType: RANGE}]
      StreamSpecification: {StreamViewType: KEYS_ONLY}
  SeenTable:
    Type: AWS::DynamoDB::Table
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions: [{AttributeName: topic, AttributeType: S}]
      KeySchema: [{AttributeName: topic, KeyType: HASH}]

  Generated:
    Type: AWS::SecretsManager::Secret
    Properties:
      GenerateSecretString: {PasswordLength: 40, ExcludePunctuation: true}
  Nodes:
    Type: AWS::SecretsManager::Secret
    Properties: {SecretString: !Ref RpcUrls}

  NotesQueue:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      VisibilityTimeout: 360
      RedrivePolicy: {deadLetterTargetArn: !GetAtt NotesDeadLetters.Arn, maxReceiveCount: 2}
  NotesDeadLetters:
    Type: AWS::SQS::Queue
    Properties: {FifoQueue: true}
  RelayDeadLetters:
    Type: AWS::SQS::Queue
  WakeQueue:
    Type: AWS::SQS::Queue
    Properties: {VisibilityTimeout: 1080}
  ClosedQueue:
    Type: AWS::SQS::Queue
    Condition: Closed

  Alarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmActions: [!ImportValue elsewhere]

  HttpApi:
    Type: AWS::Serverless::HttpApi
    Properties:
      CorsConfiguration: !If
        - HasOrigins
        - {AllowOrigins: !Split [",", !Ref Origins], AllowMethods: [GET, POST], AllowHeaders: [authorization], MaxAge: 600}
        - !Ref AWS::NoValue

  EchoFunction:
    Type: AWS::Serverless::Function
    Properties:
      Handler: dev.holdfast.sandbox.handlers.Echo::handleRequest
      Environment:
        Variables:
          WALLETS: !Join [" ", [!Ref EscrowWallet, !Ref FeeWallet]]
          LINGER: !Ref PollerLingerSeconds
          FIRST_ORIGIN: !Select [0, !Split [",", !Ref Origins]]
          CLOSED_QUEUE: !If [Closed, !Ref ClosedQueue, !Ref AWS::NoValue]
          SUBSTITUTED: !Sub ["${AWS::StackName} ${Price} ${!Literal}", {Price: $5}]
      Events:
        Greedy: {Type: HttpApi, Properties: {Method: ANY, Path: "/echo/{rest+}"}}
        AnyMethod: {Type: HttpApi, Properties: {Method: ANY, Path: "/echo/{id}"}}
        Variable: {Type: HttpApi, Properties: {Method: get, Path: "/echo/{id}"}}
        Literal: {Type: HttpApi, Properties: {Method: GET, Path: /echo/stats}}
        VariableFirst: {Type: HttpApi, Properties: {Method: GET, Path: "/echo/{id}/funds"}}
        LiteralFirst: {Type: HttpApi, Properties: {Method: GET, Path: "/echo/user/{id}"}}

  HastyFunction:
    Type: AWS::Serverless::Function
    Properties:
      Handler: dev.holdfast.sandbox.handlers.Echo::handleRequest
      Timeout: 1
      Events:
        Hasty: {Type: HttpApi, Properties: {Method: GET, Path: /hasty}}

  CallsFunction:
    Type: AWS::Serverless::Function
    Properties:
      Handler: dev.holdfast.sandbox.handlers.Calls::handleRequest
      Environment:
        Variables: {GENERATED: !Ref Generated, NODES: !Ref Nodes, WAKE: !Ref WakeQueue, QUEUE: !Ref NotesQueue}
      Policies:
        - Statement:
            - {Effect: Allow, Action: "dynamodb:*Item", Resource: !GetAtt NotesTable.Arn}
            - {Effect: Deny, Action: "dynamodb:DeleteItem", Resource: "*"}
            - {Effect: Allow, Action: "sqs:SendMessage", Resource: !GetAtt WakeQueue.Arn}
            - {Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: !Ref Generated}
      Events:
        Call: {Type: HttpApi, Properties: {Method: POST, Path: "/call/{what}/{target}"}}

  RelayFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: two.jar
      Handler: dev.holdfast.sandbox.handlers.Relay::handleRequest
      Environment:
        Variables: {QUEUE: !Ref NotesQueue}
      Policies:
        - Statement: [{Effect: Allow, Action: "sqs:SendMessage", Resource: !GetAtt NotesQueue.Arn}]
      Events:
        Notes:
          Type: DynamoDB
          Properties:
            Stream: !GetAtt NotesTable.StreamArn
            BatchSize: 7
            MaximumRetryAttempts: 2
            FunctionResponseTypes: [ReportBatchItemFailures]
            DestinationConfig: {OnFailure: {Destination: !GetAtt RelayDeadLetters.Arn}}

  ReaderFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: two.jar
      Handler: dev.holdfast.sandbox.handlers.Reader::handleRequest
      Policies:
        - Statement: [{Effect: Allow, Action: "dynamodb:UpdateItem", Resource: !GetAtt SeenTable.Arn}]
      Events:
        Notes:
          Type: SQS
          Properties: {Queue: !GetAtt NotesQueue.Arn, FunctionResponseTypes: [ReportBatchItemFailures]}

  PollerFunction:
    Type: AWS::Serverless::Function
    Properties:
      Handler: dev.holdfast.sandbox.handlers.Poller::handleRequest
      Timeout: 900
      Events:
        Daily: {Type: ScheduleV2, Properties: {ScheduleExpression: rate(1 day)}}
        Wake: {Type: SQS, Properties: {Queue: !GetAtt WakeQueue.Arn}}

  ChatFunction:
    Type: AWS::Serverless::Function
    Properties:
      Handler: dev.holdfast.sandbox.handlers.Chat::handleRequest
      Policies:
        - Statement:
            - {Effect: Allow, Action: "execute-api:ManageConnections", Resource: !Sub "arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Sockets}/live/*"}

  Sockets:
    Type: AWS::ApiGatewayV2::Api
    Properties: {ProtocolType: WEBSOCKET, RouteSelectionExpression: $request.body.action}
  Integration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Sockets
      IntegrationUri: !Sub
        - arn:aws:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${Alias}/invocations
        - Alias: !Ref ChatFunction.Alias
  Connect:
    Type: AWS::ApiGatewayV2::Route
    Properties: {ApiId: !Ref Sockets, RouteKey: $connect, Target: !Sub "integrations/${Integration}"}
  Disconnect:
    Type: AWS::ApiGatewayV2::Route
    Properties: {ApiId: !Ref Sockets, RouteKey: $disconnect, Target: !Sub "integrations/${Integration}"}
  Subscribe:
    Type: AWS::ApiGatewayV2::Route
    Properties: {ApiId: !Ref Sockets, RouteKey: subscribe, Target: !Sub "integrations/${Integration}"}
  Default:
    Type: AWS::ApiGatewayV2::Route
    Properties: {ApiId: !Ref Sockets, RouteKey: $default, Target: !Sub "integrations/${Integration}"}
  Stage:
    Type: AWS::ApiGatewayV2::Stage
    Properties: {ApiId: !Ref Sockets, StageName: live}
