/** The tests that every kernel must pass. To run them on yours, extend {@code KernelConformance}. */
package org.qpblu.conformance;
