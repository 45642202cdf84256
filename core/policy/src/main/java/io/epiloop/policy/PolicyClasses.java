package io.epiloop.policy;

import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Finds a policy's class by its type's name, so that the entry in {@link PolicyTypes} is all that registers it. */
final class PolicyClasses {
    /** Only these names are ever turned into the name of a class. A request's text is just looked up among them. */
    static final Set<String> BUILT_IN = PolicyTypes.TYPES.types().stream()
            .map(Registry.Type::name)
            .filter(name -> !name.equals(PolicyTypes.EXTERNAL))
            .collect(Collectors.toUnmodifiableSet());

    private static final Map<String, Constructor<? extends Policy>> CONSTRUCTORS = new ConcurrentHashMap<>();

    private PolicyClasses() {}

    /** Throws an {@link IllegalArgumentException} if the type is not built in, or the settings do not suit it. */
    static Policy create(String type, String settings) {
        try {
            return constructor(type).newInstance(new PolicySettings(settings));
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    static void requireBuiltIn(String type) {
        if (!BUILT_IN.contains(type)) {
            throw new IllegalArgumentException("this controller does not know the policy type");
        }
    }

    static Constructor<? extends Policy> constructor(String type) {
        requireBuiltIn(type);
        return CONSTRUCTORS.computeIfAbsent(type, PolicyClasses::find);
    }

    /** The class for {@code target_r} is {@code TargetRPolicy}, in this package. */
    private static Constructor<? extends Policy> find(String type) {
        String name = Arrays.stream(type.split("_"))
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(Collectors.joining("", Policy.class.getPackageName() + ".", "Policy"));
        try {
            return Class.forName(name).asSubclass(Policy.class).getDeclaredConstructor(PolicySettings.class);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "policy type " + type + " needs the class " + name
                            + ", with a constructor that takes PolicySettings",
                    e);
        }
    }
}
