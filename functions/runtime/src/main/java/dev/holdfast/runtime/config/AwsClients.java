package dev.holdfast.runtime.config;

import dev.holdfast.api.Lazy;
import dev.holdfast.store.inbox.Inbox;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;
import software.amazon.awssdk.awscore.client.builder.AwsSyncClientBuilder;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;
import software.amazon.awssdk.services.sqs.SqsClient;

/** SDK clients, each built once, from the standard AWS variables of the environment that they are given. */
public final class AwsClients {
    private final Environment environment;
    private final Lazy<DynamoDbClient> dynamo =
            new Lazy<>(() -> configure(DynamoDbClient.builder(), "DYNAMODB").build());
    private final Lazy<SqsClient> sqs =
            new Lazy<>(() -> configure(SqsClient.builder(), "SQS").build());
    private final Lazy<SecretsManagerClient> secretsManager = new Lazy<>(
            () -> configure(SecretsManagerClient.builder(), "SECRETS_MANAGER").build());

    public AwsClients(Environment environment) {
        this.environment = environment;
    }

    public DynamoDbClient dynamo() {
        return dynamo.get();
    }

    public SqsClient sqs() {
        return sqs.get();
    }

    public Inbox inbox() {
        return new Inbox(
                dynamo, () -> environment.required("KEYS_TABLE"), sqs, () -> environment.required("INBOX_QUEUE_URL"));
    }

    SecretsManagerClient secretsManager() {
        return secretsManager.get();
    }

    /** Building a client calls nothing, and takes long enough to be worth doing before a snapshot. */
    public void buildAll() {
        Stream.of(dynamo, sqs, secretsManager).forEach(Lazy::get);
    }

    /** {@code service} is spelled as in {@code AWS_ENDPOINT_URL_<service>}. */
    public <B extends AwsClientBuilder<B, ?> & AwsSyncClientBuilder<B, ?>> B configure(B builder, String service) {
        // Four short attempts fit inside API Gateway's 30 seconds.
        builder.httpClientBuilder(UrlConnectionHttpClient.builder()
                        .connectionTimeout(Duration.ofSeconds(2))
                        .socketTimeout(Duration.ofSeconds(5)))
                .overrideConfiguration(
                        settings -> settings.retryStrategy(AwsRetryStrategy.standardRetryStrategy().toBuilder()
                                .maxAttempts(4)
                                .build()));
        environment.optional("AWS_REGION").map(Region::of).ifPresent(builder::region);
        environment.optional("AWS_ENDPOINT_URL_" + service).map(URI::create).ifPresent(builder::endpointOverride);
        // Under SnapStart there are no key variables, and the SDK's default chain finds the container's credentials.
        environment
                .optional("AWS_ACCESS_KEY_ID")
                .ifPresent(key -> builder.credentialsProvider(StaticCredentialsProvider.create(credentials(key))));
        return builder;
    }

    private AwsCredentials credentials(String accessKey) {
        String secretKey = environment.required("AWS_SECRET_ACCESS_KEY");
        Optional<String> session = environment.optional("AWS_SESSION_TOKEN");
        return session.isPresent()
                ? AwsSessionCredentials.create(accessKey, secretKey, session.get())
                : AwsBasicCredentials.create(accessKey, secretKey);
    }
}
