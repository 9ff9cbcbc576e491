package dev.holdfast.sandbox;

import static dev.holdfast.sandbox.NotesStack.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.holdfast.servers.DevChain;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;
import software.amazon.awssdk.services.dynamodb.model.ConditionalCheckFailedException;
import software.amazon.awssdk.services.dynamodb.model.WriteRequest;
import software.amazon.awssdk.services.sqs.SqsClient;
import software.amazon.awssdk.services.sqs.model.Message;

class EventsTest {
    private final NotesStack stack = NotesStack.shared();

    @Test
    void onlyWritesThatChangeSomethingReachTheStream() {
        stack.write("kinds", 1);
        assertThatThrownBy(() -> stack.write("kinds", 1)).isInstanceOf(ConditionalCheckFailedException.class);
        var same = stack.dynamo.putItem(put -> put.tableName(stack.notes).item(key("kinds", 1)));
        stack.dynamo.updateItem(update -> update.tableName(stack.notes)
                .key(key("kinds", 1))
                .updateExpression("SET note = :text")
                .expressionAttributeValues(Map.of(":text", AttributeValue.fromS("edited"))));
        stack.dynamo.putItem(put -> put.tableName(stack.notes).item(key("kinds", 1)));
        stack.dynamo.deleteItem(delete -> delete.tableName(stack.notes).key(key("kinds", 9)));
        stack.dynamo.batchWriteItem(batch -> batch.requestItems(Map.of(
                stack.notes,
                List.of(
                        WriteRequest.builder()
                                .putRequest(put -> put.item(key("kinds", 2)))
                                .build(),
                        WriteRequest.builder()
                                .deleteRequest(delete -> delete.key(key("kinds", 1)))
                                .build()))));

        assertThat(same.hasAttributes()).isFalse();
        assertThat(stack.seen("kinds")).containsExactly("INSERT 1", "MODIFY 1", "MODIFY 1", "INSERT 2", "REMOVE 1");
    }

    @Test
    void racingWritersAreStreamedOnceEachAndInOrder() {
        var pool = Executors.newFixedThreadPool(8);
        Runnable writer = () -> IntStream.rangeClosed(1, 25).forEach(version -> writeUnlessTaken("race", version));
        Stream.generate(() -> CompletableFuture.runAsync(writer, pool))
                .limit(8)
                .toList()
                .forEach(CompletableFuture::join);
        pool.shutdown();

        assertThat(stack.seen("race")).isEqualTo(inserts(25));
    }

    @Test
    void partialFailuresResumeWhereTheyStoppedAndKeepTheOrder() {
        IntStream.rangeClosed(1, 15).forEach(version -> stack.write("flaky", version));

        assertThat(stack.seen("flaky")).isEqualTo(inserts(15));
    }

    @Test
    void aRecordThatAlwaysFailsGoesToTheFailureDestination() {
        stack.write("unrelayable", 1);
        stack.client.awaitIdle();
        stack.write("after-unrelayable", 1);

        assertThat(stack.seen("after-unrelayable")).isEqualTo(inserts(1));
        assertThat(messagesIn("holdfast-RelayDeadLetters"))
                .singleElement()
                .asString()
                .contains("RetryAttemptsExhausted", "\"approximateInvokeCount\":3");
    }

    @Test
    void aMessageThatAlwaysFailsGoesToTheDeadLetterQueue() {
        stack.write("unreadable", 1);

        assertThat(stack.seen("unreadable")).isEmpty();
        assertThat(messagesIn("holdfast-NotesDeadLetters.fifo")).containsExactly("unreadable INSERT 1");
    }

    @Test
    void aLingeringRunHoldsUpNeitherOtherQueuesNorTheControls() {
        assertThat(stack.http.post("/call/send/WAKE").body()).isEqualTo("done");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> stack.client.run("poller").path("lingering").asInt() == 1);
        stack.write("meanwhile", 1);

        assertThat(stack.seen("meanwhile")).isEqualTo(inserts(1));
        assertThat(stack.client.run("poller").path("source").asText()).isEqualTo("aws.scheduler");
    }

    @Test
    void theClockMovesForHandlersAndChainsTogether() {
        Instant before = handlersTime();
        Instant moved = stack.client.advanceClock(Duration.ofDays(2));
        assertThat(moved).isAfter(before.plus(Duration.ofDays(2)));

        for (String network : List.of("bsc", "ethereum")) {
            DevChain chain = stack.client.chain(network);
            chain.mine(200);
            assertThat(chain.time()).isBetween(moved.minusSeconds(2), handlersTime());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{",
                "{}",
                "{\"advanceSeconds\":-1}",
                "{\"advanceSeconds\":1.5}",
                "{\"advanceSeconds\":1e999999}"
            })
    void theClockRefusesAnythingButWholeSecondsForward(String body) {
        assertThat(stack.http.post("/sandbox/clock", body).expect(400).body()).contains("advanceSeconds");
    }

    @Test
    void runningAFunctionThatDoesNotExistOrFailsSaysSo() {
        assertThat(stack.http.post("/sandbox/run/auditor").expect(404).code()).isEqualTo("unknown_function");
        assertThat(stack.http.post("/sandbox/run/relay").expect(502).code()).isEqualTo("function_failed");
    }

    private Instant handlersTime() {
        return Instant.parse(stack.echo("/echo/x").path("now").asText());
    }

    private void writeUnlessTaken(String topic, int version) {
        try {
            stack.write(topic, version);
        } catch (ConditionalCheckFailedException taken) {
            // Another writer won this version.
        }
    }

    private List<String> messagesIn(String queue) {
        SqsClient sqs = stack.aws.sqs();
        String url = sqs.getQueueUrl(get -> get.queueName(queue)).queueUrl();
        return sqs
                .receiveMessage(
                        receive -> receive.queueUrl(url).maxNumberOfMessages(10).waitTimeSeconds(5))
                .messages()
                .stream()
                .map(Message::body)
                .toList();
    }

    private static List<String> inserts(int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(version -> "INSERT " + version)
                .toList();
    }
}
