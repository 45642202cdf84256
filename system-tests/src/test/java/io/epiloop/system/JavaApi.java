package io.epiloop.system;

import com.google.protobuf.Descriptors;
import com.google.protobuf.Message;
import com.google.protobuf.MessageOrBuilder;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Describes what Java programs may rely on, as one line for each promise. A later release keeps a promise if it gives
 * the same line. Types under {@code internal}, and members that mention one, are not offered.
 */
final class JavaApi {
    private JavaApi() {}

    /** Prints the promises of the epiloop on the class path. */
    public static void main(String[] arguments) {
        promises().forEach(System.out::println);
    }

    static List<Class<?>> offeredTypes() {
        return new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("io.epiloop").stream()
                        .filter(type -> !type.getPackageName().contains(".internal"))
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(type -> isPublic(type) && !type.isSynthetic())
                        .toList();
    }

    static SortedSet<String> promises() {
        return offeredTypes().stream().flatMap(JavaApi::promises).collect(Collectors.toCollection(TreeSet::new));
    }

    static Stream<String> promises(Class<?> type) {
        return (MessageOrBuilder.class.isAssignableFrom(type) ? fieldsOfMessage(type) : members(type))
                .filter(line -> !line.contains(".internal."))
                .map(line ->
                        (type.getName() + ": " + line).replaceAll("\\b(java\\.lang|java\\.util|io\\.epiloop)\\.", ""));
    }

    private static boolean isPublic(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
    }

    private static Stream<String> members(Class<?> type) {
        boolean isOpen = !Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum();
        return Stream.of(
                        Stream.of(type.isInterface() ? "interface" : type.isRecord() ? "record" : "class"),
                        Stream.concat(
                                        Stream.ofNullable(type.getGenericSuperclass()),
                                        Arrays.stream(type.getGenericInterfaces()))
                                .map(Type::getTypeName)
                                .filter(name -> !name.matches("java\\.lang\\.(Object|Record)"))
                                .map(name -> "is a " + name),
                        isOpen
                                ? Stream.of("can be extended by implementing " + abstractMethods(type))
                                : Stream.<String>empty(),
                        Arrays.stream(type.getConstructors()).map(JavaApi::describe),
                        Arrays.stream(type.getFields()).filter(JavaApi::isOwn).map(JavaApi::describe),
                        Arrays.stream(type.getMethods()).filter(JavaApi::isOwn).map(JavaApi::describe))
                .flatMap(lines -> lines);
    }

    /** The members of a generated class follow from its message's fields, which the wire format needs too. */
    private static Stream<String> fieldsOfMessage(Class<?> type) {
        if (!Message.class.isAssignableFrom(type)) {
            return Stream.empty();
        }
        try {
            Descriptors.Descriptor message =
                    (Descriptors.Descriptor) type.getMethod("getDescriptor").invoke(null);
            return message.getFields().stream()
                    .map(field -> (field.isRepeated() ? "repeated " : "") + field.getType()
                            + field.toProto().getTypeName() + " " + field.getName() + " = " + field.getNumber());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    private static List<String> abstractMethods(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(Method::getName)
                .sorted()
                .toList();
    }

    private static boolean isOwn(Member member) {
        return member.getDeclaringClass().getName().startsWith("io.epiloop.")
                && !member.isSynthetic()
                && !member.getName().matches("equals|hashCode|toString");
    }

    private static String describe(Constructor<?> constructor) {
        return "new" + list(constructor.getGenericParameterTypes()) + thrown(constructor.getGenericExceptionTypes());
    }

    private static String describe(Field field) {
        return (Modifier.isStatic(field.getModifiers()) ? "static " : "")
                + field.getGenericType().getTypeName() + " " + field.getName();
    }

    private static String describe(Method method) {
        return (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                + method.getGenericReturnType().getTypeName() + " " + method.getName()
                + list(method.getGenericParameterTypes()) + (method.isVarArgs() ? " varargs" : "")
                + thrown(method.getGenericExceptionTypes());
    }

    private static String thrown(Type[] exceptions) {
        return exceptions.length == 0 ? "" : " throws " + list(exceptions);
    }

    private static String list(Type[] types) {
        return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", ", "(", ")"));
    }
}
