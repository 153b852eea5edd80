package org.mnafwd.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.mnafwd.core.internal.Internal;
import org.mnafwd.core.pipeline.Pipeline;

/** What forwarder-core has public outside its API is so because code or a test in another package needs it. */
class CoreVisibilityTest {
    private static final Path ROOT = Path.of("..");
    private static List<JavaClass> internal;
    private static List<Source> sources;

    private record Source(Path file, Set<String> words) {}

    @BeforeAll
    static void readAllModules() throws IOException {
        List<Path> folders = Stream.of("core", "io", "daemon")
                .flatMap(module -> Stream.of("classes", "test-classes")
                        .map(kind -> ROOT.resolve("forwarder-" + module, "target", kind)))
                .toList();
        internal = new ClassFileImporter()
                .importPaths(folders).stream()
                        .filter(CoreVisibilityTest::isInternal)
                        .toList();
        sources = new ArrayList<>();
        for (String module : List.of("core", "io", "daemon", "bench")) {
            try (Stream<Path> tree = Files.walk(ROOT.resolve("forwarder-" + module, "src"))) {
                for (Path file :
                        tree.filter(path -> path.toString().endsWith(".java")).toList()) {
                    sources.add(new Source(
                            file,
                            Set.copyOf(Arrays.asList(Files.readString(file).split("\\W+", -1)))));
                }
            }
        }
        assertThat(internal).anyMatch(type -> type.isEquivalentTo(Pipeline.class));
    }

    @Test
    void noTypeIsPublicWithoutNeed() {
        assertThat(internal.stream()
                        .filter(type -> !isNeeded(type))
                        .map(JavaClass::getName)
                        .sorted())
                .isEmpty();
    }

    @Test
    void noMemberIsPublicWithoutNeed() {
        assertThat(internal.stream()
                        .filter(type -> !type.isInterface())
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> isPublic(member.getModifiers()) && !mustBePublic(member) && !isNeeded(member))
                        .map(JavaMember::getFullName)
                        .sorted())
                .isEmpty();
    }

    private static boolean isInternal(JavaClass type) {
        return isPublic(type.getModifiers())
                && type.getEnclosingClass()
                        .map(CoreVisibilityTest::isInternal)
                        .orElse(type.isAnnotatedWith(Internal.class));
    }

    private static boolean isPublic(Set<JavaModifier> modifiers) {
        return modifiers.contains(JavaModifier.PUBLIC);
    }

    private static boolean isNeeded(JavaClass type) {
        return type.getEnclosingClass().filter(JavaClass::isInterface).isPresent()
                || type.getDirectDependenciesToSelf().stream()
                        .anyMatch(use -> !use.getOriginClass().getPackageName().equals(type.getPackageName()))
                || type.getMembers().stream().anyMatch(member -> isPublic(member.getModifiers()) && isNeeded(member))
                || internal.stream()
                        .filter(other -> !other.equals(type))
                        .flatMap(other -> other.getMembers().stream())
                        .anyMatch(member -> isPublic(member.getModifiers())
                                && member.getAllInvolvedRawTypes().contains(type))
                || isInSource(type, type.getSimpleName(), false);
    }

    private static boolean isNeeded(JavaMember member) {
        JavaClass owner = member.getOwner();
        String name = member.getName().equals("<init>") ? owner.getSimpleName() : member.getName();
        boolean constant = member instanceof JavaField && member.getModifiers().contains(JavaModifier.STATIC);
        return member.getAccessesToSelf().stream()
                        .anyMatch(use -> !use.getOriginOwner().getPackageName().equals(owner.getPackageName()))
                || isInSource(owner, name, constant);
    }

    /** Class files show no use of an inlined constant, and the benchmarks are compiled after this module. */
    private static boolean isInSource(JavaClass owner, String name, boolean constant) {
        String folder = owner.getPackageName().replace('.', '/');
        return sources.stream()
                .filter(source -> !source.file().getParent().endsWith(folder))
                .filter(source -> constant || source.file().startsWith(ROOT.resolve("forwarder-bench")))
                .anyMatch(source -> source.words().containsAll(List.of(owner.getSimpleName(), name)));
    }

    /** The language leaves no choice for an override, or for the parts of an enum or a record. */
    private static boolean mustBePublic(JavaMember member) {
        JavaClass owner = member.getOwner();
        if (!(member instanceof JavaCodeUnit code)) {
            return owner.tryGetEnumConstant(member.getName()).isPresent();
        }
        List<Class<?>> parameters = code.getRawParameterTypes().stream()
                .<Class<?>>map(JavaClass::reflect)
                .toList();
        if (code.isConstructor()) {
            return owner.isRecord()
                    && parameters.equals(Arrays.stream(owner.reflect().getRecordComponents())
                            .map(RecordComponent::getType)
                            .toList());
        }
        return (owner.isEnum() && Set.of("values", "valueOf").contains(code.getName()))
                || (owner.isRecord()
                        && parameters.isEmpty()
                        && owner.tryGetField(code.getName()).isPresent())
                || Stream.concat(owner.getAllRawSuperclasses().stream(), owner.getAllRawInterfaces().stream())
                        .anyMatch(parent -> parent.tryGetMethod(code.getName(), parameters.toArray(Class<?>[]::new))
                                .isPresent());
    }
}
