# A stack that only takes webhooks. It declares some of the providers' parameters and leaves out the rest.
Parameters:
  ShkeeperUrl: {Type: String, Default: ""}
  RequestNetworkWebhookSecret: {Type: String, Default: ""}

Resources:
  HttpApi:
    Type: AWS::Serverless::HttpApi
  InboxFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: one.jar
      Timeout: 60
      Handler: dev.holdfast.sandbox.handlers.Inbox::handleRequest
      Environment:
        Variables: {SHKEEPER: !Ref ShkeeperUrl, SECRET: !Ref RequestNetworkWebhookSecret}
      Events:
        Shkeeper: {Type: HttpApi, Properties: {Method: POST, Path: /api/payment/shkeeper/webhook}}
        Request: {Type: HttpApi, Properties: {Method: POST, Path: /api/payment/request-network/webhook}}
        Read: {Type: HttpApi, Properties: {Method: GET, Path: /inbox}}
        Set: {Type: HttpApi, Properties: {Method: PUT, Path: /inbox}}
