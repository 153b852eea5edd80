/** Routes as a config states them: ports by name, and actions by name where the config names them. */
@NullMarked
package org.mnafwd.daemon.config.route;

import org.jspecify.annotations.NullMarked;
