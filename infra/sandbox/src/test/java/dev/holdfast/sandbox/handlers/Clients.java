package dev.holdfast.sandbox.handlers;

import java.net.URI;
import java.util.Map;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.apigatewaymanagementapi.ApiGatewayManagementApiClient;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;
import software.amazon.awssdk.services.sqs.SqsClient;

/** Real SDK clients, built from a function's environment alone. */
public record Clients(Map<String, String> environment) {
    public DynamoDbClient dynamo() {
        return build(DynamoDbClient.builder(), environment.get("AWS_ENDPOINT_URL_DYNAMODB"));
    }

    public SqsClient sqs() {
        return build(SqsClient.builder(), environment.get("AWS_ENDPOINT_URL_SQS"));
    }

    public SecretsManagerClient secrets() {
        return build(SecretsManagerClient.builder(), environment.get("AWS_ENDPOINT_URL_SECRETS_MANAGER"));
    }

    public ApiGatewayManagementApiClient connections() {
        return build(
                ApiGatewayManagementApiClient.builder(),
                environment.get("WEBSOCKET_URL").replaceFirst("^ws", "http"));
    }

    private <C> C build(AwsClientBuilder<?, C> builder, String endpoint) {
        builder.region(Region.of(environment.get("AWS_REGION")));
        builder.endpointOverride(URI.create(endpoint));
        builder.credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create(
                environment.get("AWS_ACCESS_KEY_ID"), environment.get("AWS_SECRET_ACCESS_KEY"))));
        return builder.build();
    }
}
