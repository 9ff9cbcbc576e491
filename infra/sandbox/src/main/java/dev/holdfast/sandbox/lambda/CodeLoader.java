package dev.holdfast.sandbox.lambda;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.serialization.PojoSerializer;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Loads one CodeUri. It sees only the JDK and what Lambda's runtime provides, so a class missing from the jar is missed. */
final class CodeLoader extends URLClassLoader {
    // The events library shares the core package's prefix, but has to come from the jar.
    private static final Pattern CORE =
            Pattern.compile("com\\.amazonaws\\.services\\.lambda\\.runtime\\.(logging\\.)?[^.]+");

    // The serialization library caches event classes by name, so each loader needs a copy of its own.
    private static final URL SERIALIZATION =
            PojoSerializer.class.getProtectionDomain().getCodeSource().getLocation();

    static {
        registerAsParallelCapable();
    }

    CodeLoader(Path code) throws MalformedURLException {
        super(
                String.valueOf(code.getFileName()),
                new URL[] {SERIALIZATION, code.toUri().toURL()},
                getPlatformClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        boolean shared = CORE.matcher(name).matches() || name.equals(PojoSerializer.class.getName());
        return shared ? Context.class.getClassLoader().loadClass(name) : super.loadClass(name, resolve);
    }
}
