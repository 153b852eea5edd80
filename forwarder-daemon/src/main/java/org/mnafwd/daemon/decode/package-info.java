/** Takes an MPLS packet apart, and shows it field by field. */
@NullMarked
package org.mnafwd.daemon.decode;

import org.jspecify.annotations.NullMarked;
