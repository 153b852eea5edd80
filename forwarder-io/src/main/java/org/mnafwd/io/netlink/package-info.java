/** The kernel's devices, addresses, neighbours and routes, by rtnetlink. */
@NullMarked
package org.mnafwd.io.netlink;

import org.jspecify.annotations.NullMarked;
