package io.epiloop.engine.internal.compartment.codegen;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import io.epiloop.engine.internal.compartment.codegen.LoopPlan.Step;
import io.epiloop.expression.Op;
import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Writes a stage of a {@link LoopPlan} as a hidden class, with one call of the Vector API for each step. */
final class StageWriter {
    private static final String API = "jdk/incubator/vector/";
    private static final String DOUBLES = API + "DoubleVector";
    private static final String LONGS = API + "LongVector";
    private static final String OPERATORS = API + "VectorOperators";
    private static final String SPECIES = "L" + API + "VectorSpecies;";
    private static final String VECTOR = "L" + API + "Vector;";
    private static final String MASK = "L" + API + "VectorMask;";
    private static final String RESULT = "L" + DOUBLES + ";";

    /** The compiler inlines a shorter method into its caller, where too little of its budget may be left for the vectors. */
    private static final int FEWEST_BYTES = 326;

    // The method's local variables. The plan's registers follow.
    private static final int CELLS = 1;
    private static final int BASE = 2;
    private static final int INDEX = 3;
    private static final int END = 4;
    private static final int LANE = 5;

    private final MethodVisitor code;
    private final Map<Integer, Integer> locals = new HashMap<>();

    private StageWriter(MethodVisitor code) {
        this.code = code;
    }

    static Stage write(List<Step> steps, int lanes, int width) {
        String object = Type.getInternalName(Object.class);
        String stage = Type.getInternalName(Stage.class);
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        type.visit(V17, ACC_FINAL | ACC_SUPER, stage + "OfModel", null, object, new String[] {stage});
        MethodVisitor constructor = type.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null);
        constructor.visitVarInsn(ALOAD, 0);
        constructor.visitMethodInsn(INVOKESPECIAL, object, "<init>", "()V", false);
        constructor.visitInsn(RETURN);
        constructor.visitMaxs(0, 0);
        new StageWriter(type.visitMethod(ACC_PUBLIC, "run", "([DIII)V", null, null)).loop(steps, lanes, width);
        try {
            return MethodHandles.lookup()
                    .defineHiddenClass(type.toByteArray(), true)
                    .lookupClass()
                    .asSubclass(Stage.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the generated event loop cannot be loaded", e);
        }
    }

    private void loop(List<Step> steps, int lanes, int width) {
        for (int i = 0; i < FEWEST_BYTES; i++) {
            code.visitInsn(NOP);
        }
        Label top = new Label();
        Label done = new Label();
        code.visitLabel(top);
        code.visitVarInsn(ILOAD, INDEX);
        code.visitVarInsn(ILOAD, END);
        code.visitJumpInsn(IF_ICMPGE, done);
        code.visitVarInsn(ILOAD, INDEX);
        code.visitVarInsn(ILOAD, BASE);
        code.visitInsn(ISUB);
        code.visitLdcInsn(lanes - 1);
        code.visitInsn(IAND);
        code.visitVarInsn(ILOAD, BASE);
        code.visitInsn(IADD);
        code.visitVarInsn(ISTORE, LANE);
        steps.forEach(this::step);
        code.visitIincInsn(INDEX, width);
        code.visitJumpInsn(GOTO, top);
        code.visitLabel(done);
        code.visitInsn(RETURN);
        code.visitMaxs(0, 0);
    }

    private void step(Step step) {
        if (step instanceof LoopPlan.Load load) {
            code.visitFieldInsn(GETSTATIC, DOUBLES, "SPECIES_PREFERRED", SPECIES);
            address(load.place());
            code.visitMethodInsn(INVOKESTATIC, DOUBLES, "fromArray", "(" + SPECIES + "[DI)" + RESULT, false);
            keep(load.target());
        } else if (step instanceof LoopPlan.Store store) {
            push(store.source());
            address(store.place());
            call("intoArray", "([DI)V");
        } else if (step instanceof LoopPlan.Compare compare) {
            push(compare.a());
            String comparison = "L" + OPERATORS + "$Comparison;";
            code.visitFieldInsn(GETSTATIC, OPERATORS, nameOf(compare.op()), comparison);
            push(compare.b());
            call("compare", "(" + comparison + VECTOR + ")" + MASK);
            keep(compare.target());
        } else if (step instanceof LoopPlan.Blend blend) {
            push(blend.otherwise());
            push(blend.then());
            push(blend.mask());
            call("blend", "(" + VECTOR + MASK + ")" + RESULT);
            keep(blend.target());
        } else if (step instanceof LoopPlan.Arithmetic arithmetic) {
            arithmetic(arithmetic);
        } else if (step instanceof LoopPlan.Unpack unpack) {
            unpack(unpack);
        }
    }

    private void unpack(LoopPlan.Unpack step) {
        String longs = "L" + LONGS + ";";
        String binary = "L" + OPERATORS + "$Binary;";
        push(step.word());
        call("reinterpretAsLongs", "()" + longs);
        code.visitFieldInsn(GETSTATIC, OPERATORS, "LSHL", binary);
        code.visitLdcInsn((long) step.shift());
        code.visitMethodInsn(INVOKEVIRTUAL, LONGS, "lanewise", "(" + binary + "J)" + longs, false);
        code.visitLdcInsn(3L << 62);
        code.visitMethodInsn(INVOKEVIRTUAL, LONGS, "and", "(J)" + longs, false);
        code.visitMethodInsn(INVOKEVIRTUAL, LONGS, "reinterpretAsDoubles", "()" + RESULT, false);
        code.visitLdcInsn(0.5);
        call("mul", "(D)" + RESULT);
        keep(step.target());
    }

    private void arithmetic(LoopPlan.Arithmetic step) {
        boolean isUnary = step.op() == Op.NEGATE || step.op() == Op.ABS || step.op() == Op.SQRT;
        push(step.a());
        if (!isUnary) {
            push(step.b());
        }
        call(nameOf(step.op()), "(" + (isUnary ? "" : VECTOR) + ")" + RESULT);
        keep(step.target());
    }

    /** The Vector API's method or comparison. */
    private static String nameOf(Op op) {
        return switch (op) {
            case ADD -> "add";
            case SUBTRACT -> "sub";
            case MULTIPLY -> "mul";
            case DIVIDE -> "div";
            case NEGATE -> "neg";
            case MIN -> "min";
            case MAX -> "max";
            case ABS -> "abs";
            case SQRT -> "sqrt";
            case LESS -> "LT";
            case LESS_OR_EQUAL -> "LE";
            case GREATER -> "GT";
            case GREATER_OR_EQUAL -> "GE";
            case EQUAL -> "EQ";
            case NOT_EQUAL -> "NE";
            default -> throw new IllegalArgumentException(op + " has no vector form");
        };
    }

    /** Pushes the array and an index. */
    private void address(LoopPlan.Place place) {
        code.visitVarInsn(ALOAD, CELLS);
        code.visitVarInsn(
                ILOAD,
                switch (place.spread()) {
                    case BY_EVENT -> INDEX;
                    case BY_LANE -> LANE;
                    case CONSTANT -> BASE;
                });
        code.visitLdcInsn(place.offset());
        code.visitInsn(IADD);
    }

    private void call(String method, String descriptor) {
        code.visitMethodInsn(INVOKEVIRTUAL, DOUBLES, method, descriptor, false);
    }

    private void push(int register) {
        code.visitVarInsn(ALOAD, Objects.requireNonNull(locals.get(register)));
    }

    private void keep(int register) {
        int local = LANE + 1 + locals.size();
        locals.put(register, local);
        code.visitVarInsn(ASTORE, local);
    }
}
