/** The process around a command: its streams, files, signals and JVM. */
@NullMarked
package org.qpblu.cli.system;

import org.jspecify.annotations.NullMarked;
