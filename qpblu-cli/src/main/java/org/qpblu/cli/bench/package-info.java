/** Benchmarks, run in child processes. */
@NullMarked
package org.qpblu.cli.bench;

import org.jspecify.annotations.NullMarked;
