/**
 * Builds MPLS packets with network actions, and forwards them through a router in memory. Start at {@link
 * org.mnafwd.core.Router}.
 */
@NullMarked
package org.mnafwd.core;

import org.jspecify.annotations.NullMarked;
