/** Reads YAML and JSON into a tree that knows its lines, and collects the mistakes found in it. */
@NullMarked
package org.mnafwd.daemon.config.yaml;

import org.jspecify.annotations.NullMarked;
