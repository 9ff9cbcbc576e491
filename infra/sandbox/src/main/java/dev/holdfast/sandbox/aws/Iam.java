package dev.holdfast.sandbox.aws;

import dev.holdfast.sandbox.lambda.LambdaFunction;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.support.Requests;
import dev.holdfast.sandbox.template.Account;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.Stack;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Request;

/** Tells callers apart by access key. A key that belongs to no function is an operator's, and may do anything. */
public final class Iam {
    private static final Pattern ACCESS_KEY = Pattern.compile("Credential=([^/]+)/");

    private final Map<String, Role> roles = new HashMap<>();
    private final Log log;

    public Iam(Stack stack, Log log) {
        this.log = log;
        for (Resource function : stack.resources(Resource.FUNCTION)) {
            roles.put(LambdaFunction.accessKey(function), new Role(function.id(), new Policy(function)));
        }
    }

    /** Why the caller may not do this, or nothing if it may. Refusals are logged, since a handler may swallow them. */
    public Optional<String> refusal(Request request, String action, List<String> arns, List<String> leadingKeys) {
        Matcher key = ACCESS_KEY.matcher(Requests.header(request, "Authorization"));
        Role role = key.find() ? roles.get(key.group(1)) : null;
        if (role == null) return Optional.empty();
        for (String arn : arns) {
            if (role.policy().allows(action, arn, leadingKeys)) continue;
            String reason = "User: arn:aws:sts::%s:assumed-role/%sRole is not authorized to perform: %s on resource: %s"
                    .formatted(Account.ID, role.function(), action, arn);
            log.problem(role.function(), reason);
            return Optional.of(reason);
        }
        return Optional.empty();
    }

    private record Role(String function, Policy policy) {}
}
