/** An MPC loop, an efficient frontier, and the command that runs every example. */
@NullMarked
package org.qpblu.examples;

import org.jspecify.annotations.NullMarked;
