/** Reads and checks a node's config, and compiles it into a forwarding table. */
@NullMarked
package org.mnafwd.daemon.config;

import org.jspecify.annotations.NullMarked;
