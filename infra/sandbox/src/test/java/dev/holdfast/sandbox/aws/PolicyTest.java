package dev.holdfast.sandbox.aws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.template.Resource;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'TableName':'keys','Item':{'pk':{'S':'KEY'},'sk':{'S':'-'}}}",
                "{'TableName':'keys','Key':{'pk':{'S':'KEY'}}}",
                "{'TableName':'keys','KeyConditionExpression':'sk = :s AND #p = :p','ExpressionAttributeNames':{'#p':'pk'},"
                        + "'ExpressionAttributeValues':{':s':{'S':'-'},':p':{'S':'KEY'}}}",
                "{'RequestItems':{'keys':[{'PutRequest':{'Item':{'pk':{'S':'own#1'}}}},{'DeleteRequest':{'Key':{'pk':{'S':'KEY'}}}}]}}",
                "{'RequestItems':{'keys':{'Keys':[{'pk':{'S':'KEY'}}]}}}"
            })
    void everyPartitionOfARequestMustBeAnAllowedOne(String request) {
        Policy policy = policy("{'Effect':'Allow','Action':'*','Resource':'*',"
                + "'Condition':{'ForAllValues:StringLike':{'dynamodb:LeadingKeys':['own#*']}}}");

        assertThat(policy.allows("dynamodb:Any", "table", keysOf(request.replace("KEY", "own#2"))))
                .isTrue();
        assertThat(policy.allows("dynamodb:Any", "table", keysOf(request.replace("KEY", "other#2"))))
                .isFalse();
    }

    @Test
    void aDenialCanSpareOneResource() {
        Policy policy = policy(
                "{'Effect':'Allow','Action':'*','Resource':'*'},{'Effect':'Deny','Action':'*','NotResource':'own'}");

        assertThat(policy.allows("sqs:ReceiveMessage", "own", List.of())).isTrue();
        assertThat(policy.allows("sqs:ReceiveMessage", "other", List.of())).isFalse();
    }

    @Test
    void aConditionThatCannotBeCheckedIsRefused() {
        assertThatThrownBy(() -> policy("{'Effect':'Allow','Condition':{'Bool':{'aws:SecureTransport':'true'}}}"))
                .hasMessageContaining("which the sandbox does not know");
    }

    private static List<String> keysOf(String request) {
        return LeadingKeys.of(json(request), Map.of("keys", "pk"));
    }

    private static Policy policy(String statements) {
        return new Policy(
                new Resource("AnyFunction", "", "", "", json("{'Policies':[{'Statement':[" + statements + "]}]}")));
    }

    private static JsonNode json(String text) {
        return Json.parse(text.replace('\'', '"'));
    }
}
