package dev.holdfast.store.inbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.journal.Sha256;
import dev.holdfast.store.LocalClients;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import software.amazon.awssdk.services.sqs.SqsClient;
import software.amazon.awssdk.services.sqs.model.Message;
import software.amazon.awssdk.services.sqs.model.QueueAttributeName;
import software.amazon.awssdk.services.sqs.model.SqsException;

/** What the inbox and the relay rely on, on whichever SQS a subclass supplies. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class QueueContract {
    private static final Map<String, String> FIFO = Map.of("FifoQueue", "true");

    private SqsClient sqs;

    abstract URI startServer();

    @BeforeAll
    void connect() {
        sqs = LocalClients.build(SqsClient.builder(), startServer());
    }

    @Test
    void aDeliveryComesBackUntilItIsHandled() {
        String queue = create("inbox", Map.of());
        inbox(queue).queue("delivery-1");

        Message first = receive(queue).get(0);
        assertThat(receive(queue)).isEmpty();
        fail(queue, first);

        assertThat(receive(queue)).extracting(Message::body).containsExactly("delivery-1");
    }

    @Test
    void aDeliveryThatKeepsFailingEndsInTheDeadLetterQueue() {
        String deadLetters = create("dead-letters", Map.of());
        String arn = sqs.getQueueAttributes(
                        get -> get.queueUrl(deadLetters).attributeNames(QueueAttributeName.QUEUE_ARN))
                .attributes()
                .get(QueueAttributeName.QUEUE_ARN);
        String queue = create(
                "failing", Map.of("RedrivePolicy", "{\"deadLetterTargetArn\":\"" + arn + "\",\"maxReceiveCount\":2}"));
        inbox(queue).queue("poison");

        fail(queue, receive(queue).get(0));
        fail(queue, receive(queue).get(0));

        assertThat(receive(queue)).isEmpty();
        assertThat(receive(deadLetters)).extracting(Message::body).containsExactly("poison");
    }

    @Test
    void aMissingQueueIsAnErrorSoThatTheProviderSendsAgain() {
        String queue = create("deleted", Map.of());
        sqs.deleteQueue(delete -> delete.queueUrl(queue));

        assertThatThrownBy(() -> inbox(queue).queue("delivery-1")).isInstanceOf(SqsException.class);
    }

    @Test
    void aJournalsCommitsArriveInOrderAndARepeatIsDropped() {
        String queue = create("ordered.fifo", FIFO);
        for (int version : List.of(1, 2, 2, 3, 1)) relay(queue, "order/0/سفارش ۱", version);

        assertThat(receive(queue)).extracting(Message::body).containsExactly("1", "2", "3");
    }

    @Test
    void aJournalThatIsBeingHandledHoldsUpOnlyItself() {
        String queue = create("grouped.fifo", FIFO);
        relay(queue, "order/0/slow", 1);
        Message inHand = receive(queue).get(0);
        relay(queue, "order/0/slow", 2);
        relay(queue, "order/0/other", 7);

        assertThat(receive(queue)).extracting(Message::body).containsExactly("7");
        sqs.deleteMessage(delete -> delete.queueUrl(queue).receiptHandle(inHand.receiptHandle()));
        assertThat(receive(queue)).extracting(Message::body).containsExactly("2");
    }

    private Inbox inbox(String queue) {
        return new Inbox(() -> null, () -> "unused", () -> sqs, () -> queue);
    }

    /** With ids of the shape that the relay gives them. */
    private void relay(String queue, String journal, int version) {
        String group = Sha256.ofFields(journal);
        var sent = sqs.sendMessageBatch(batch -> batch.queueUrl(queue)
                .entries(entry -> entry.id("0")
                        .messageBody(Integer.toString(version))
                        .messageGroupId(group)
                        .messageDeduplicationId(group + "-" + version)));
        assertThat(sent.failed()).isEmpty();
    }

    private String create(String name, Map<String, String> attributes) {
        return sqs.createQueue(create -> create.queueName(name).attributesWithStrings(attributes))
                .queueUrl();
    }

    private List<Message> receive(String queue) {
        return sqs.receiveMessage(receive ->
                        receive.queueUrl(queue).maxNumberOfMessages(10).waitTimeSeconds(1))
                .messages();
    }

    private void fail(String queue, Message message) {
        sqs.changeMessageVisibility(change ->
                change.queueUrl(queue).receiptHandle(message.receiptHandle()).visibilityTimeout(0));
    }
}
