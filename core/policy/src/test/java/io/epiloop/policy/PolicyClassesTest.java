package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyClassesTest {
    @Test
    void everyRegisteredTypeHasItsClass() {
        assertThat(PolicyClasses.BUILT_IN)
                .contains("on_off", "target_r")
                .allSatisfy(type -> assertThat(PolicyClasses.constructor(type)
                                .getDeclaringClass()
                                .getSimpleName())
                        .isEqualToIgnoringCase(type.replace("_", "") + "policy"));
    }

    /** Some of these would name a class that exists, if they were turned into a class's name. */
    @ParameterizedTest
    @ValueSource(strings = {"", "external", "Pid", "pid_", "onOff", "java.lang.Thread"})
    void onlyARegisteredNameLeadsToAClass(String type) {
        assertThatThrownBy(() -> PolicyClasses.create(type, "{}"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("this controller does not know the policy type");
    }
}
