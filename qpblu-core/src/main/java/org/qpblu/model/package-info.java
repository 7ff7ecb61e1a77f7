/** Builds a problem from named variables and rows. */
@NullMarked
package org.qpblu.model;

import org.jspecify.annotations.NullMarked;
