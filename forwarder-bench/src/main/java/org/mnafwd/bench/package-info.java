/** JMH benchmarks of the pipeline alone, and the relay that UDP ports are compared with. */
@NullMarked
package org.mnafwd.bench;

import org.jspecify.annotations.NullMarked;
