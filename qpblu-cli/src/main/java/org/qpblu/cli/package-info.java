/** The {@code qpblu} command. */
@NullMarked
package org.qpblu.cli;

import org.jspecify.annotations.NullMarked;
