package dev.holdfast.servers;

import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeDefinition;
import software.amazon.awssdk.services.dynamodb.model.BillingMode;
import software.amazon.awssdk.services.dynamodb.model.KeySchemaElement;
import software.amazon.awssdk.services.dynamodb.model.KeyType;
import software.amazon.awssdk.services.dynamodb.model.ScalarAttributeType;

/** Tables with the template's keys, for tests and benchmarks that need no stack around them. */
public final class EmptyTables {
    private EmptyTables() {}

    public static void createJournal(DynamoDbClient dynamo, String name) {
        create(dynamo, name, "journal", "version", ScalarAttributeType.N);
    }

    /** The keys and the views have the same shape. */
    public static void createRows(DynamoDbClient dynamo, String name) {
        create(dynamo, name, "pk", "sk", ScalarAttributeType.S);
    }

    private static void create(
            DynamoDbClient dynamo, String name, String partition, String sort, ScalarAttributeType sortType) {
        dynamo.createTable(table -> table.tableName(name)
                .billingMode(BillingMode.PAY_PER_REQUEST)
                .attributeDefinitions(attribute(partition, ScalarAttributeType.S), attribute(sort, sortType))
                .keySchema(key(partition, KeyType.HASH), key(sort, KeyType.RANGE)));
        dynamo.waiter().waitUntilTableExists(table -> table.tableName(name));
    }

    private static AttributeDefinition attribute(String name, ScalarAttributeType type) {
        return AttributeDefinition.builder()
                .attributeName(name)
                .attributeType(type)
                .build();
    }

    private static KeySchemaElement key(String name, KeyType type) {
        return KeySchemaElement.builder().attributeName(name).keyType(type).build();
    }
}
