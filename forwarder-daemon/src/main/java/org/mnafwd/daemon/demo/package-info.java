/** A whole LSP on loopback, for {@code mnafwd demo}. */
@NullMarked
package org.mnafwd.daemon.demo;

import org.jspecify.annotations.NullMarked;
