/** The control socket: where it is, and both of its ends. docs/operations.md describes the protocol. */
@NullMarked
package org.mnafwd.daemon.control;

import org.jspecify.annotations.NullMarked;
