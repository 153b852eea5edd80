package org.mnafwd.daemon.control;

import org.jspecify.annotations.Nullable;
import org.mnafwd.daemon.text.Failure;
import tools.jackson.databind.JsonNode;

/**
 * One line from a client.
 *
 * @param routes for {@code add-routes} and {@code remove-routes}: an object in the config's syntax, or YAML in a string
 * @param count for {@code watch}: how many packets
 * @param drops for {@code watch}: whether only dropped ones count
 * @param brief for {@code stats}: whether to leave the routes out; for {@code routes}: whether to give each as text
 */
public record Request(
        @Nullable String command,
        @Nullable JsonNode routes,
        @Nullable Integer count,
        @Nullable Boolean drops,
        @Nullable Boolean brief) {

    public static Request of(String command) {
        return new Request(command, null, null, null, null);
    }

    public boolean wantsBrief() {
        return brief != null && brief;
    }

    /** The routes as a document for the config reader. */
    public String routesText() {
        if (routes == null || routes.isNull()) {
            throw new Failure(Failure.USAGE, "the request has no `routes`; add them");
        }
        return routes.isString() ? routes.stringValue() : routes.toString();
    }
}
