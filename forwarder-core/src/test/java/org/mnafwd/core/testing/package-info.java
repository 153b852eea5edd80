/** Packets and nodes for the tests of every module. */
@NullMarked
package org.mnafwd.core.testing;

import org.jspecify.annotations.NullMarked;
