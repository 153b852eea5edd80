/** Linux calls through the Foreign Function API. Structures are laid out for x86-64 and arm64, which agree on them. */
@NullMarked
package org.mnafwd.io.linux;

import org.jspecify.annotations.NullMarked;
