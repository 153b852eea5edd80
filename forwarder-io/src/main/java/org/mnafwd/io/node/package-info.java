/** A running node: its workers, and the ports and neighbours that it keeps in step with the config and the kernel. */
@NullMarked
package org.mnafwd.io.node;

import org.jspecify.annotations.NullMarked;
