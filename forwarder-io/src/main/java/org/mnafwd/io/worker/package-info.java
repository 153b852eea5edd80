/** The threads that forward: each a Netty event loop with its rings, a pipeline and counters. */
@NullMarked
package org.mnafwd.io.worker;

import org.jspecify.annotations.NullMarked;
