/**
 * What the Python package calls, and no API. A call from Python costs microseconds for each argument, so the numbers of
 * a problem arrive in one array and those of an answer leave in one.
 */
@NullMarked
package org.qpblu.python;

import org.jspecify.annotations.NullMarked;
