package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.SandboxValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The parameters that CloudFormation would refuse, by the template's Rules and patterns. */
class TemplateRulesTest {
    private final TemplateFile template = TemplateFile.project();

    @Test
    void aWalletNodesAndASecretAreEnough() {
        assertThat(refusals(Map.of())).isEmpty();
        assertThat(refusals(Map.of("JwtSecret", "", "JwksUrl", "https://issuer.example/keys")))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"EscrowWallet", "FeeWallet"})
    void anvilsAccountsAreRefused(String wallet) {
        for (String account : SandboxValues.PUBLIC_ACCOUNTS) {
            assertThat(refusals(Map.of(wallet, account))).containsExactly("WalletsAreNotPublic");
            assertThat(refusals(Map.of(wallet, account.toLowerCase(Locale.ROOT))))
                    .containsExactly("WalletsAreNotPublic");
            assertThat(refusals(Map.of(wallet, "0x" + account.substring(2).toUpperCase(Locale.ROOT))))
                    .containsExactly("WalletsAreNotPublic");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "JwtSecret",
                "ShkeeperApiKey",
                "ShkeeperPassword",
                "ShkeeperWebhookSecret",
                "ShkeeperPreviousWebhookSecret",
                "RequestNetworkApiKey",
                "RequestNetworkClientId",
                "RequestNetworkWebhookSecret"
            })
    void aSandboxsSecretIsRefused(String parameter) {
        assertThat(refusals(Map.of(parameter, SandboxValues.SECRET_PREFIX + "x".repeat(40))))
                .containsExactly(parameter);
        assertThat(refusals(Map.of(parameter, "x".repeat(40)))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "JwtSecret, '', SomebodyCanSignIn",
        "JwtSecret, none, SomebodyCanSignIn",
        "JwtSecret, short, JwtSecret",
        "RpcUrls, '', RpcUrls",
        "MarketplaceWebhookUrl, https://shop.example/hooks, WebhooksAreSigned",
        "ShkeeperUrl, https://keeper.example, ShkeeperHasAKey",
        "RequestNetworkUrl, https://request.example, RequestNetworkHasAKey",
        "DefaultProvider, shkeeper, ChosenProvidersHaveUrls",
        "SecondProvider, request.network, ChosenProvidersHaveUrls"
    })
    void aStackThatCouldNotWorkIsRefused(String parameter, String value, String refusal) {
        assertThat(refusals(Map.of(parameter, value))).containsExactly(refusal);
    }

    /** {@code sam deploy --guided} asks again for as long as a hidden answer is empty. */
    @Test
    void noneForAnOptionalSecretIsTheSameAsLeavingItEmpty() {
        Map<String, String> none = new HashMap<>(Map.of("JwksUrl", "https://issuer.example/keys"));
        Map<String, String> empty = new HashMap<>(none);
        template.document().path("Parameters").forEachEntry((name, rules) -> {
            if (rules.path("NoEcho").asBoolean() && rules.has("Default")) {
                none.put(name, "none");
                empty.put(name, "");
            }
        });

        assertThat(refusals(none)).isEmpty();
        assertThat(template.stack(none).resources(Resource.SECRET))
                .isEqualTo(template.stack(empty).resources(Resource.SECRET))
                .as("Secrets Manager refuses an empty secret")
                .allMatch(secret -> secret.properties().has("GenerateSecretString")
                        || !secret.property("SecretString").asText().isEmpty());
    }

    private List<String> refusals(Map<String, String> chosen) {
        Map<String, String> values = template.values(chosen);
        List<String> refusals = new ArrayList<>();
        template.document().path("Parameters").forEachEntry((name, rules) -> {
            if (!values.get(name).matches(rules.path("AllowedPattern").asText(".*"))) refusals.add(name);
        });
        template.document().path("Rules").forEachEntry((name, rule) -> {
            boolean applies = !rule.has("RuleCondition") || holds(rule.path("RuleCondition"), values);
            if (applies
                    && !rule.path("Assertions").valueStream().allMatch(each -> holds(each.path("Assert"), values))) {
                refusals.add(name);
            }
        });
        return refusals;
    }

    private static boolean holds(JsonNode call, Map<String, String> values) {
        String function = call.fieldNames().next();
        JsonNode arguments = call.path(function);
        return switch (function) {
            case "Fn::Not" -> !holds(arguments.path(0), values);
            case "Fn::And" -> arguments.valueStream().allMatch(each -> holds(each, values));
            case "Fn::Or" -> arguments.valueStream().anyMatch(each -> holds(each, values));
            case "Fn::Equals" -> text(arguments.path(0), values).equals(text(arguments.path(1), values));
            case "Fn::Contains" -> Json.texts(arguments.path(0)).contains(text(arguments.path(1), values));
            default -> throw new AssertionError(function + " is not known to work in a rule");
        };
    }

    private static String text(JsonNode value, Map<String, String> values) {
        return value.isTextual()
                ? value.asText()
                : values.get(value.required("Ref").asText());
    }
}
