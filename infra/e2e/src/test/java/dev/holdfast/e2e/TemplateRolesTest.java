package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.cli.doctor.Deployment;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.template.Resource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the template promises about who can touch what. */
class TemplateRolesTest {
    private final TemplateFile template = TemplateFile.project();
    private final List<Resource> functions = template.functions();

    @Test
    void noFunctionSharesARoleOrIsGrantedAWildcard() {
        assertThat(functions).noneMatch(function -> function.properties().has("Role"));
        assertThat(functions.stream().flatMap(TemplateRolesTest::grants)).allSatisfy(grant -> {
            assertThat(Json.texts(grant.required("Action"))).noneMatch(action -> action.contains("*"));
            assertThat(Json.texts(grant.required("Resource")))
                    .allMatch(arn -> arn.matches("arn:[^*]+(/@connections/\\*)?"));
        });
    }

    @Test
    void noRoleCanUpdateOrDeleteAJournalItem() {
        assertThat(functions.stream().flatMap(function -> actionsOn(function, "JournalTable")))
                .containsOnly("dynamodb:Query", "dynamodb:Scan", "dynamodb:PutItem");
    }

    @Test
    void onlyTheFunctionsThatDecideCanAppendToAJournal() {
        assertThat(functions.stream()
                        .filter(function -> actionsOn(function, "JournalTable").anyMatch("dynamodb:PutItem"::equals))
                        .map(Resource::id))
                .containsExactlyInAnyOrder(
                        "IntentsFunction",
                        "PayoutsFunction",
                        "InboxFunction",
                        "ReconcilerFunction",
                        "PollerFunction",
                        "AuditorFunction");
    }

    @Test
    void aFunctionIsToldOfExactlyTheSecretsThatItMayRead() {
        assertThat(functions)
                .allSatisfy(function -> assertThat(grants(function)
                                .filter(grant ->
                                        Json.texts(grant.path("Action")).contains("secretsmanager:GetSecretValue"))
                                .flatMap(grant -> Json.texts(grant.path("Resource")).stream()))
                        .as(function.id())
                        .containsExactlyInAnyOrderElementsOf(function.property("Environment")
                                .path("Variables")
                                .valueStream()
                                .map(JsonNode::asText)
                                .filter(value -> value.contains(":secretsmanager:"))
                                .toList()));
    }

    @Test
    void onlyTheFunctionsThatPayOrFollowPayoutsHaveShkeepersLogin() {
        assertThat(functions.stream()
                        .filter(function -> function.property("Environment")
                                .path("Variables")
                                .has("SHKEEPER_LOGIN_SECRET_ID"))
                        .map(Resource::id))
                .containsExactlyInAnyOrder("PayoutsFunction", "InboxFunction", "ReconcilerFunction");
    }

    /** A batch can delete too. */
    @Test
    void noRoleCanDeleteAClaimOnATransfer() {
        assertThat(functions.stream()
                        .flatMap(TemplateRolesTest::grants)
                        .filter(grant ->
                                Json.texts(grant.path("Resource")).stream().anyMatch(arn -> arn.endsWith("KeysTable")))
                        .filter(grant -> Json.texts(grant.path("Action")).stream()
                                .anyMatch(action -> action.matches(".*(Delete|BatchWrite)Item"))))
                .isNotEmpty()
                .allSatisfy(grant -> assertThat(
                                Json.texts(grant.at("/Condition/ForAllValues:StringLike/dynamodb:LeadingKeys")))
                        .isNotEmpty()
                        .noneMatch(glob -> "transfer#bsc".startsWith(glob.replace("*", ""))));
    }

    @Test
    void theFunctionsThatDoctorReadsHaveEverySettingBetweenThem() {
        assertThat(settingsOf(functions.stream().filter(function -> Deployment.FUNCTIONS.contains(function.id()))))
                .isEqualTo(settingsOf(functions.stream()));
    }

    /** For a queue or a stream, SAM adds a managed policy that covers every one in the account. */
    @Test
    void aConsumerIsDeniedEverySourceButItsOwn() {
        for (Resource function : functions) {
            assertThat(TemplateFile.statements(function).stream()
                            .filter(statement ->
                                    statement.path("Effect").asText().equals("Deny"))
                            .map(statement -> statement.path("NotResource").asText()))
                    .as(function.id())
                    .containsExactlyElementsOf(Stream.concat(
                                    function.events("SQS").values().stream()
                                            .map(event -> event.path("Queue").asText()),
                                    function.events("DynamoDB").values().stream()
                                            .map(event -> event.path("Stream").asText()))
                            .toList());
        }
    }

    @Test
    void secretParametersGoOnlyIntoSecrets() {
        JsonNode document = template.document();
        List<String> hidden = document.path("Parameters")
                .propertyStream()
                .filter(parameter -> parameter.getValue().path("NoEcho").asBoolean())
                .map(parameter -> parameter.getKey())
                .toList();
        Stream<JsonNode> visible = Stream.concat(
                Stream.of(document.path("Globals"), document.path("Outputs")),
                document.path("Resources")
                        .valueStream()
                        .filter(resource -> !resource.path("Type").asText().equals(Resource.SECRET)));

        assertThat(visible.flatMap(part -> TemplateFile.references(part).stream()))
                .doesNotContainAnyElementsOf(hidden);
        assertThat((Iterable<String>) document.path("Parameters")::fieldNames)
                .filteredOn(name -> name.matches(".*(Secret|ApiKey|Password|RpcUrls)"))
                .isSubsetOf(hidden);
    }

    @Test
    void theTablesThatDecideAboutMoneyOutliveMistakes() {
        for (String id : List.of("JournalTable", "KeysTable")) {
            JsonNode table = template.document().path("Resources").path(id);
            assertThat(Stream.of(
                                    "/DeletionPolicy",
                                    "/UpdateReplacePolicy",
                                    "/Properties/DeletionProtectionEnabled",
                                    "/Properties/PointInTimeRecoverySpecification/PointInTimeRecoveryEnabled")
                            .map(path -> table.at(path).asText()))
                    .containsExactly("Retain", "Retain", "true", "true");
        }
    }

    private static Set<String> settingsOf(Stream<Resource> functions) {
        return functions
                .flatMap(function ->
                        function.property("Environment").path("Variables").propertyStream())
                .map(Map.Entry::getKey)
                .filter(name -> !name.contains("QUEUE_URL"))
                .collect(Collectors.toSet());
    }

    private static Stream<JsonNode> grants(Resource function) {
        return TemplateFile.statements(function).stream()
                .filter(statement -> statement.path("Effect").asText().equals("Allow"));
    }

    private static Stream<String> actionsOn(Resource function, String table) {
        return grants(function)
                .filter(grant -> Json.texts(grant.path("Resource")).stream().anyMatch(arn -> arn.endsWith(table)))
                .flatMap(grant -> Json.texts(grant.path("Action")).stream());
    }
}
