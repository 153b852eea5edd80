/** The interface of network actions, their code points, and the built-in actions. */
@NullMarked
package org.mnafwd.core.action;

import org.jspecify.annotations.NullMarked;
