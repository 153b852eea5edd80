/** Ethernet ports on the memory-mapped rings of packet sockets. See packet(7) for the structures. */
@NullMarked
package org.mnafwd.io.ethernet;

import org.jspecify.annotations.NullMarked;
