/** What a config says about ports and workers. */
@NullMarked
package org.mnafwd.io.spec;

import org.jspecify.annotations.NullMarked;
