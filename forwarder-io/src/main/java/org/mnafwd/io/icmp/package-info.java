/** ICMP errors and IPv4 fragments for packets that cannot be forwarded as they are (RFC 3032 sections 2.3 and 3). */
@NullMarked
package org.mnafwd.io.icmp;

import org.jspecify.annotations.NullMarked;
