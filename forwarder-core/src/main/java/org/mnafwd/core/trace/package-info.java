/** The record of what the pipeline did with one packet. It holds numbers only; text is made from it later. */
@NullMarked
package org.mnafwd.core.trace;

import org.jspecify.annotations.NullMarked;
