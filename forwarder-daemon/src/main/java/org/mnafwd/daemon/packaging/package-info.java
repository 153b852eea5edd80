/** What {@code scripts/package} generates from the commands. */
@NullMarked
package org.mnafwd.daemon.packaging;

import org.jspecify.annotations.NullMarked;
