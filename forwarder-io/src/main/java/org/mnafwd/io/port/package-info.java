/** What a worker needs from a port of any type. */
@NullMarked
package org.mnafwd.io.port;

import org.jspecify.annotations.NullMarked;
