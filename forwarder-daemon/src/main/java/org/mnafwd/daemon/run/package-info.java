/** The daemon: a node, its config file, and the ways to manage it. */
@NullMarked
package org.mnafwd.daemon.run;

import org.jspecify.annotations.NullMarked;
