package dev.holdfast.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Loads its own copy of the core and the simulator, in which each {@link Sabotage} waits behind a system property. One
 * copy serves them all, since loading and warming it up takes longer than finding most faults.
 */
final class Mutant extends ClassLoader {
    private static final int HISTORIES = 1_000;

    /** {@code histories} counts those that were played, the failing one included. */
    record Catch(long seed, int histories, String failure) {}

    private final Set<Patch> applied = ConcurrentHashMap.newKeySet();

    Mutant() {
        super(Mutant.class.getClassLoader());
    }

    /** Plays the seeds that have the features it needs, until one fails as expected. */
    Catch search(Sabotage sabotage) throws ReflectiveOperationException {
        for (Patch patch : sabotage.patches) loadClass(patch.type());
        assertThat(applied).as("the methods patched").containsAll(sabotage.patches);
        int played = 0;
        for (long seed = 1; played < HISTORIES; seed++) {
            if (!Feature.of(seed).containsAll(sabotage.needs)) continue;
            played++;
            Optional<String> failure = play(sabotage, seed).filter(sabotage.caughtAs.asPredicate());
            if (failure.isPresent()) return new Catch(seed, played, failure.get());
        }
        throw new AssertionError(HISTORIES + " histories did not notice " + sabotage);
    }

    Optional<String> play(Sabotage sabotage, long seed) throws ReflectiveOperationException {
        System.setProperty(switchOf(sabotage), "true");
        try {
            Object report = loadClass(Simulation.class.getName())
                    .getMethod("run", long.class, long.class)
                    .invoke(null, seed, 1);
            return ((Optional<?>) report.getClass().getMethod("failure").invoke(report)).map(Object::toString);
        } finally {
            System.clearProperty(switchOf(sabotage));
        }
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("dev.holdfast.")) return super.loadClass(name, resolve);
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) return loaded;
        try (InputStream original = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
            if (original == null) throw new ClassNotFoundException(name);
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
                        for (Sabotage sabotage : Sabotage.values()) {
                            for (Patch patch : sabotage.patches) {
                                if (patch.type().equals(type) && patch.method().equals(method))
                                    code = patched(code, sabotage, patch);
                            }
                        }
                        return code;
                    }
                },
                0);
        return writer.toByteArray();
    }

    private MethodVisitor patched(MethodVisitor code, Sabotage sabotage, Patch patch) {
        applied.add(patch);
        return new MethodVisitor(Opcodes.ASM9, code) {
            @Override
            public void visitCode() {
                super.visitCode();
                Label original = new Label();
                visitLdcInsn(switchOf(sabotage));
                visitMethodInsn(
                        Opcodes.INVOKESTATIC, "java/lang/Boolean", "getBoolean", "(Ljava/lang/String;)Z", false);
                visitJumpInsn(Opcodes.IFEQ, original);
                patch.code().accept(this);
                visitLabel(original);
                visitFrame(Opcodes.F_SAME, 0, null, 0, null);
                // The method may begin with a frame of its own, and one instruction cannot have two.
                visitInsn(Opcodes.NOP);
            }
        };
    }

    private static String switchOf(Sabotage sabotage) {
        return "sabotage." + sabotage;
    }
}
