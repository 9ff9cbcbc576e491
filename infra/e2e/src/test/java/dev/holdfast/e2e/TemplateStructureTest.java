package dev.holdfast.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What would otherwise fail only on AWS, halfway through a deployment. */
class TemplateStructureTest {
    private static final int LONGEST_STACK_NAME = 32;

    private final TemplateFile template = TemplateFile.project();
    private final JsonNode document = template.document();
    private final JsonNode resources = document.path("Resources");

    @Test
    void everyReferenceExistsAndEveryParameterIsUsed() {
        Set<String> named = TemplateFile.references(document).stream()
                .map(TemplateStructureTest::target)
                .collect(Collectors.toSet());
        assertThat(named)
                .allMatch(name -> resources.has(name)
                        || document.path("Parameters").has(name)
                        || name.matches("AWS::(AccountId|Partition|Region|StackName|NoValue)"))
                .containsAll(document.path("Parameters")::fieldNames);

        List<String> conditions = new ArrayList<>();
        document.findValues("Fn::If")
                .forEach(choice -> conditions.add(choice.path(0).asText()));
        resources.forEach(resource -> conditions.addAll(Json.texts(resource.path("Condition"))));
        assertThat(conditions).hasSameElementsAs(document.path("Conditions")::fieldNames);
    }

    @Test
    void nothingDependsOnItselfOnceSamHasExpandedTheFunctions() {
        Map<String, List<String>> needs = new HashMap<>();
        resources.forEachEntry((id, resource) -> {
            if (resource.path("Type").asText().equals(Resource.FUNCTION)) {
                needs(needs, id, document.path("Globals"));
                // An API's definition comes to name its functions. Permissions and mappings only depend on both.
                for (JsonNode event : resource.at("/Properties/Events")) {
                    if (event.path("Type").asText().equals("HttpApi")) {
                        needs.computeIfAbsent(event.at("/Properties/ApiId/Ref").asText(), api -> new ArrayList<>())
                                .add(id);
                    }
                }
            }
            JsonNode own = resource.deepCopy();
            if (own.has("Properties")) own.withObjectProperty("Properties").remove("Events");
            needs(needs, id, own);
        });

        // Whatever waits for nothing is created, until nothing more can be.
        for (boolean progress = true; progress; ) {
            Set<String> waiting = Set.copyOf(needs.keySet());
            progress = needs.values().removeIf(others -> others.stream().noneMatch(waiting::contains));
        }
        assertThat(needs.keySet()).as("resources in or behind a cycle").isEmpty();
    }

    @Test
    void everyHandlerIsInItsJarAndNothingOfTheSandboxOrTheTestsIs() throws IOException {
        for (Resource function : template.functions()) {
            try (JarFile jar = new JarFile(TemplateFile.jarOf(function).toFile())) {
                List<String> entries = jar.stream().map(JarEntry::getName).toList();
                String handler = function.property("Handler").asText().replaceFirst("::.*", "");

                assertThat(entries.contains(handler.replace('.', '/') + ".class"))
                        .as(handler)
                        .isTrue();
                assertThat(
                                entries.stream()
                                        .filter(
                                                name -> name.matches(
                                                        "dev/holdfast/(sandbox|servers|faults|simulator|cli|e2e|contracts)/.*"
                                                                + "|dev/holdfast/.*(Test|Contract)(\\$.*)?\\.class"
                                                                + "|org/(junit|assertj|testcontainers|elasticmq|eclipse/jetty)/.*|playground/.*")))
                        .as(jar.getName())
                        .isEmpty();
            }
        }
    }

    @Test
    void theStackIsWithinCloudFormationsLimits() {
        int generated = template.functions().stream()
                // A role, a version, an alias and an invoke configuration, and for each event at most two more.
                .mapToInt(function -> 4 + 2 * function.property("Events").size())
                .sum();

        assertThat(resources.size() + generated).isLessThanOrEqualTo(500);
        assertThat(document.path("Parameters").size()).isLessThanOrEqualTo(200);
    }

    @Test
    void aPermissionPerRouteFitsInAFunctionsResourcePolicy() {
        String stack = "s".repeat(LONGEST_STACK_NAME);
        String account = ":ap-southeast-2:123456789012:";
        for (Resource function : template.functions()) {
            StringBuilder policy =
                    new StringBuilder("{\"Version\":\"2012-10-17\",\"Id\":\"default\",\"Statement\":[]}");
            function.events("HttpApi")
                    .forEach((name, route) -> policy.append("""
                    {"Sid":"%s-%s%sPermission-123456789012","Effect":"Allow",\
                    "Principal":{"Service":"apigateway.amazonaws.com"},"Action":"lambda:InvokeFunction",\
                    "Resource":"arn:aws:lambda%sfunction:%s:live",\
                    "Condition":{"ArnLike":{"AWS:SourceArn":"arn:aws:execute-api%s1234567890/*/%s%s"}}},""".formatted(
                                    stack,
                                    function.id(),
                                    name,
                                    account,
                                    "f".repeat(64),
                                    account,
                                    route.path("Method").asText(),
                                    route.path("Path").asText())));

            assertThat(policy.length()).as(function.id()).isLessThanOrEqualTo(20 * 1024);
        }
    }

    @Test
    void everyEnvironmentLeavesRoomForTheOperatorsLists() {
        for (Resource function : template.functions()) {
            JsonNode variables = function.property("Environment").path("Variables");
            // Real names are longer than the sandbox's, by the stack's name, a random suffix and a region.
            long names = variables
                    .valueStream()
                    .flatMap(value -> Stream.of(value.asText().split(",", -1)))
                    .filter(value -> value.contains("holdfast-"))
                    .count();

            assertThat(variables.toString().getBytes(UTF_8).length + names * (LONGEST_STACK_NAME + 30))
                    .as(function.id())
                    .isLessThanOrEqualTo(4096 - 1500);
        }
    }

    @Test
    void noTwoRoutesHaveTheSameShape() {
        assertThat(template.functions().stream()
                        .flatMap(function -> function.events("HttpApi").values().stream())
                        .map(route -> route.path("Method").asText()
                                + route.path("Path").asText().replaceAll("\\{\\w+}", "{}")))
                .doesNotHaveDuplicates();
    }

    @Test
    void everyTriggerReachesASnapshotThatHasTheCurrentSettings() {
        assertThat(template.functions()).allSatisfy(function -> {
            assertThat(function.properties().at("/SnapStart/ApplyOn").asText()).isEqualTo("PublishedVersions");
            assertThat(function.property("AutoPublishAlias").asText()).isEqualTo("live");
            assertThat(TemplateFile.references(resources.at("/" + function.id() + "/Properties/VersionDescription")))
                    .containsExactly("SettingsRevision");
        });
        // SAM points events at the alias. What is wired by hand must name it, except an alarm, which calls nothing.
        assertThat(resources
                        .valueStream()
                        .filter(resource -> !resource.path("Type").asText().equals("AWS::CloudWatch::Alarm"))
                        .flatMap(resource -> TemplateFile.references(resource).stream()))
                .filteredOn(name ->
                        resources.path(target(name)).path("Type").asText().equals(Resource.FUNCTION))
                .isNotEmpty()
                .allMatch(name -> name.endsWith(".Alias"));
    }

    @Test
    void schedulesAreNamedAfterTheStackSoThatTwoStacksCanShareAnAccount() {
        assertThat(template.functions().stream()
                        .flatMap(function -> function.events("ScheduleV2").values().stream())
                        .map(schedule -> schedule.path("Name").asText()))
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("holdfast-[\\w-]{1,31}"));
    }

    @Test
    void aQueueHidesAMessageForLongerThanItsFunctionCanRun() {
        Map<String, Resource> queues =
                template.all(Resource.QUEUE).stream().collect(Collectors.toMap(Resource::arn, queue -> queue));
        for (Resource function : template.functions()) {
            function.events("SQS")
                    .values()
                    .forEach(event -> assertThat(queues.get(event.path("Queue").asText())
                                    .property("VisibilityTimeout")
                                    .asInt())
                            .isGreaterThanOrEqualTo(
                                    6 * function.property("Timeout").asInt()));
        }
    }

    @Test
    void theConfigurationPageHasEveryParameterWithItsDefault() throws IOException {
        Map<String, String> documented = new HashMap<>();
        for (String line : Files.readAllLines(ProjectRoot.find().resolve("docs/configuration.md"))) {
            if (!line.startsWith("| `")) continue;
            String[] cells = line.split("\\|", -1);
            List<String> names = Pattern.compile("`(\\w+)`")
                    .matcher(cells[1])
                    .results()
                    .map(name -> name.group(1))
                    .toList();
            String[] defaults = cells[2].replace("`", "").strip().split(", ", -1);
            for (int i = 0; i < names.size(); i++)
                documented.put(names.get(i), defaults[Math.min(i, defaults.length - 1)]);
        }
        Map<String, String> declared = new HashMap<>();
        template.document()
                .path("Parameters")
                .forEachEntry((name, rules) ->
                        declared.put(name, rules.path("Default").asText("required")));

        assertThat(documented).containsExactlyInAnyOrderEntriesOf(declared);
    }

    @Test
    void everyAlarmNotifiesIsOnTheDashboardAndHasARunbookEntry() throws IOException {
        List<Resource> alarms = template.all("AWS::CloudWatch::Alarm");
        JsonNode dashboard = Json.parse(template.all("AWS::CloudWatch::Dashboard")
                .get(0)
                .property("DashboardBody")
                .asText()
                .getBytes(UTF_8));

        assertThat(alarms).allMatch(alarm -> !alarm.property("AlarmActions").isEmpty());
        assertThat(Json.texts(dashboard.findPath("alarms")))
                .containsExactlyInAnyOrderElementsOf(
                        alarms.stream().map(Resource::arn).toList());
        assertThat(Files.readAllLines(ProjectRoot.find().resolve("docs/runbook.md")).stream()
                        .filter(line -> line.matches("### \\w+Alarm"))
                        .map(line -> line.substring(4)))
                .containsExactlyInAnyOrderElementsOf(
                        alarms.stream().map(Resource::id).toList());
        for (String queue : (Iterable<String>) resources::fieldNames) {
            if (queue.endsWith("DeadLetters"))
                assertThat(TemplateFile.references(resources.path(queue + "Alarm")))
                        .contains(queue + ".QueueName");
        }
    }

    @Test
    void everyMetricThatAnAlarmWatchesIsOneThatAFunctionEmits() throws IOException {
        StringBuilder source = new StringBuilder();
        try (Stream<Path> files = Files.walk(ProjectRoot.find().resolve("functions"))) {
            for (Path file : files.filter(path -> path.toString().matches(".*/src/main/.*\\.java"))
                    .toList()) {
                source.append(Files.readString(file).replaceAll("\\s", ""));
            }
        }

        assertThat(resources.findParents("Namespace").stream()
                        .filter(metric -> metric.path("Namespace").asText().equals("Holdfast"))
                        .map(metric -> metric.path("MetricName").asText()))
                .contains("StuckPayouts")
                .allMatch(name -> source.indexOf(".metric(\"" + name + "\"") >= 0);
    }

    private static void needs(Map<String, List<String>> needs, String id, JsonNode declaration) {
        List<String> others = needs.computeIfAbsent(id, key -> new ArrayList<>());
        TemplateFile.references(declaration).forEach(name -> others.add(target(name)));
    }

    private static String target(String reference) {
        return reference.replaceFirst("\\..*", "");
    }
}
