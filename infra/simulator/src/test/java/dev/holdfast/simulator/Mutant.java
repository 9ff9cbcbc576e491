package dev.holdfast.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Loads its own copy of the core and the simulator, with the bodies of some methods replaced. */
final class Mutant extends ClassLoader {
    private static final long HISTORIES = 500;

    private final Map<String, Consumer<MethodVisitor>> bodies = new HashMap<>();
    private final Set<String> replaced = ConcurrentHashMap.newKeySet();

    Mutant() {
        super(Mutant.class.getClassLoader());
    }

    Mutant replace(String type, String method, Consumer<MethodVisitor> body) {
        bodies.put(type + "." + method, body);
        return this;
    }

    Mutant empty(String type, String method) {
        return replace(type, method, code -> code.visitInsn(Opcodes.RETURN));
    }

    String firstFailure() throws ReflectiveOperationException {
        return firstFailureOf("");
    }

    /** The first failure that mentions {@code kind}. Its printed seed must bring it back, and pass unharmed. */
    String firstFailureOf(String kind) throws ReflectiveOperationException {
        for (long seed = 1; seed <= HISTORIES; ) {
            String failure = failure(seed, HISTORIES - seed + 1).orElse(null);
            assertThat(replaced).as("the methods replaced").isEqualTo(bodies.keySet());
            if (failure == null) break;
            long printed = Long.parseLong(failure.replaceFirst("(?s)Seed (\\d+) .*", "$1"));
            if (failure.contains(kind)) {
                assertThat(failure(printed, 1)).contains(failure);
                assertThat(Simulation.run(printed, 1).failure()).isEmpty();
                return failure;
            }
            seed = printed + 1;
        }
        throw new AssertionError(HISTORIES + " histories did not notice " + bodies.keySet());
    }

    private Optional<String> failure(long firstSeed, long histories) throws ReflectiveOperationException {
        Object report = loadClass(Simulation.class.getName())
                .getMethod("run", long.class, long.class)
                .invoke(null, firstSeed, histories);
        return ((Optional<?>) report.getClass().getMethod("failure").invoke(report)).map(Object::toString);
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("dev.holdfast.")) return super.loadClass(name, resolve);
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) return loaded;
        try (InputStream original = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
            byte[] bytes = mutate(name, new ClassReader(original));
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException unreadable) {
            throw new ClassNotFoundException(name, unreadable);
        }
    }

    private byte[] mutate(String type, ClassReader reader) {
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String method, String descriptor, String signature, String[] thrown) {
                        MethodVisitor code = super.visitMethod(access, method, descriptor, signature, thrown);
                        Consumer<MethodVisitor> body = bodies.get(type + "." + method);
                        if (body == null) return code;
                        replaced.add(type + "." + method);
                        code.visitCode();
                        body.accept(code);
                        code.visitMaxs(0, 0);
                        code.visitEnd();
                        return null;
                    }
                },
                0);
        return writer.toByteArray();
    }
}
