/** The mark that sets mnafwd's own types and members apart from its API. */
@NullMarked
package org.mnafwd.core.internal;

import org.jspecify.annotations.NullMarked;
