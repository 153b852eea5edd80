/** The commands of the program. */
@NullMarked
package org.mnafwd.daemon.cli;

import org.jspecify.annotations.NullMarked;
