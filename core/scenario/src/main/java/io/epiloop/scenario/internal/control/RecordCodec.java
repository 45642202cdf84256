package io.epiloop.scenario.internal.control;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a tree of records into Base64 text and back. The declared types alone say what is read, so the text names no
 * class. It starts with a hash of those declarations, so that a release with other records refuses it.
 */
final class RecordCodec {
    private static final ClassValue<RecordComponent[]> COMPONENTS = new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
            return type.getRecordComponents();
        }
    };

    private final ExprCodec expressions = new ExprCodec();

    private RecordCodec() {}

    static String encode(Record value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeInt(declaration(value.getClass()).hashCode());
            new RecordCodec().write(value, value.getClass(), out);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    static <T extends Record> T decode(String text, Class<T> type) {
        try (DataInputStream in =
                new DataInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(text)))) {
            if (in.readInt() != declaration(type).hashCode()) {
                throw new IllegalArgumentException(
                        "the settings come from another release; run the same release of the worker and the controller");
            }
            return type.cast(Objects.requireNonNull(new RecordCodec().read(type, in)));
        } catch (IOException | ReflectiveOperationException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("the settings are damaged", e);
        }
    }

    private static String declaration(Type type) {
        if (type instanceof ParameterizedType generic) {
            return declarations(Stream.of(generic.getActualTypeArguments()));
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isEnum() || plain == Expr.class) {
            return Arrays.toString(plain.isEnum() ? plain.getEnumConstants() : Op.values());
        }
        if (plain.isRecord()) {
            return declarations(Stream.of(COMPONENTS.get(plain)).map(RecordComponent::getGenericType));
        }
        return plain.isInterface() ? declarations(cases(plain).stream()) : plain.getName();
    }

    private static String declarations(Stream<? extends Type> types) {
        return types.map(RecordCodec::declaration).collect(Collectors.joining(",", "(", ")"));
    }

    private static List<Class<?>> cases(Class<?> sealed) {
        return Stream.of(sealed.getPermittedSubclasses())
                .sorted(Comparator.comparing(Class::getName))
                .toList();
    }

    private void write(@Nullable Object value, Type type, DataOutputStream out)
            throws IOException, ReflectiveOperationException {
        if (!(type instanceof Class<?> plain && plain.isPrimitive())) {
            out.writeBoolean(value != null);
        }
        if (value instanceof Expr expr) {
            expressions.write(expr, out);
        } else if (value instanceof Integer whole) {
            ExprCodec.writeWhole(whole, out);
        } else if (value instanceof Double number) {
            out.writeDouble(number);
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else if (value instanceof String text) {
            out.writeUTF(text);
        } else if (value instanceof double[] numbers) {
            ExprCodec.writeNumbers(numbers, out);
        } else if (value instanceof Enum<?> constant) {
            out.write(List.of(constant.getDeclaringClass().getEnumConstants()).indexOf(constant));
        } else if (value instanceof List<?> list) {
            ExprCodec.writeWhole(list.size(), out);
            for (Object item : list) {
                write(item, argument(type, 0), out);
            }
        } else if (value instanceof Map<?, ?> map) {
            ExprCodec.writeWhole(map.size(), out);
            for (Map.Entry<?, ?> entry : new TreeMap<>(map).entrySet()) {
                write(entry.getKey(), argument(type, 0), out);
                write(entry.getValue(), argument(type, 1), out);
            }
        } else if (value != null) {
            if (type instanceof Class<?> declared && declared.isInterface()) {
                out.write(cases(declared).indexOf(value.getClass()));
            }
            for (RecordComponent component : COMPONENTS.get(value.getClass())) {
                write(component.getAccessor().invoke(value), component.getGenericType(), out);
            }
        }
    }

    private @Nullable Object read(Type type, DataInputStream in) throws IOException, ReflectiveOperationException {
        Class<?> plain = (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
        if (!plain.isPrimitive() && !in.readBoolean()) {
            return null;
        } else if (plain == Expr.class) {
            return expressions.read(in);
        } else if (plain == int.class || plain == Integer.class) {
            return ExprCodec.readWhole(in);
        } else if (plain == double.class) {
            return in.readDouble();
        } else if (plain == boolean.class) {
            return in.readBoolean();
        } else if (plain == String.class) {
            return in.readUTF();
        } else if (plain == double[].class) {
            return ExprCodec.readNumbers(in);
        } else if (plain.isEnum()) {
            return plain.getEnumConstants()[in.readUnsignedByte()];
        } else if (plain == List.class) {
            List<@Nullable Object> list = new ArrayList<>();
            for (int left = ExprCodec.readLength(in); left > 0; left--) {
                list.add(read(argument(type, 0), in));
            }
            return list;
        } else if (plain == Map.class) {
            Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
            for (int left = ExprCodec.readLength(in); left > 0; left--) {
                map.put(read(argument(type, 0), in), read(argument(type, 1), in));
            }
            return map;
        }
        return readRecord(plain.isInterface() ? cases(plain).get(in.readUnsignedByte()) : plain, in);
    }

    private Object readRecord(Class<?> type, DataInputStream in) throws IOException, ReflectiveOperationException {
        RecordComponent[] components = COMPONENTS.get(type);
        @Nullable Object[] values = new Object[components.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = read(components[i].getGenericType(), in);
        }
        return type.getConstructor(
                        Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new))
                .newInstance(values);
    }

    private static Type argument(Type generic, int position) {
        return ((ParameterizedType) generic).getActualTypeArguments()[position];
    }
}
