/** The throughput search of {@code mnafwd bench}, and its results. */
@NullMarked
package org.mnafwd.daemon.bench;

import org.jspecify.annotations.NullMarked;
