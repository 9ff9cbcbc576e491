package dev.holdfast.sandbox.runtime;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.holdfast.sandbox.support.AtomicFiles;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.SandboxException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * What it takes to start a function.
 *
 * @param classPath a jar, or several entries as in {@code java -cp}
 * @param handler as in the template: {@code package.Class::method}
 */
public record FunctionSpec(String classPath, String handler, int timeoutSeconds, Map<String, String> environment) {
    private static final String FILE = "functions.json";

    /** The functions of the sandbox that runs on a data directory, by logical id. Their calls are under its IAM. */
    public static Map<String, FunctionSpec> ofSandbox(Path directory) {
        try {
            return Json.MAPPER.readValue(
                    fileIn(directory).toFile(), new TypeReference<TreeMap<String, FunctionSpec>>() {});
        } catch (IOException e) {
            throw new SandboxException(
                    "No sandbox is running on " + directory + ". Start one with ./holdfast sandbox --data DIR.", e);
        }
    }

    /** Returns the file, for the sandbox to remove when it stops. */
    public static Path publish(Map<String, FunctionSpec> functions, Path directory) {
        AtomicFiles.write(fileIn(directory), Json.MAPPER.valueToTree(functions).toPrettyString() + "\n");
        return fileIn(directory);
    }

    /** Other code in the same environment. */
    public FunctionSpec withCode(String otherClassPath, String otherHandler) {
        return new FunctionSpec(otherClassPath, otherHandler, timeoutSeconds, environment);
    }

    public FunctionSpec withVariable(String name, String value) {
        var variables = new TreeMap<>(environment);
        variables.put(name, value);
        return new FunctionSpec(classPath, handler, timeoutSeconds, variables);
    }

    private static Path fileIn(Path directory) {
        return directory.resolve(FILE);
    }
}
