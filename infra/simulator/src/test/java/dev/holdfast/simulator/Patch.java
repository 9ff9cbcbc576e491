package dev.holdfast.simulator;

import java.util.function.Consumer;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Code that runs at the start of a method of the core, and mostly returns in its place. */
record Patch(String type, String method, Consumer<MethodVisitor> code) {
    /** {@code where} is a class below {@code dev.holdfast.core}, a {@code #} and a method. */
    static Patch of(String where, Consumer<MethodVisitor> code) {
        int hash = where.indexOf('#');
        return new Patch("dev.holdfast.core." + where.substring(0, hash), where.substring(hash + 1), code);
    }

    static Patch skip(String where) {
        return of(where, code -> code.visitInsn(Opcodes.RETURN));
    }

    static Patch always(String where, boolean result) {
        return of(where, code -> {
            code.visitInsn(result ? Opcodes.ICONST_1 : Opcodes.ICONST_0);
            code.visitInsn(Opcodes.IRETURN);
        });
    }

    /** In an instance method, {@code this} has slot 0. */
    static Patch returnArgument(String where, int slot) {
        return of(where, code -> {
            code.visitVarInsn(Opcodes.ALOAD, slot);
            code.visitInsn(Opcodes.ARETURN);
        });
    }

    /** Returns what a static factory without parameters makes. */
    static Patch returnNew(String where, Class<?> type, String factory) {
        return of(where, code -> {
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC,
                    Type.getInternalName(type),
                    factory,
                    "()" + Type.getDescriptor(type),
                    type.isInterface());
            code.visitInsn(Opcodes.ARETURN);
        });
    }
}
