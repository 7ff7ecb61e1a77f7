/** The options of all commands, and how they become solver settings. */
@NullMarked
package org.qpblu.cli.options;

import org.jspecify.annotations.NullMarked;
