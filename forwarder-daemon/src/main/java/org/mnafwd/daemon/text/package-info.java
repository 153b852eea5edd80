/** Failures and users' text, as the program shows them. */
@NullMarked
package org.mnafwd.daemon.text;

import org.jspecify.annotations.NullMarked;
