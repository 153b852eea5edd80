package org.mnafwd.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import javax.lang.model.element.TypeElement;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the library's API to its listing, and keeps it whole and documented. */
class ApiTest {
    private static final Pattern TYPE = Pattern.compile("\\b[a-z]+(\\.[a-z]+)+(\\.[A-Z]\\w*)+");
    private static ApiSurface api;

    @BeforeAll
    static void readSources() throws IOException {
        api = new ApiSurface();
    }

    @Test
    void theApiIsThatOfItsListing() throws IOException {
        List<String> lines = api.all().map(ApiSurface::signature).toList();
        Path found = Files.write(Path.of("target/api.txt"), lines);

        assertThat(found)
                .as("The API has changed. If it is meant to grow, copy %s over api.txt. No line may go.", found)
                .hasSameTextualContentAs(Path.of("api.txt"));
    }

    @Test
    void signaturesExposeNoInternalType() {
        Set<String> allowed = api.all()
                .filter(TypeElement.class::isInstance)
                .map(Object::toString)
                .collect(Collectors.toCollection(HashSet::new));
        allowed.addAll(List.of("org.agrona.DirectBuffer", "org.agrona.MutableDirectBuffer"));
        List<String> exposed = api.all()
                .flatMap(element -> TYPE.matcher(ApiSurface.signature(element)).results())
                .map(MatchResult::group)
                .filter(type -> !type.startsWith("java."))
                .distinct()
                .toList();

        assertThat(exposed).contains(Router.class.getName()).isSubsetOf(allowed);
    }

    @Test
    void everyTypeAndMemberHasJavadoc() {
        assertThat(api.all()
                        .filter(element -> !api.isDocumented(element))
                        .map(element -> element.getEnclosingElement() + " " + element))
                .isEmpty();
    }

    /** Doclint's group {@code missing} would demand a tag for each parameter, so the test above stands in for it. */
    @Test
    void javadocPassesDoclint() throws IOException {
        Path pages = Path.of("target/apidocs");
        List<String> arguments = new ArrayList<>(List.of("-quiet", "-Werror", "-Xdoclint:all,-missing"));
        arguments.addAll(List.of("-d", pages.toString(), "-cp", System.getProperty("java.class.path")));
        api.topLevel.forEach(type -> arguments.add(ApiSurface.SOURCES
                .resolve(type.toString().replace('.', '/') + ".java")
                .toString()));
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output);

        int status =
                ToolProvider.findFirst("javadoc").orElseThrow().run(writer, writer, arguments.toArray(String[]::new));

        assertThat(status).as(output.toString()).isZero();
        assertThat(Files.readString(pages.resolve("org/mnafwd/core/fib/Port.html")))
                .contains("NO_ID")
                .doesNotContain("id=\"link()\"");
    }
}
