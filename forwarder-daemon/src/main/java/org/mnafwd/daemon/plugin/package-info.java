/** Loads users' own network actions from jars. */
@NullMarked
package org.mnafwd.daemon.plugin;

import org.jspecify.annotations.NullMarked;
